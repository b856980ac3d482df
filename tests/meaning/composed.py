"""Functions composed of ordinary helpers. Most are invertible, or only just miss.

A template returns the text of a function called `$`, and of any helpers of its own.
"""

from tests.meaning.assembly import assembled
from tests.meaning.choices import listed
from tests.meaning.model import Program
from tests.meaning.notation import functions_in


def composed_program(random, size):
    """Its functions are of one theme, so that they share helpers."""
    templates = random.one(_NUMBERS, _NUMBERS, _LISTS, _STORES)
    names = [f"f{number}" for number in range(size)]
    text = " ".join(random.choice(templates)(random).replace("$", name) for name in names)
    return Program(assembled(random, functions_in(text), random.slips), names)


def _below(random, term, bound):
    """A test to put before a term."""
    options = [
        f"[true] = less ({term}, {bound})",
        f"[false] = leq ({bound}, {term})",
        f"[true] = leq ([suc {term}], {bound})",
    ]
    if isinstance(bound, int):
        options += [f"[true] = leq ({term}, {bound - 1})", f"[false] = less ({bound - 1}, {term})"]
    return f"let {random.choice(options)} in"


def _about_below(random, term, bound):
    looser = bound + 1 if isinstance(bound, int) else f"[suc {bound}]"
    return random.usually(
        _below(random, term, bound), _below(random, term, looser), _below(random, term, looser), ""
    )


def _base(random):
    return random.one(2, 2, 3, 3, 4, 5, 7, 10, 16)


def _scaled(random, high, base, low):
    return random.either_way("add", random.either_way("mul", high, base), low)


def _increasing(random, term, depth):
    if depth == 0:
        return term
    inner, constant = _increasing(random, term, depth - 1), random.randint(1, 4)
    strictly = random.one(
        f"[suc ({inner})]",
        f"double ({inner})",
        random.either_way("add", inner, constant),
        random.either_way("mul", inner, constant),
        random.either_way("add", inner, term),
        random.either_way("mul", inner, term),
        random.either_way("add", inner, random.one(f"half {term}", f"min ({term}, {constant})")),
        f"sub ({inner}, {constant})",
        f"triangular ({inner})",
        f"add ({inner}, {random.one(f'factorial {term}', f'power (2, {term})', f'power ({term}, 2)')})",
    )
    weakly = random.one(
        f"half ({inner})",
        f"factorial ({inner})",
        f"monus ({inner}, {constant})",
        f"sub ({inner}, {term})",
        f"sub ({random.one(9, 40)}, {inner})",
        f"add ({inner}, mod-3 {term})",
        f"mod ({inner}, {random.one(5, 13, 41)})",
        random.either_way("min", inner, random.one(7, 40)),
        random.either_way("max", inner, constant),
        f"power ({constant - 1}, {inner})",
    )
    return random.usually(strictly, weakly)


def _any_number(random, variables, depth):
    if depth == 0:
        return random.one(*variables, *variables, random.randint(0, 4))
    one, other = (_any_number(random, variables, random.randrange(depth)) for _ in range(2))
    if random.chance(0.25):
        return f"{random.one('half', 'double', 'mod-3', 'triangular')} ({one})"
    return f"{random.one('add', 'add', 'mul', 'sub', 'monus', 'min', 'max')} ({one}, {other})"


def _test(random, one, other):
    return random.either_way(random.one("less", "leq", "eq"), one, other)


def _growth(random):
    return f"$ : nat -> nat. $ n = {_increasing(random, 'n', random.randint(1, 3))}."


