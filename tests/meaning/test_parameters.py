"""Verdicts and written inverses of functions with parameters."""

from collections import Counter
from functools import cache
from itertools import product
from textwrap import dedent

import pytest

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.inverse import NoInverse, write_inverse
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.inversion.printing import Printer
from jeopardy_core.invertibility import prover
from tests.meaning import abstracted
from tests.meaning.abstracted import all_its_words, check_abstracted

PROGRAM = """
    import bool. import nat (add). import list (append, concat, get, length, reverse, set).
    data tree 'a = [leaf] [node (tree 'a) 'a (tree 'a)].
    data rose 'a = [rose 'a (list (rose 'a))].
    data either 'a 'b = [left 'a] [right 'b].

    each _ [] = []. each step (x : xs) = step x : each step xs.
    again f x = f (f x).
    after f g x = f (g x).
    conjugate f g x = (invert f) (g (f x)).
    on-left f (a, b) = (f a, b).
    on-tree f [leaf] = [leaf]. on-tree f [node l x r] = [node (on-tree f l) (f x) (on-tree f r)].
    on-rose f [rose x kids] = [rose (f x) (each (on-rose f) kids)].
    on-either f g [left a] = [left (f a)]. on-either f g [right b] = [right (g b)].
    un-each f ys = each (invert f) ys.
    repeat f (0, x) = x. repeat f ([suc n], x) = repeat f (n, f x).
    counted f (n, x) = (n, repeat f (n, x)).
    gate f g (c, x) = (c, case c of [true] -> f x; [false] -> g x).
    pairwise f ([], []) = []. pairwise f (x : xs, y : ys) = f (x, y) : pairwise f (xs, ys).
    by-turns f g [] = []. by-turns f g (x : xs) = f x : by-turns g f xs.
    onto f ([], done) = done. onto f (x : xs, done) = onto f (xs, f x : done).
    back-to-front f xs = onto f (xs, []).
    thread f (s, []) = (s, []).
    thread f (s, x : xs) = let (t, y) = f (s, x) in let (u, ys) = thread f (t, xs) in (u, y : ys).
    round f (a, b) = (b, add (a, f b)).
    at f (i, xs) = (i, set (i, f (get (i, xs)), xs)).
    at-end f (xs, x) = append (xs, [f x,]).
    crossed f 0 = f 1. crossed f 1 = f 0. crossed f n = f n.
    at-zero f x = let (y, 0) = f (x, 0) in y.

    merge f g [left a] = f a. merge f g [right b] = g b.
    blind-gate f (c, x) = case c of [true] -> f x; [false] -> x.
    but-zero f 0 = 0. but-zero f n = f n.
    half-of f p = let (a, _) = f p in a.
    checked f x = let _ = f x in 0.
    flatten f xs = concat (each f xs).
    sum f (a, b) = add (f a, b).
    size f xs = length (f xs).
    invented f x = (x, f _).
    part-known f x = (invert f) (x, _).
    cancelled f g (0, x) = (invert f) (g x). cancelled f g (1, x) = (invert g) (f x).
    difference f g x = add (f x, g x).

    inc n = [suc n].
    dec [suc n] = n.
    trade 0 = 2. trade 2 = 0. trade 1 = 1.
    swap (a, b) = (b, a).
    shear (a, b) = (a, add (a, b)).
    drain ([suc a], b) = (a, b).
"""
NUMBERS, PAIRS = ("inc", "dec", "trade"), ("swap", "shear", "drain")
SMALL = ("0", "1", "2", "3")
LISTS = ("[]", "[0,]", "[2,]", "[1, 2]", "[2, 1]", "[1, 1, 3]")


def tuples(*columns):
    return [f"({', '.join(each)})" for each in product(*columns)]


# The functions to give each, and the inputs to try.
PROVED = {
    "each": (NUMBERS, LISTS),
    "again": (NUMBERS, SMALL),
    "after": (NUMBERS, SMALL),
    "conjugate": (NUMBERS, SMALL),
    "on-left": (NUMBERS, tuples(SMALL, "01")),
    "on-tree": (NUMBERS, ("[leaf]", "[node [leaf] 1 [node [leaf] 2 [leaf]]]", "[node [leaf] 2 [leaf]]")),
    "on-rose": (NUMBERS, ("[rose 1 []]", "[rose 1 [[rose 2 []],]]", "[rose 2 [[rose 1 []],]]")),
    "on-either": (NUMBERS, ("[left 1]", "[right 1]", "[right 2]")),
    "un-each": (NUMBERS, LISTS),
    "counted": (NUMBERS, tuples("012", "02")),
    "gate": (NUMBERS, tuples(("[true]", "[false]"), "12")),
    "pairwise": (PAIRS, tuples(LISTS[2:5], LISTS[2:5])),
    "by-turns": (NUMBERS, LISTS[2:]),
    "back-to-front": (NUMBERS, LISTS),
    "thread": (PAIRS, tuples("12", LISTS[:4])),
    "round": (NUMBERS, tuples("012", "12")),
    "at": (NUMBERS, tuples("01", LISTS[2:5])),
    "at-end": (NUMBERS, tuples(LISTS[:3], "12")),
    "crossed": (NUMBERS, SMALL),
    "at-zero": (PAIRS, SMALL),
}
NEAR_MISSES = [
    *("repeat", "onto", "merge", "blind-gate", "but-zero", "half-of", "checked", "flatten", "sum", "size"),
    *("invented", "part-known", "cancelled", "difference"),
]


