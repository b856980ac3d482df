"""Inference, annotations, and what a mismatch says."""

import pytest

from tests.support import analyse, check


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("f x = x.", "'a -> 'a"),
        ("f (a, _, c) = (c, a).", "('a, 'b, 'c) -> ('c, 'a)"),
        ("f (x, x) = x : [].", "('a, 'a) -> list 'a"),
        ("f (x : xs) = ([suc x] : []) : xs : [].", "list nat -> list (list nat)"),
        ("same x = x. f (n, xs) = (same [suc n], same (0 : xs)).", "(nat, list nat) -> (nat, list nat)"),
        ("wrap n = [suc n] : []. f x = (invert wrap) x.", "list nat -> nat"),
        ("wrap n = [suc n] : []. f x = (invert (invert wrap)) x.", "nat -> list nat"),
        ("f 0 = []. f [suc n] = g n. g n = n : f n.", "nat -> list nat"),
        ("f (x : nat) : nat = x.", "nat -> nat"),
        ("data box 'a = [box 'a]. f [box x] = [box [box x]].", "box 'a -> box (box 'a)"),
        ("data list = [nil] [cons nat list]. f x = x : [].", "nat -> list"),
    ],
)
def test_the_inferred_type(source, expected):
    check(source)
    assert analyse(source).functions["f"].type == expected


def test_a_mismatch_gives_both_types_and_where_the_expectation_comes_from():
    source = "f 0 = [].\nf [suc n] = [suc n]."
    (found,) = analyse(source).diagnostics
    assert (found.code, source[slice(*found.span)]) == ("type-mismatch", "[suc n]")
    assert "`list" in found.message and "`nat`" in found.message
    assert [source[slice(*label.span)] for label in found.related] == ["[]"]


@pytest.mark.parametrize(
    "source",
    [
        "f x = x : x.",
        "f (x : 'a) : nat = [suc x].",
        "f (x : 'a) : 'b = x.",
        "wrap n = [suc n] : []. f n = (invert wrap) [suc n].",
        "f (0, []) = 0. f (x, x) = x.",
    ],
)
def test_what_has_no_type(source):
    assert [each.code for each in analyse(source).diagnostics if each.severity == "error"] == [
        "type-mismatch"
    ]


def test_a_mistake_is_not_blamed_on_callers():
    check(
        """
        f n = [suc []].
                   ^^ type-mismatch
        g n = [suc (f n)].
        """,
        ignore=("dropped-variable",),
    )


def test_a_type_that_doubles_again_and_again_is_cut_off():
    source = "g0 x = (x, x).\n" + "".join(f"g{n + 1} x = g{n} (g{n} x).\n" for n in range(30))
    assert {each.code for each in analyse(source).diagnostics} == {"too-large"}
