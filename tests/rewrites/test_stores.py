"""Writes are turned round."""

import pytest

from jeopardy_core.rewrites.forms import rewritten
from jeopardy_core.rewrites.stores.accesses import access
from jeopardy_core.rewrites.stores.turning import turn_writes
from tests.rewrites.support import assert_same_runs, knowing, lists, tuples

BY_POSITION = tuples(range(3), range(3), lists((1, 2), 3))
# Keys may be missing, and may come twice.
BY_KEY = tuples(range(2), range(2), lists([("pair", 0, 1), ("pair", 1, 2), ("pair", 0, 3)], 3))

SPELLINGS = """
first (0, _) = []. first ([suc k], x : xs) = x : first (k, xs).
after (0, xs) = xs. after ([suc k], _ : xs) = after (k, xs).
cut-get (k, s) = let x : _ = after (k, s) in x.
cut-set (k, x, s) = append (first (k, s), x : after ([suc k], s)).
alike (x, x) = [true]. alike _ = [false].
test-get (k, (j, v) : r) = case alike (k, j) of ; [true] -> v ; _ -> test-get (k, r).
test-set (k, v, (j, w) : r) = case alike (j, k) of ; [false] -> (j, w) : test-set (k, v, r) ; _ -> (k, v) : r.
"""

BODIES = {
    "an update": "(a, b, WRITE (a, add (READ (a, s), b), s))",
    "a swap": "(a, b, WRITE (a, READ (b, s), WRITE (b, READ (a, s), s)))",
    "one cell taken from another": "(a, b, WRITE (a, sub (READ (a, s), READ (b, s)), s))",
    "a cell read twice": "(a, b, WRITE (a, add (READ (a, s), READ (a, s)), s))",
    "an exchange with the argument": "(a, READ (a, s), WRITE (a, b, s))",
    "a copy, which loses a cell": "(a, b, WRITE (a, READ (b, s), s))",
}


@pytest.mark.parametrize("kind", BODIES)
@pytest.mark.parametrize(
    ("read", "write", "arguments"),
    [
        ("fetch", "put-at", BY_POSITION),
        ("find", "rebind", BY_KEY),
        ("cut-get", "cut-set", BY_POSITION),
        ("test-get", "test-set", BY_KEY),
    ],
    ids=["by position", "by key", "by cutting the list", "by a test of equality"],
)
def test_a_turned_write_has_the_same_runs(kind, read, write, arguments):
    body = BODIES[kind].replace("READ", read).replace("WRITE", write)
    knowledge = knowing(f"{SPELLINGS} f (a, b, s) = {body}.")
    (form,) = rewritten(knowledge, "f", turn_writes)
    assert_same_runs(knowledge, form, arguments)


@pytest.mark.parametrize(
    ("source", "is_access"),
    [
        ("f (c : cs, 0, x) = x : cs. f (c : cs, [suc k], x) = c : f (cs, k, x).", True),
        ("f (c : cs, 0, x) = x : c : cs. f (c : cs, [suc k], x) = c : f (cs, k, x).", False),
        ("f (c : cs, 0, x) = x : []. f (c : cs, [suc k], x) = c : f (cs, k, x).", False),
        ("f (c : cs, 0, x) = x : cs. f (c : cs, [suc k], x) = x : f (cs, k, x).", False),
        ("f (c : cs, 0, x) = x : cs. f (c : cs, [suc [suc k]], x) = c : f (cs, k, x).", False),
        ("f (k, (k, v) : r) = ([suc k], v) : r. f (k, e : r) = e : f (k, r).", False),
        ("f (k, x, s) = append (first (k, s), x : after ([suc k], s)).", True),
        ("f (k, x, s) = append (first (k, s), x : after (k, s)).", False),
        ("f (k, x, s) = append (first (k, s), x : after ([suc [suc k]], s)).", False),
        ("f (k, x, s) = append (after ([suc k], s), x : first (k, s)).", False),
    ],
)
def test_only_a_function_that_keeps_to_one_cell_counts_as_a_write(source, is_access):
    assert (access(knowing(SPELLINGS + source), "f") is not None) == is_access


@pytest.mark.parametrize(
    ("test", "is_equality"),
    [
        ("is ([true], [true]) = [true]. is ([false], [false]) = [true]. is _ = [false].", True),
        ("is ([true], [true]) = [true]. is _ = [false].", False),
        ("is ([true], [true]) = [true]. is ([false], _) = [true]. is _ = [false].", False),
        ("is ([], []) = [true]. is (x : xs, x : ys) = is (xs, ys). is _ = [false].", True),
        ("is ([], []) = [true]. is (_ : xs, _ : ys) = is (xs, ys). is _ = [false].", False),
        ("is ([], _ : _) = [true]. is (x : xs, x : ys) = is (xs, ys). is _ = [false].", False),
    ],
)
def test_keys_must_be_compared_for_equality(test, is_equality):
    read = "f (k, (j, v) : r) = case is (k, j) of ; [true] -> v ; [false] -> f (k, r)."
    assert (access(knowing(f"{test} {read}"), "f") is not None) == is_equality
