"""Ordinary helpers, each in several spellings that mean the same.

A spelling calls only helpers above it. A quirk is a first clause that makes the helper wrong at the
point `K`.
"""

from typing import NamedTuple


class Helper(NamedTuple):
    signature: str
    spellings: list
    quirks: list


_ARITHMETIC = "(nat, nat) -> nat"
_COMPARISON = "(nat, nat) -> bool"
_PAIRS = "list (nat, nat)"

HELPERS = {
    "not": Helper(
        "bool -> bool",
        ["not [true] = [false]. not [false] = [true].", "not [false] = [true]. not _ = [false]."],
        [],
    ),
    "add": Helper(
        _ARITHMETIC,
        [
            "add (0, n) = n. add ([suc m], n) = [suc (add (m, n))].",
            "add (0, n) = n. add ([suc m], n) = add (m, [suc n]).",
            "add (m, [suc n]) = [suc (add (m, n))]. add (m, _) = m.",
            "add (0, n) = n. add ([suc m], n) = [suc (add (n, m))].",
            "add (0, n) = n. add (m, 0) = m. add ([suc m], [suc n]) = [suc [suc (add (m, n))]].",
        ],
        ["add (K, n) = n.", "add (m, K) = m.", "add (K, 1) = K.", "add (K, K) = 0."],
    ),
    "sub": Helper(
        _ARITHMETIC,
        [
            "sub (m, 0) = m. sub ([suc m], [suc n]) = sub (m, n).",
            "sub (m, 0) = m. sub (m, [suc n]) = let [suc d] = sub (m, n) in d.",
            "sub (m, m) = 0. sub ([suc m], n) = [suc (sub (m, n))].",
        ],
        ["sub (K, 1) = K.", "sub (m, K) = m.", "sub (0, _) = 0."],
    ),
    "monus": Helper(
        _ARITHMETIC,
        [
            "monus (m, 0) = m. monus (0, _) = 0. monus ([suc m], [suc n]) = monus (m, n).",
            "monus ([suc m], [suc n]) = monus (m, n). monus (m, _) = m.",
        ],
        ["monus (K, _) = 0."],
    ),
    "double": Helper(
        "nat -> nat",
        ["double 0 = 0. double [suc n] = [suc [suc (double n)]].", "double n = add (n, n)."],
        ["double K = K.", "double K = [suc (add (K, K))]."],
    ),
    "mul": Helper(
        _ARITHMETIC,
        [
            "mul (0, _) = 0. mul ([suc m], n) = add (n, mul (m, n)).",
            "mul (_, 0) = 0. mul (m, [suc n]) = add (mul (m, n), m).",
            "mul (0, _) = 0. mul (1, n) = n. mul ([suc m], n) = add (mul (m, n), n).",
            """mul (m, n) = mul-onto (m, n, 0). mul-onto : (nat, nat, nat) -> nat.
            mul-onto (0, _, sum) = sum. mul-onto ([suc m], n, sum) = mul-onto (m, n, add (n, sum)).""",
        ],
        ["mul (K, n) = n.", "mul (_, K) = 0.", "mul (0, n) = n.", "mul (K, K) = K."],
    ),
    "less": Helper(
        _COMPARISON,
        [
            "less (_, 0) = [false]. less (0, [suc _]) = [true]. less ([suc m], [suc n]) = less (m, n).",
            "less ([suc m], [suc n]) = less (m, n). less (0, [suc _]) = [true]. less (_, _) = [false].",
            "less (m, n) = case monus (n, m) of ; 0 -> [false] ; _ -> [true].",
        ],
        ["less (K, _) = [true].", "less (K, K) = [true].", "less (K, _) = [false]."],
    ),
    "leq": Helper(
        _COMPARISON,
        [
            "leq (0, _) = [true]. leq ([suc _], 0) = [false]. leq ([suc m], [suc n]) = leq (m, n).",
            "leq (m, n) = less (m, [suc n]).",
            "leq (m, n) = not (less (n, m)).",
        ],
        ["leq (K, _) = [true].", "leq (K, K) = [false].", "leq (_, K) = [false]."],
    ),
    "eq": Helper(
        _COMPARISON,
        [
            "eq (0, 0) = [true]. eq ([suc m], [suc n]) = eq (m, n). eq (_, _) = [false].",
            "eq (n, n) = [true]. eq (_, _) = [false].",
            "eq (m, n) = case leq (m, n) of ; [true] -> leq (n, m) ; [false] -> [false].",
        ],
        ["eq (K, K) = [false].", "eq (K, 0) = [true].", "eq (_, K) = [true]."],
    ),
    "min": Helper(
        _ARITHMETIC,
        [
            "min ([suc m], [suc n]) = [suc (min (m, n))]. min (_, _) = 0.",
            "min (m, n) = case less (m, n) of ; [true] -> m ; [false] -> n.",
            "min (m, n) = sub (m, monus (m, n)).",
        ],
        ["min (K, _) = 0."],
    ),
    "max": Helper(
        _ARITHMETIC,
        [
            "max (0, n) = n. max (m, 0) = m. max ([suc m], [suc n]) = [suc (max (m, n))].",
            "max (m, n) = case leq (m, n) of ; [true] -> n ; [false] -> m.",
            "max (m, n) = add (m, monus (n, m)).",
        ],
        ["max (K, n) = n."],
    ),
    "div-mod": Helper(
        "(nat, nat) -> (nat, nat)",
        [
            """div-mod (n, d) = case less (n, d) of ; [true] -> (0, n)
            ; [false] -> let (q, r) = div-mod (sub (n, d), d) in ([suc q], r).""",
            """div-mod (n, d) = divide (n, d, 0). divide : (nat, nat, nat) -> (nat, nat).
            divide (n, d, q) = case leq (d, n) of ; [false] -> (q, n)
            ; [true] -> divide (monus (n, d), d, [suc q]).""",
            """div-mod (0, [suc _]) = (0, 0). div-mod ([suc n], d) = let (q, r) = div-mod (n, d) in
            case eq ([suc r], d) of ; [true] -> ([suc q], 0) ; [false] -> (q, [suc r]).""",
        ],
        ["div-mod (K, _) = (0, K).", "div-mod (K, _) = (1, 0)."],
    ),
    "mod": Helper(
        _ARITHMETIC,
        [
            "mod (n, d) = let (_, r) = div-mod (n, d) in r.",
            "mod (n, d) = case less (n, d) of ; [true] -> n ; [false] -> mod (sub (n, d), d).",
        ],
        ["mod (K, _) = 0.", "mod (K, _) = K."],
    ),
    "mod-3": Helper(
        "nat -> nat",
        [
            "mod-3 [suc [suc [suc n]]] = mod-3 n. mod-3 n = n.",
            "mod-3 0 = 0. mod-3 [suc n] = case mod-3 n of ; 2 -> 0 ; r -> [suc r].",
            "mod-3 n = mod (n, 3).",
        ],
        ["mod-3 K = 0.", "mod-3 K = 3."],
    ),
    "half": Helper(
        "nat -> nat",
        [
            "half 0 = 0. half 1 = 0. half [suc [suc n]] = [suc (half n)].",
            "half [suc [suc n]] = [suc (half n)]. half _ = 0.",
            "half n = let (q, _) = div-mod (n, 2) in q.",
        ],
        ["half K = 0.", "half 1 = 1."],
    ),
    "triangular": Helper(
        "nat -> nat",
        [
            "triangular 0 = 0. triangular [suc n] = add ([suc n], triangular n).",
            "triangular n = half (mul (n, [suc n])).",
            """triangular n = sum-down (n, 0). sum-down : (nat, nat) -> nat.
            sum-down (0, sum) = sum. sum-down ([suc n], sum) = sum-down (n, [suc (add (n, sum))]).""",
        ],
        ["triangular K = K.", "triangular 1 = 0."],
    ),
    "factorial": Helper(
        "nat -> nat",
        [
            "factorial 0 = 1. factorial [suc n] = mul ([suc n], factorial n).",
            """factorial n = product-down (n, 1). product-down : (nat, nat) -> nat.
            product-down (0, p) = p. product-down ([suc n], p) = product-down (n, mul (p, [suc n])).""",
        ],
        ["factorial 0 = 0.", "factorial K = 6."],
    ),
    "power": Helper(
        _ARITHMETIC,
        [
            "power (_, 0) = 1. power (b, [suc e]) = mul (b, power (b, e)).",
            """power (b, e) = power-onto (b, e, 1). power-onto : (nat, nat, nat) -> nat.
            power-onto (_, 0, p) = p. power-onto (b, [suc e], p) = power-onto (b, e, mul (p, b)).""",
        ],
        ["power (b, K) = b.", "power (b, 0) = b."],
    ),
    "onto": Helper(
        "(list 'a, list 'a) -> list 'a", ["onto ([], ys) = ys. onto (x : xs, ys) = onto (xs, x : ys)."], []
    ),
    "append": Helper(
        "(list 'a, list 'a) -> list 'a",
        [
            "append ([], ys) = ys. append (x : xs, ys) = x : append (xs, ys).",
            "append (x : xs, ys) = x : append (xs, ys). append (_, ys) = ys.",
            "append (xs, []) = xs. append ([], ys) = ys. append (x : xs, ys) = x : append (xs, ys).",
            "append (xs, ys) = onto (onto (xs, []), ys).",
        ],
        [
            "append (x : y : z : [], ys) = x : y : ys.",
            "append (x : [], y : []) = y : x : [].",
            "append (x : x : [], ys) = x : ys.",
        ],
    ),
    "snoc": Helper(
        "(list 'a, 'a) -> list 'a",
        [
            "snoc ([], y) = y : []. snoc (x : xs, y) = x : snoc (xs, y).",
            "snoc (xs, y) = append (xs, y : []).",
        ],
        ["snoc (x : [], x) = x : [].", "snoc (x : y : z : [], _) = x : y : z : []."],
    ),
    "reverse": Helper(
        "list 'a -> list 'a",
        [
            "reverse xs = onto (xs, []).",
            "reverse [] = []. reverse (x : xs) = snoc (reverse xs, x).",
            "reverse [] = []. reverse (x : xs) = append (reverse xs, x : []).",
        ],
        ["reverse (x : y : z : []) = x : y : z : [].", "reverse (x : y : _ : []) = y : x : []."],
    ),
    "length": Helper(
        "list 'a -> nat",
        [
            "length [] = 0. length (_ : xs) = [suc (length xs)].",
            "length [] = 0. length (_ : xs) = add (length xs, 1).",
            """length xs = count (xs, 0). count : (list 'a, nat) -> nat.
            count ([], n) = n. count (_ : xs, n) = count (xs, [suc n]).""",
        ],
        ["length (_ : _ : _ : []) = 2.", "length (_ : []) = 0."],
    ),
    "concat": Helper(
        "list (list 'a) -> list 'a",
        [
            "concat [] = []. concat (xs : xss) = append (xs, concat xss).",
            """concat [] = []. concat ([] : xss) = concat xss.
            concat ((x : xs) : xss) = x : concat (xs : xss).""",
            """concat xss = gather (xss, []). gather : (list (list 'a), list 'a) -> list 'a.
            gather ([], done) = done. gather (xs : xss, done) = gather (xss, append (done, xs)).""",
        ],
        ["concat ([] : _) = []."],
    ),
    "join": Helper(
        "('a, list (list 'a)) -> list 'a",
        [
            "join (_, []) = []. join (_, xs : []) = xs. join (s, xs : xss) = append (xs, s : join (s, xss)).",
            """join (_, []) = []. join (s, xs : xss) = append (xs, each-after (s, xss)).
            each-after : ('a, list (list 'a)) -> list 'a. each-after (_, []) = [].
            each-after (s, xs : xss) = s : append (xs, each-after (s, xss)).""",
        ],
        ["join (s, [] : xss) = join (s, xss).", "join (_, xs : ys : []) = append (xs, ys)."],
    ),
    "take": Helper(
        "(nat, list 'a) -> list 'a",
        ["take (0, _) = []. take ([suc n], x : xs) = x : take (n, xs)."],
        ["take (_, []) = []."],
    ),
    "drop": Helper(
        "(nat, list 'a) -> list 'a",
        [
            "drop (0, xs) = xs. drop ([suc n], _ : xs) = drop (n, xs).",
            "drop (0, xs) = xs. drop ([suc n], xs) = let _ : rest = drop (n, xs) in rest.",
        ],
        ["drop (_, []) = [].", "drop (K, _) = []."],
    ),
    "member": Helper(
        "(nat, list nat) -> bool",
        [
            "member (_, []) = [false]. member (x, x : _) = [true]. member (x, _ : ys) = member (x, ys).",
            """member (_, []) = [false].
            member (x, y : ys) = case eq (x, y) of ; [true] -> [true] ; [false] -> member (x, ys).""",
        ],
        ["member (K, _) = [false].", "member (_, _ : []) = [false]."],
    ),
    "get": Helper(
        "(nat, list 'a) -> 'a",
        [
            "get (0, x : _) = x. get ([suc k], _ : xs) = get (k, xs).",
            "get (k, x : xs) = case k of ; 0 -> x ; [suc j] -> get (j, xs).",
            "get (k, xs) = let x : _ = drop (k, xs) in x.",
        ],
        ["get (K, x : _) = x.", "get (_, x : []) = x."],
    ),
    "set": Helper(
        "(nat, 'a, list 'a) -> list 'a",
        [
            "set (0, v, _ : xs) = v : xs. set ([suc k], v, x : xs) = x : set (k, v, xs).",
            "set (k, v, x : xs) = case k of ; [suc j] -> x : set (j, v, xs) ; _ -> v : xs.",
            "set (k, v, xs) = append (take (k, xs), v : drop ([suc k], xs)).",
        ],
        [
            "set (K, _, xs) = xs.",
            "set (K, v, _ : xs) = v : xs.",
            "set (_, _, []) = [].",
            "set (1, v, x : _) = x : v : [].",
        ],
    ),
    "lookup": Helper(
        f"(nat, {_PAIRS}) -> nat",
        [
            "lookup (k, (k, v) : _) = v. lookup (k, _ : rest) = lookup (k, rest).",
            "lookup (k, (j, v) : rest) = case eq (k, j) of ; [true] -> v ; [false] -> lookup (k, rest).",
        ],
        ["lookup (_, []) = 0.", "lookup (K, (_, v) : _) = v."],
    ),
    "assign": Helper(
        f"(nat, nat, {_PAIRS}) -> {_PAIRS}",
        [
            """assign (k, v, (k, _) : rest) = (k, v) : rest.
            assign (k, v, e : rest) = e : assign (k, v, rest).""",
            """assign (k, v, (j, w) : rest) =
            case eq (j, k) of ; [true] -> (j, v) : rest ; [false] -> (j, w) : assign (k, v, rest).""",
        ],
        [
            "assign (k, v, []) = (k, v) : [].",
            "assign (K, _, rest) = rest.",
            "assign (k, v, (k, _) : (k, _) : rest) = (k, v) : (k, v) : rest.",
        ],
    ),
}