def _quotient_and_remainder(random):
    base, other = _base(random), _base(random)
    low = _increasing(random, "r", 1) if random.chance(0.2) else "r"
    return random.one(
        f"""$ : (nat, nat) -> nat.
        $ (q, r) = {_about_below(random, f"({low})", base)}
        {_scaled(random, _increasing(random, "q", random.randrange(2)), base, low)}.""",
        f"""$ : (nat, nat, nat) -> (nat, nat).
        $ (d, q, r) = {_about_below(random, "r", "d")}
        ({random.usually("d", "q", "r")}, {_scaled(random, "q", "d", "r")}).""",
        f"""$ : (nat, nat, nat) -> nat.
        $ (h, m, s) = {_about_below(random, "m", base)} {_about_below(random, "s", other)}
        {_scaled(random, _scaled(random, "h", base, "m"), random.usually(other, base), "s")}.""",
    )


def _division(random):
    base = _base(random)
    other = random.usually(base, base + 1, base - 1)
    result = random.one(
        f"let (q, r) = div-mod (n, {base}) in (r, {_increasing(random, 'q', 1)})",
        f"let (q, _) = div-mod (n, {base}) in (q, mod (n, {other}))",
        f"(half n, {random.usually('mod (n, 2)', 'mod-3 n', 'mod (half n, 2)')})",
        f"{_about_below(random, 'n', 3 * base)} (mod-3 n, mod (n, {base}))",
        f"(min (n, {base}), monus (n, {other}))",
    )
    return f"$ : nat -> (nat, nat). $ n = {result}."


def _digits(random):
    base = _base(random)
    check, number = _about_below(random, "d", base), _scaled(random, "n", base, "d")
    last = f"[true] -> {random.usually('n : ds', 'ds')}"
    return random.one(
        f"""$ : list nat -> nat. $ ds = $-loop (ds, {random.usually(1, 0)}). $-loop : (list nat, nat) -> nat.
        $-loop ([], n) = n. $-loop (d : ds, n) = {check} $-loop (ds, {number}).""",
        f"""$ : list nat -> nat. $ [] = 0.
        $ (d : ds) = {check} let n = $ ds in {random.usually(f"[suc ({number})]", number)}.""",
        f"""$ : nat -> list nat. $ n = $-loop (n, []). $-loop : (nat, list nat) -> list nat.
        $-loop (n, ds) = case less (n, {random.usually(base, base + 1, 2)}) of ; {last}
        ; [false] -> let (q, r) = div-mod (n, {base}) in $-loop (q, r : ds).""",
    )


def _modular(random):
    modulus = _base(random) + random.randrange(2)
    x_check, y_check = (_about_below(random, each, modulus) for each in "xy")
    x = random.one("x", "x", random.either_way("mul", "x", random.randint(2, 5)))

    def plus(term):
        return (
            f"mod ({random.either_way('add', x, term)}, {random.usually(modulus, modulus - 1, modulus + 1)})"
        )

    mixed = plus(_any_number(random, random.usually(["y", "k"], ["x", "y"]), 1))
    return random.one(
        f"$ : nat -> nat. $ x = {x_check} {plus(random.randint(0, 9))}.",
        f"$ : (nat, nat) -> (nat, nat). $ (y, x) = {x_check} (y, {plus(_any_number(random, ['y'], 1))}).",
        f"""$ : (list nat, nat) -> (list nat, nat). $ (ks, x) = {x_check} (ks, $-loop (ks, x)).
        $-loop : (list nat, nat) -> nat. $-loop ([], x) = x.
        $-loop (k : ks, x) = $-loop (ks, {plus("k")}).""",
        f"""$ : (list nat, nat, nat) -> (list nat, nat, nat).
        $ (ks, x, y) = {x_check} {y_check} (ks, $-loop (ks, x, y)).
        $-loop : (list nat, nat, nat) -> (nat, nat).
        $-loop ([], x, y) = (x, y). $-loop (k : ks, x, y) = $-loop (ks, y, {mixed}).""",
        f"""$ : list nat -> list nat. $ xs = $-loop ({random.randrange(5)}, xs).
        $-loop : (nat, list nat) -> list nat.
        $-loop (_, []) = [].
        $-loop (k, x : xs) = {x_check} let y =
        {plus("k")} in y : $-loop ({random.one("k", "x", "y", "[suc k]")}, xs).""",
    )


