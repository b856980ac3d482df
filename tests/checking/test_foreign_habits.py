"""Habits that only the names in scope can explain. Each gets one message, which names the cause."""

import pytest

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.actions import quick_fixes
from tests.support import analyse, edited

MAYBE = "data maybe 'a = [none] [some 'a].\n"
BOOL = "import bool (bool).\n\n"


def messages(snapshot):
    return [it for it in snapshot.diagnostics if it.code != "missing-case"]


@pytest.mark.parametrize(
    ("text", "advice", "mended"),
    [
        ("f Zero = 0.", "`[zero]`", "f [zero] = 0."),
        ("f (Z, n) = n.", "`[zero]`", "f ([zero], n) = n."),
        ("f zero = zero.\nf [suc n] = n.", "`[zero]`", "f [zero] = [zero].\nf [suc n] = n."),
        ("f (x : xs) = x : xs.\nf Nil = Nil.", "`[nil]`", "f (x : xs) = x : xs.\nf [nil] = [nil]."),
        (
            "data b = [o] [i].\nf o = o.\nf [i] = [i].",
            "`[o]`",
            "data b = [o] [i].\nf [o] = [o].\nf [i] = [i].",
        ),
        ("f True = 0.", "`[true]`", BOOL + "f [true] = 0."),
        ("f x = (x, False).", "`[false]`", BOOL + "f x = (x, [false])."),
        ("f x = (x, Zero).", "`[zero]`", "f x = (x, [zero])."),
        ("f x = S (S x).", "`[suc …]`", "f x = [suc [suc x]]."),
        ("f (x, xs) = Cons x xs.", "`[cons …]`", "f (x, xs) = [cons x xs]."),
        ("f xs = Cons 1 xs.", "`[cons 1 xs]`", "f xs = [cons 1 xs]."),
        ("f (x, y) = cons(x, y : []).", "`[cons …]`", "f (x, y) = [cons x (y : [])]."),
        ("f (Cons(x, xs)) = (x, xs).", "`[cons x xs]`", "f [cons x xs] = (x, xs)."),
        (MAYBE + "f (Some x) = x.", "`[some x]`", MAYBE + "f [some x] = x."),
        (MAYBE + "f some x = x.", "`[some …]`", MAYBE + "f [some x] = x."),
        ("f 0 = 0.\nf S(n) = n.", "`[suc …]`", "f 0 = 0.\nf [suc n] = n."),
        (
            "f x = case x of\n  0 -> 0\n  Suc n -> n.",
            "before the next branch",
            "f x = case x of\n  0 -> 0\n  ; [suc n] -> n.",
        ),
        ("f cons x xs = x : xs.", "`[cons …]`", "f [cons x xs] = x : xs."),
        ("f x = [S x].", "`suc`", "f x = [suc x]."),
        ("f [x] = x.", "`[x,]`", "f [x,] = x."),
        ("f (x : int) : nat = x.", "`nat`", "f (x : nat) : nat = x."),
        ("f (x : nat, y : nat) = (y, x).", "each item", "f ((x : nat), (y : nat)) = (y, x)."),
    ],
)
def test_the_advice_is_right_and_its_fix_is_offered(text, advice, mended):
    snapshot = analyse(text)
    (found,) = messages(snapshot)
    assert advice in f"{found.message} {found.hint}"
    offered = [it for it in quick_fixes(snapshot, [Span(0, len(text))]) if it.diagnostic == found]
    assert edited(text, offered[0].fix.edits) == mended
    assert messages(analyse(mended)) == []


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("f x = Just x.", "declare it with `data`"),
        ("f (Just x) = x.", "declare it with `data`"),
        ("f Nothing = 0.", "declared with `data`"),
        ("f (Cons x) = x.", "takes 2 fields"),
        ("f (x, xs) = [cons (x, xs)].", "side by side"),
        ("g x = x.\nf (g x) = x.", "Match the value with a name"),
        ("g x = x.\nf x = g h x.", "no variable or function `h`"),
        ("twice g x = g (g x).\nh f x = twice f.", "still needs its argument"),
        ("import nat.\nimport list.\nf xs = map (add 1) xs.", "part of its argument"),
        ("def f x = x.\ng y = f y.", "defines `def`"),
        ("f (x : Bool) : Bool = x.", "`import bool.`"),
        ("f n = n-1.", "part of a name"),
        ("f (a, b) = a mod b.", "goes before its argument"),
        ("f xs = xs[0].", "`get (i, xs)`"),
        ("f x = let y = x in y end.", "no `end`"),
        ("f x = return x.", "no `return`"),
        ("f y = inverse f y.", "`(invert f) x`"),
        ("f x = undefined.", "`todo`"),
        ("f x = TODO.", "`todo`"),
        ("f x = [suc suc x].", "square brackets of its own"),
        ("f [suc suc x] = x.", "square brackets of its own"),
        ("type coin = [heads] [tails].", "declared with `data`"),
        ("limit = 9.\nf limit = 0.", "test for the constant"),
        ("g x = x.\nf x = g -- outer\n  g -- inner\n  x.", "Write `g (g x)`."),
        ("f x = invert -- back\n  f x.", "Write `(invert f)`."),
        ("f (Cons -- head\n  x xs) = (x, xs).", "Write `[cons x xs]`."),
        ("f (x : nat list) : nat = 0.", "`list nat`"),
    ],
)
def test_one_mistake_gets_one_message_with_its_cause(text, advice):
    (found,) = messages(analyse(text))
    assert advice in f"{found.message} {found.hint}"


@pytest.mark.parametrize(
    "text",
    [
        "data side = [left] [right].\nswap (left, right) = (right, left).",
        "data bit = [o] [i].\nf (0, i) = (i, [o]).\nf (1, i) = ([i], i).",
        "data tree = [leaf].\nf (0, leaf) = [suc leaf].\nf (1, leaf) = leaf.",
        "f x = let zero = 0 in (x, zero).",
        "f (X, Y, Z) = (Z, Y, X).",
        "apply suc x = suc x.",
    ],
)
def test_a_variable_may_have_the_name_of_a_constructor(text):
    assert messages(analyse(text)) == []


def test_a_bare_constructor_leaves_the_program_as_it_was():
    snapshot = analyse("f zero = zero.", "reversible")
    assert [it.severity for it in snapshot.diagnostics] == ["warning"] and "f" in snapshot.program.functions


@pytest.mark.parametrize("clause", ["f leaf = leaf.", "f x = (x, leaf)."])
def test_a_constructor_of_a_type_with_no_name_is_not_taken_for_the_librarys(clause):
    *_, found = analyse(f"data 0 = [leaf].\n{clause}").diagnostics
    assert "`[leaf]`" in found.message and "import" not in (found.hint or "")


def test_the_warning_follows_the_types_as_they_are_edited():
    analyser, clause = Analyser(), "f Leaf = Leaf."
    counts = [len(analyser.update(types + clause).diagnostics) for types in ("", "data t = [leaf].\n", "")]
    assert counts == [0, 1, 0]
