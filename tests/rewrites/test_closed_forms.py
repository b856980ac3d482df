"""Arithmetic is recognised by what it does."""

from itertools import product
from math import comb

import pytest

from jeopardy_core.logic.knowledge import Exhausted
from jeopardy_core.rewrites.numbers.closed_forms import closed_form
from jeopardy_core.rewrites.numbers.pieces import apply
from tests.rewrites.support import as_written, knowing, nested

TRUE, FALSE = ("true",), ("false",)
HUGE = 10**30 + 7, 10**12 + 1, 12345

# Each defines a recursive `f`, and says in Python what it computes.
SPELLINGS = {
    "a sum by its second argument": ("f (a, 0) = a. f (a, [suc b]) = [suc (f (a, b))].", lambda a, b: a + b),
    "a sum whose arguments swap": ("f (0, b) = b. f ([suc a], b) = [suc (f (b, a))].", lambda a, b: a + b),
    "a sum in one clause": (
        "f p = case p of ([suc a], b) -> f (a, [suc b]); (_, b) -> b.",
        lambda a, b: a + b,
    ),
    "a product with an accumulator": (
        "f (acc, _, 0) = acc. f (acc, a, [suc b]) = f (add (a, acc), a, b).",
        lambda acc, a, b: acc + a * b,
    ),
    "a partial difference": (
        "f (0, a) = a. f ([suc b], [suc a]) = f (b, a).",
        lambda b, a: a - b if a >= b else None,
    ),
    "a difference that stops at zero": (
        "f ([suc a], [suc b]) = f (a, b). f (a, _) = a.",
        lambda a, b: max(a - b, 0),
    ),
    "a minimum": ("f ([suc a], [suc b]) = [suc (f (a, b))]. f _ = 0.", lambda a, b: min(a, b)),
    "a comparison": (
        "f (0, _) = [true]. f (_, 0) = [false]. f ([suc a], [suc b]) = f (a, b).",
        lambda a, b: TRUE if a <= b else FALSE,
    ),
    "a half": ("f [suc [suc n]] = [suc (f n)]. f _ = 0.", lambda n: n // 2),
    "an exact third": ("f 0 = 0. f [suc [suc [suc n]]] = [suc (f n)].", lambda n: None if n % 3 else n // 3),
    "parity through two functions": (
        "f 0 = [true]. f [suc n] = odd n. odd 0 = [false]. odd [suc n] = f n.",
        lambda n: FALSE if n % 2 else TRUE,
    ),
    "a square as a sum of odd numbers": ("f 0 = 0. f [suc n] = [suc (add (twice n, f n))].", lambda n: n * n),
    "a triangle": ("f 0 = 0. f [suc n] = add (f n, n).", lambda n: comb(n, 2)),
    "a quotient with its remainder": (
        """
        f (d, n) = case less (n, d) of
          [false] -> let (r, q) = f (d, sub (n, d)) in (r, [suc q]); [true] -> (n, 0).
        """,
        lambda d, n: ("pair", n % d, n // d) if d else None,
    ),
    "a division by a successor": (
        """
        f (d, n) = case less (n, [suc d]) of
          [false] -> let (r, q) = f (d, sub (n, [suc d])) in (r, [suc q]); [true] -> (n, 0).
        """,
        lambda d, n: ("pair", n % (d + 1), n // (d + 1)),
    ),
    "a remainder that never ends at a zero divisor": (
        "f (n, d) = case less (n, d) of [false] -> f (sub (n, d), d); [true] -> n.",
        lambda n, d: n % d if d else None,
    ),
}


def run_as_written(knowledge, inputs):
    """A run on these numbers that takes so many calls has no end."""
    try:
        return as_written(knowledge, nested(inputs), calls=5_000)
    except Exhausted:
        return None


@pytest.mark.parametrize("kind", SPELLINGS)
def test_a_spelling_is_recognised_and_gives_the_same_values(kind):
    source, meaning = SPELLINGS[kind]
    knowledge, count = knowing(source), meaning.__code__.co_argcount
    form = closed_form(knowledge, "f")
    assert form is not None
    for inputs in product((0, 1, 2, 3, 7, 12), repeat=count):
        assert apply(form, inputs) == run_as_written(knowledge, inputs) == meaning(*inputs), inputs
    for inputs in (HUGE[:count], HUGE[::-1][:count]):
        assert apply(form, inputs) == meaning(*inputs)


# Each looks like plain arithmetic on small numbers, and is not at the inputs given.
NEAR_MISSES = {
    "a sum that differs at one value": (
        "f (700, b) = b. f (0, b) = b. f ([suc a], b) = [suc (f (a, b))].",
        [(700, 3), (701, 3)],
    ),
    "a sum that differs at one pair": (
        "f (90, 80) = 0. f (0, b) = b. f ([suc a], b) = f (a, [suc b]).",
        [(90, 80), (95, 75)],
    ),
    "a sum that differs at a value that is written nowhere": (
        """
        f (0, b) = b.
        f ([suc a], b) = case (a, times (6, 7)) of (x, x) -> b; _ -> [suc (f (a, b))].
        """,
        [(43, 1), (44, 1)],
    ),
    "a double with a hole": (
        "f 0 = 0. f [suc n] = let [true] = allowed n in [suc [suc (f n)]]."
        "allowed 300 = [false]. allowed _ = [true].",
        [(300,), (301,)],
    ),
    "a double whose discarded call fails": (
        "f 0 = 0. f [suc n] = let _ = sub (60, n) in [suc [suc (f n)]].",
        [(61,), (62,)],
    ),
    "a double that stands still at one value": (
        "f 0 = 0. f 500 = f 500. f [suc n] = [suc [suc (f n)]].",
        [(500,), (501,)],
    ),
    "a sum that runs away at one value": (
        "f (0, b) = b. f (400, [suc b]) = f (401, b). f ([suc a], b) = f (a, [suc b]).",
        [(400, 1), (402, 0)],
    ),
    "a quotient that never ends at a zero divisor": (
        "f (n, d) = case less (n, d) of [true] -> 0; [false] -> [suc (f (sub (n, d), d))].",
        [(0, 0), (5, 0)],
    ),
    "a product whose discarded call never ends": (
        "f (0, _) = 0. f ([suc a], b) = let _ = rem (a, b) in add (b, f (a, b)).",
        [(0, 0), (1, 0), (4, 0)],
    ),
}


@pytest.mark.parametrize("kind", NEAR_MISSES)
def test_a_near_miss_gets_no_wrong_value(kind):
    source, telling = NEAR_MISSES[kind]
    knowledge = knowing(source)
    form = closed_form(knowledge, "f")
    for inputs in [*telling, *product(range(1, 4), repeat=len(telling[0]))]:
        assert form is None or apply(form, inputs) == run_as_written(knowledge, inputs), inputs