def _linear_form(random, variables):
    form = str(random.one(0, 0, 1, 3))
    for variable in random.sample(variables, len(variables)):
        term = random.one(variable, variable, random.either_way("mul", variable, random.randint(0, 3)))
        form = (
            term
            if form == "0"
            else random.one(*[random.either_way("add", form, term)] * 4, f"sub ({form}, {term})")
        )
    return form


def _linear_system(random):
    variables = random.one(["x", "y"], ["x", "y"], ["x", "y", "z"])
    forms = [_linear_form(random, variables) for _ in range(len(variables) - random.usually(0, 1))]
    takes, gives = (", ".join(["nat"] * len(each)) for each in (variables, forms))
    return f"$ : ({takes}) -> ({gives}). $ ({', '.join(variables)}) = ({', '.join(forms)})."


def _pairing(random):
    diagonal = random.usually(
        random.one("triangular s", "mul (s, s)"), "double s", "triangular (monus (s, 1))"
    )
    result = random.one(
        f"let s = add (x, y) in {random.either_way('add', diagonal, random.usually('y', 'double y', 's'))}",
        f"{_about_below(random, 'y', '[suc x]')} add (triangular x, y)",
        f"mul (power ({random.usually(2, 3, 1)}, x), {random.usually('[suc (double y)]', '[suc y]')})",
    )
    return f"$ : (nat, nat) -> nat. $ (x, y) = {result}."


def _piecewise(random):
    cut = random.one(1, 2, 3, 7, 40)
    above = random.usually(f"add (n, {cut})", f"add (n, {cut - 1})", _increasing(random, "n", 1))
    return random.one(
        f"""$ : nat -> nat. $ n = case {random.usually("less", "leq")} (n, {cut}) of
        ; [true] -> {random.one("double n", f"sub ({2 * cut - 1}, n)", f"add (n, {cut})")}
        ; [false] -> {above}.""",
        f"""$ : (nat, nat) -> (bool, nat, nat).
        $ (x, y) = ({_test(random, "x", "y")}, min (x, y), {random.one("max", "add", "monus")} (x, y)).""",
        f"""$ : (nat, nat) -> (nat, nat). $ (x, y) = case {_test(random, "x", "y")} of
        ; [true] -> (x, double ({random.one("sub (y, x)", "y")}))
        ; [false] -> (y, {random.usually("[suc (double (monus (x, y)))]", "double (monus (x, y))")}).""",
    )


def _part_kept(random):
    scale = random.usually("[suc x]", "x")
    changed = random.one(
        random.either_way(
            random.usually("add", "sub", "monus", "mul", "max"),
            _increasing(random, "y", 1),
            _any_number(random, ["x"], 2),
        ),
        random.either_way("mul", scale, _increasing(random, "y", 1)),
        f"power ([suc {scale}], y)",
        _any_number(random, ["x", "y"], 2),
    )
    return f"""$ : (nat, nat) -> (nat, nat).
    $ (x, y) = ({_increasing(random, "x", random.randrange(2))}, {changed})."""


def _counting_loop(random):
    start, step = random.randrange(3), random.one("[suc k]", "[suc k]", "add (k, 2)")
    entry = random.usually(f"let [true] = eq (k, {start}) in", "", f"let [true] = leq (k, {start}) in")
    update = random.one("add (x, k)", _increasing(random, "x", 1), "add (x, n)")
    return f"""$ : (nat, nat, nat) -> (nat, nat, nat). $ (k, n, x) = {entry} $-loop (k, n, x).
    $-loop : (nat, nat, nat) -> (nat, nat, nat). $-loop (k, n, x) = case leq (n, k) of
    ; [true] -> (k, {random.usually("n", "k")}, x) ; [false] -> $-loop ({step}, n, {update})."""