@cache
def judged(text=PROGRAM):
    snapshot = Analyser().update(dedent(text) + "main inc.\n")
    assert not snapshot.first_error
    return snapshot, Judge().report(snapshot)


@pytest.mark.parametrize("name", PROVED)
def test_what_is_proved_holds_of_every_use_and_its_written_inverse_undoes_it(name):
    snapshot, report = judged()
    assert report.verdicts[name].kind == "invertible"
    written = write_inverse(snapshot, name)
    assert "searches" not in written and "@" not in written
    both, runner = Analyser().update(snapshot.text + written), Runner()
    functions, inputs = PROVED[name]
    undone = 0
    for given in map(" ".join, product(functions, repeat=len(snapshot.functions[name].parameters))):
        for input_ in inputs:
            forward = runner.call(both, f"{name} {given}", input_)
            assert forward.outcome in ("value", "no-answer")
            for output in forward.values:
                backward = runner.call(both, f"{name}-inverse {given}", output)
                assert backward.values == runner.evaluate(both, input_).values
                undone += 1
    assert undone >= 3


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_what_needs_more_than_invertible_parameters_is_unknown(name):
    snapshot, report = judged()
    verdict = report.verdicts[name]
    assert (verdict.label, verdict.counterexample) == ("? undecided", None)
    assert "Each use of" in verdict.explanation[-1]
    with pytest.raises(NoInverse, match="could not be proved invertible, even if"):
        write_inverse(snapshot, name)


def test_there_are_no_warnings_and_only_the_authors_names():
    _, report = judged()
    assert report.diagnostics == ()
    assert not any("@" in all_its_words(each) for each in report.verdicts.values())
    assert not any("never returns" in each.label for each in report.verdicts.values())
    assert report.verdicts["each"].label == "✓ invertible if step is"
    assert report.verdicts["conjugate"].label == "✓ invertible if f and g are"
    assert "`step` is undone from its result" in report.verdicts["each"].calls[0].text
    assert "`each (on-rose f)` has one answer" in report.verdicts["on-rose"].calls[1].text
    assert "It is invertible given `c`, if `f` is." in report.verdicts["blind-gate"].explanation


def test_the_inverse_takes_the_parameters_and_a_helper_those_that_it_needs():
    snapshot, _ = judged()
    assert write_inverse(snapshot, "each") == dedent("""\
        -- The inverse of `each`.
        each-inverse step []       = [].
        each-inverse step (x : xs) = (invert step) x : each-inverse step xs.
        """)
    text = PROGRAM + "mixed f g (xs, n) = (reverse (each g xs), f n)."
    written = write_inverse(judged(text)[0], "mixed")
    assert all(
        f"\n{head} " in written for head in ("mixed-inverse f g", "each-g-inverse g", "reverse-inverse xs")
    )


def test_a_parameter_does_not_hide_a_function_that_the_inverse_calls():
    text = "inc n = [suc n]. tag n = (n, inc n). wrap inc n = tag (inc n). "
    snapshot, _ = judged(text)
    both = Analyser().update(snapshot.text + write_inverse(snapshot, "wrap"))
    assert Runner().evaluate(both, "wrap-inverse (invert inc) (4, 5)").values == ("5",)


@pytest.mark.parametrize(
    ("wrong", "complaint"), [("f", "can give|has no answer"), ("(invert g)", "can give|has no")]
)
def test_a_wrongly_written_inverse_is_refused(monkeypatch, wrong, complaint):
    printed = Printer.definition
    monkeypatch.setattr(Printer, "definition", lambda *each: printed(*each).replace("(invert f)", wrong))
    snapshot, _ = judged("inc n = [suc n]. two f g (n : nat) : nat = inc (f (inc (g (inc n)))). ")
    with pytest.raises(NoInverse, match=complaint):
        write_inverse(snapshot, "two")


def test_under_the_reversible_semantics_a_linear_one_is_invertible():
    snapshot, report = judged("""
        -- semantics: reversible
        each f [] = []. each f (x : xs) = f x : each f xs.
        either f g (0, x) = f x. either f g (1, x) = g x.
        inc n = [suc n].
    """)
    assert report.diagnostics == ()
    assert report.verdicts["either"].label == "✓ invertible if f and g are"
    assert "theorem 2" in report.verdicts["each"].explanation[0]
    assert "(invert f) x : each-inverse f xs" in write_inverse(snapshot, "each")
    assert "either-inverse f g result = (invert (either f g)) result." in write_inverse(snapshot, "either")


GENERATED = [("random", range(6)), ("composed", (3, 5)), ("mutants", (1, 2))]


def check_generated():
    return sum((check_abstracted(seed, family) for family, seeds in GENERATED for seed in seeds), Counter())


def test_generated_functions_agree_with_brute_force():
    tally = check_generated()
    assert min(tally["invertible"], tally["unknown"], tally["undone"]) >= 10


def test_brute_force_notices_a_wrong_proof(monkeypatch):
    monkeypatch.setattr(prover, "rival_paths", lambda paths, known: ())
    monkeypatch.setattr(abstracted, "write_inverse", lambda snapshot, name: "")
    monkeypatch.setattr(abstracted, "_check_written", lambda *_: None)
    with pytest.raises(AssertionError):
        check_generated()
