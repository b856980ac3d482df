"""Linearity and coverage, branch by branch."""

import pytest

from tests.support import analyse, check


@pytest.mark.parametrize(
    ("source", "code"),
    [
        ("f (a, b) = (b, a).", None),
        ("f (n, x) = case n of ; 0 -> (0, x) ; [suc k] -> ([suc k], x).", None),
        ("g n = [suc n]. f n = let k = (invert g) n in k.", None),
        ("f n = let n = [suc n] in n.", None),
        ("f (a, b) = a.", "dropped-variable"),
        ("f (n, x) = case n of ; 0 -> (0, 0) ; [suc k] -> ([suc k], x).", "dropped-variable"),
        ("f a = (a, a).", "reused-variable"),
        ("f (a, a) = a.", "reused-variable"),
        ("f n = case n of ; 0 -> (0, 0) ; [suc k] -> (k, n).", "reused-variable"),
        ("g n = [suc n]. f n = let k = (invert g) n in (k, n).", "reused-variable"),
        ("f (a, _) = a.", "existential"),
    ],
)
def test_linearity_is_an_error_only_under_the_reversible_semantics(source, code):
    strict, lenient = analyse(source, "reversible"), analyse(source)
    assert [each.code for each in strict.diagnostics if each.severity == "error"] == ([code] if code else [])
    assert "error" not in [each.severity for each in lenient.diagnostics]
    assert lenient.functions["f"].linear == (code is None)
    assert bool(lenient.functions["f"].nonlinear) == (code is not None)


def test_a_branch_that_the_earlier_ones_cover_together():
    source = "f (0, y) = y.\nf ([suc x], y) = [suc (f (x, y))].\nf (3, y) = y."
    (found,) = analyse(source).diagnostics
    assert (found.code, source.count("\n", 0, found.span.start)) == ("unreachable-branch", 2)


def test_an_equality_pattern_covers_only_equal_values():
    check("f (x, x) = (0, x, x). f (x, y) = (1, x, y).", ignore=())


@pytest.mark.parametrize(
    ("source", "missing"),
    [
        ("f 0 = 0. f [suc [suc n]] = n.", "1"),
        ("f (x : xs) = (x, xs).", "[]"),
        ("data b = [o] [i]. f ([o], y) = y. f (x, [o]) = x.", "([i], [i])"),
    ],
)
def test_a_missing_case_is_named(source, missing):
    (found,) = analyse(source).diagnostics
    assert found.code == "missing-case"
    assert f"{missing}`" in found.message