def _rearranged(random, term, depth):
    if depth == 0:
        return term
    inner, constant = _rearranged(random, term, depth - 1), random.randrange(3)
    kept = random.one(
        f"reverse ({inner})",
        f"snoc ({inner}, {random.one(constant, f'length {term}')})",
        f"{random.one(constant, f'length {term}')} : {inner}",
        random.either_way("append", inner, term),
        random.either_way("append", inner, listed([constant, 1])),
        f"append (drop ({constant}, {inner}), take ({constant}, {term}))",
    )
    return random.usually(kept, f"drop (1, {inner})", f"take (2, {inner})", f"set ({constant}, 0, {inner})")


def _one_list(random):
    return f"$ : list nat -> list nat. $ xs = {_rearranged(random, 'xs', random.randint(1, 3))}."


def _two_lists(random):
    xs, ys = (_rearranged(random, each, random.one(0, 0, 1)) for each in ("xs", "ys"))
    both, mark = f"append ({xs}, {ys})", random.randrange(3)
    length = random.usually(random.one("length xs", "length ys"), f"length ({both})", "half (length xs)")
    absent = f"let [false] = member ({random.usually(mark, mark + 1)}, {random.one('xs', 'ys')}) in"
    result = random.one(
        f"{length} : {both}",
        f"snoc ({both}, {length})",
        f"{absent} append ({xs}, {mark} : {ys})",
        f"let [true] = {random.usually('eq', 'leq')} (length xs, {random.one('length ys', mark)}) in {both}",
    )
    return random.one(
        *[f"$ : (list nat, list nat) -> list nat. $ (xs, ys) = {result}."] * 3,
        f"$ : (list nat, list nat) -> (list nat, list nat). $ (xs, ys) = ({random.one(xs, ys)}, {both}).",
    )


def _cut(random):
    front, back = f"take ({random.usually('n', '1')}, xs)", f"drop ({random.usually('n', '[suc n]')}, xs)"
    return random.one(
        f"""$ : (nat, list nat) -> (list nat, list nat).
        $ (n, xs) = ({_rearranged(random, f"({front})", random.randrange(2))}, {back}).""",
        f"""$ : (nat, list nat) -> list nat.
        $ (n, xs) = {random.usually("n", "half n")} : append ({back}, {front}).""",
    )


def _rows(random):
    shifted = random.usually("$-shift xs", "xs")
    row = random.one(
        f"{random.usually('length xs', 'min (length xs, 2)', '0')} : xs",
        "snoc (xs, length xs)",
        f"snoc ({shifted}, 0)",
        f"0 : {shifted}",
    )
    whole = "concat ($-each xss)"
    if random.chance(0.4):
        row, whole = random.one(shifted, f"1 : {shifted}"), "join (0, $-each xss)"
    return f"""$ : list (list nat) -> list nat.
    $ {random.one("xss =", "(xs : rest) = let xss = xs : rest in")} {whole}.
    $-each : list (list nat) -> list (list nat). $-each [] = []. $-each (xs : xss) = ({row}) : $-each xss.
    $-shift : list nat -> list nat. $-shift [] = [].
    $-shift (x : xs) = {random.one("[suc x]", "add (x, 2)")} : $-shift xs."""


def _table(random):
    entries = random.sample(range(8), random.randint(2, 6))
    entries.append(random.usually(8, entries[0]))
    pairs = listed(
        f"({key}, {entry})" for key, entry in zip(random.choices(range(8), k=7), entries, strict=False)
    )
    coded = random.one(f"get (x, {listed(entries)})", f"lookup (x, {pairs})")
    special = listed(random.usually([*entries[:2], 8], entries[:2]))
    return random.one(
        f"$ : nat -> nat. $ x = {_increasing(random, f'({coded})', random.randrange(2))}.",
        f"$ : list nat -> list nat. $ [] = []. $ (x : xs) = {coded} : $ xs.",
        f"""$ : list nat -> list nat. $ [] = []. $ (x : xs) = case member (x, {special}) of
        ; [true] -> 8 : {_increasing(random, "x", random.randrange(2))} : $ xs ; [false] -> x : $ xs.""",
    )


