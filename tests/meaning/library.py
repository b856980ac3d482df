"""Functions that the tests of verdicts, runs and inverses build on."""

LIBRARY = """
data bool = [false] [true].
data bit = [o] [i].
data tree = [leaf] [node tree nat tree].

fst (a, _) = a.
snd (_, b) = b.
add (0, n) = n.
add ([suc m], n) = [suc (add (m, n))].
add-onto (0, n) = n.
add-onto ([suc m], n) = add-onto (m, [suc n]).
sub (n, 0) = n.
sub ([suc n], [suc m]) = sub (n, m).
times (0, _) = 0.
times ([suc m], n) = add (n, times (m, n)).
twice 0 = 0.
twice [suc n] = [suc [suc (twice n)]].
less (_, 0) = [false].
less (0, _) = [true].
less ([suc a], [suc b]) = less (a, b).
append ([], ys) = ys.
append (x : xs, ys) = x : append (xs, ys).
length [] = 0.
length (_ : xs) = [suc (length xs)].
onto ([], acc) = acc.
onto (x : xs, acc) = onto (xs, x : acc).
"""

# Each defines `f`, which is invertible and can be undone without search. The value is a sample input.
PLANNED = {
    "a kept first argument": ("f (a, b) = (a, add-onto (a, b)).", "(3, 4)"),
    "a kept second argument": ("f (a, b) = (add (a, b), b).", "(3, 4)"),
    "a kept accumulator": ("f (xs, acc) = (acc, onto (xs, acc)).", "(1 : 2 : [], 3 : [])"),
    "a kept minuend": ("f (a, b) = (sub (a, b), a).", "(7, 4)"),
    "a loop with an accumulator": ("f xs = onto (xs, []).", "1 : 2 : 3 : []"),
    "two loops in a row": ("f xs = onto (onto (xs, []), []).", "1 : 2 : 3 : []"),
    "a loop that counts": (
        "go ([], n, acc) = (n, acc). go (x : xs, n, acc) = go (xs, [suc n], x : acc). f xs = go (xs, 0, []).",
        "5 : 6 : []",
    ),
    "a loop through two functions": (
        """
        a ([], acc) = acc. a (x : xs, acc) = b (xs, [suc x] : acc).
        b ([], acc) = acc. b (x : xs, acc) = a (xs, x : acc).
        f (xs, ys) = (xs, a (xs, ys)).
        """,
        "(5 : 6 : 7 : [], 1 : [])",
    ),
    "what a callee can return": ("f [] = []. f (x : xs) = append (f xs, x : []).", "1 : 2 : 3 : []"),
    "first match": ("f 2 = 5. f 5 = 2. f n = n.", "5"),
    "parity": ("f ([o], n) = twice n. f ([i], n) = [suc (twice n)].", "([i], 4)"),
    "parity in a recursion": ("f (0, y) = [suc (twice y)]. f ([suc x], y) = twice (f (x, y)).", "(2, 3)"),
    "a recorded comparison": (
        "f (a, b) = case less (b, a) of [true] -> ([true], b, a); [false] -> ([false], a, b).",
        "(4, 2)",
    ),
    "division": (
        """
        divide (n, d) = case less (n, d) of
          [true] -> (0, n); [false] -> let (q, r) = divide (sub (n, d), d) in ([suc q], r).
        f (n, d) = (d, divide (n, [suc d])).
        """,
        "(17, 4)",
    ),
    "two calls on one list": ("f (xs, ys) = (length xs, append (xs, ys)).", "(1 : 2 : [], 3 : [])"),
    "projections": ("f p = (snd p, fst p).", "(1, 2)"),
    "an existential that is fixed later": (
        "f (a, b) = let _p = (invert fst) a in let _p = (invert snd) b in ([o], _p).",
        "(1, 2)",
    ),
    "an inverse call": ("f (m, total) = let (_m, n) = (invert add) total in let _m = m in (m, n).", "(2, 5)"),
    "a copy": ("f x = (x, x).", "3"),
    "a checksum": ("f xs = (xs, length xs).", "4 : 4 : []"),
    "mutual recursion": (
        "f [] = []. f (x : xs) = [suc x] : g xs. g [] = []. g (x : xs) = x : f xs.",
        "1 : 1 : 1 : []",
    ),
    "a printer": (
        """
        put ([leaf], rest) = 0 : rest.
        put ([node l x r], rest) = [suc x] : put (r, put (l, rest)).
        f t = put (t, []).
        """,
        "[node [node [leaf] 1 [leaf]] 2 [leaf]]",
    ),
    "a polymorphic helper at a finite type": (
        """
        differ (a, a) = [o]. differ _ = [i].
        changes (_, []) = []. changes (before, b : bs) = differ (before, b) : changes (b, bs).
        f bits = changes ([o], bits).
        """,
        "[i] : [i] : [o] : []",
    ),
    "an ignored part with one value left": ("f [o] = [i]. f _ = [o].", "[i]"),
    "a number added to itself": ("f n = add (n, n).", "6"),
    "a sum and a difference": ("f (a, b) = (add (a, b), sub (a, b)).", "(3, 1)"),
}

# Invertible by the sizes of their values, which gives no way to compute the inverse but search.
SEARCHED = {
    "a number added to itself by way of a list": (
        "zeros 0 = []. zeros [suc n] = 0 : zeros n. f n = add (n, length (zeros n)).",
        "6",
    ),
    "a sum and a difference by way of a list": (
        """
        zeros 0 = []. zeros [suc n] = 0 : zeros n.
        f (a, b) = (add (length (zeros a), length (zeros b)), sub (length (zeros a), length (zeros b))).
        """,
        "(3, 1)",
    ),
}

# Invertible, but beyond the prover.
COUNTER = """
tick [] = [i] : []. tick ([o] : r) = [i] : r. tick ([i] : r) = [o] : tick r.
f 0 = []. f [suc n] = tick (f n).
"""
ODD_TIMES_A_POWER = """
two-to 0 = 1. two-to [suc k] = twice (two-to k).
f (k, m) = times (two-to k, [suc (twice m)]).
"""

NOT_INVERTIBLE = {
    "a dropped part": "f (_ : xs) = onto (xs, []).",
    "a factor of zero": "f (m, n) = (m, times (m, n)).",
    "a collision far from zero": "f 913 = 12. f n = n.",
    "a loop that may stand still": "go (0, a) = a. go ([suc n], a) = go (n, a). f n = go (n, 0).",
    "a loop entered anywhere": "f p = onto p.",
    "an ambiguous inverse call": "f xs = (invert append) xs.",
    "an open result": "f x = (x, _).",
    "an unrecorded comparison": "f (a, b) = case less (b, a) of [true] -> (b, a); [false] -> (a, b).",
    "leading zeros": "f [] = 0. f ([o] : r) = twice (f r). f ([i] : r) = [suc (twice (f r))].",
    "a tree without its shape": "f [leaf] = []. f [node l x r] = append (f l, x : f r).",
    "a polymorphic helper beside a first match": """
        none [] = []. none (_ : xs) = none xs.
        f ([suc n] : ns, bs) =
          let (a, (b, c)) = f (ns, [o] : [o] : [o] : [i] : bs) in ([i] : [o] : [o] : c, (none (n : b), a)).
        f (0 : ns, []) = f (ns, []).
        f (0 : ns, b : _) = f (ns, b : []).
        f (ns, bs) = (bs, (0 : 0 : ns, [])).
    """,
    "a polymorphic helper at an infinite type": "same (a, a) = [o]. same _ = [i]. f n = same (0, n).",
}