def _store(random):
    """Its type, and the helpers that read and write it."""
    return random.one(*[("list nat", "get", "set")] * 2, ("list (nat, nat)", "lookup", "assign"))


def _update(random, get, set_):
    """A new store, from the store `s` and the indices `j` and `k`."""
    apart = random.one(f"let [false] = {random.either_way('eq', 'j', 'k')} in", _below(random, "j", "k"))
    apart = random.usually(apart, "", "let [true] = leq (j, k) in", "let [false] = eq (j, 0) in")
    here, there = f"{get} (j, s)", f"{get} (k, s)"
    combined = f"{random.usually(random.one('add', 'sub'), 'monus', 'mul', 'max')} ({here}, {there})"
    return random.one(
        f"{apart} {set_} (j, {combined}, s)",
        f"{apart} {set_} (j, {combined}, s)",
        f"{set_} ({random.usually('j', 'k')}, {_increasing(random, f'({here})', 1)}, s)",
        f"{set_} (j, add ({here}, {random.usually('k', f'{get} (0, s)', f'{get} ({there}, s)')}), s)",
        f"{set_} (j, {there}, {set_} ({random.usually('k', 'j', '0')}, {here}, s))",
        f"let t = {set_} (j, {there}, s) in {set_} (k, {random.usually(here, f'{get} (j, t)')}, t)",
        f"{apart} let t = {set_} (j, {combined}, s) in {set_} (k, add ({get} (k, t), {get} (j, t)), t)",
    )


def _store_step(random):
    store, get, set_ = _store(random)
    update, (one, other) = _update(random, get, set_), random.choices(range(3), k=2)
    old = random.usually(f"{get} (j, s)", f"{get} (0, s)", "v")
    return random.one(
        *[
            f"""$ : (nat, nat, {store}) -> (nat, nat, {store}).
            $ (j, k, s) = (j, {random.usually("k", "k", "j")}, {update})."""
        ]
        * 2,
        f"$ : {store} -> {store}. $ s = let (j, k) = ({one}, {other}) in {update}.",
        f"$ : (nat, nat, {store}) -> (nat, nat, {store}). $ (j, v, s) = (j, {old}, {set_} (j, v, s)).",
    )


def _store_program(random):
    store, get, set_ = _store(random)
    return f"""$ : (list (nat, nat), {store}) -> (list (nat, nat), {store}).
    $ (steps, s) = (steps, $-run (steps, s)).
    $-run : (list (nat, nat), {store}) -> {store}. $-run ([], s) = s.
    $-run ((j, k) : steps, s) = $-run (steps, {_update(random, get, set_)})."""


def _store_loop(random):
    """As in Janus: the entry test holds on the way in, and never again."""
    store, get, set_ = _store(random)
    start = random.randrange(2)
    entry = random.usually(f"let [true] = eq ({get} (0, s), {start}) in", "")
    again = random.usually(f"let [false] = eq ({get} (0, t), {start}) in", "")
    counted = f"{set_} (0, [suc ({get} (0, s))], s)"
    body = random.one(counted, f"let s = {counted} in {set_} (1, add ({get} (1, s), {get} (0, s)), s)")
    until = f"leq ({random.one(2, 3, f'{get} (2, s)')}, {get} (0, s))"
    return f"""$ : {store} -> {store}. $ s = {entry} $-loop s. $-loop : {store} -> {store}.
    $-loop s = case {until} of ; [true] -> s ; [false] -> let t = ({body}) in {again} $-loop t."""


_NUMBERS = (
    _growth,
    _quotient_and_remainder,
    _division,
    _digits,
    _modular,
    _modular,
    _linear_system,
    _pairing,
    _piecewise,
    _part_kept,
    _counting_loop,
)
_LISTS = (_one_list, _two_lists, _two_lists, _cut, _rows, _table)
_STORES = (_store_step, _store_step, _store_step, _store_program, _store_loop)
