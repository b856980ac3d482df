"""Writes are turned round."""

import pytest

from jeopardy_core.rewrites.forms import rewritten
from jeopardy_core.rewrites.stores import access, turn_writes
from tests.rewrites.support import assert_same_runs, knowing, lists, tuples

BY_POSITION = tuples(range(3), range(3), lists((1, 2), 3))
# Keys may be missing, and may come twice.
BY_KEY = tuples(range(2), range(2), lists([("pair", 0, 1), ("pair", 1, 2), ("pair", 0, 3)], 3))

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
    [("fetch", "put-at", BY_POSITION), ("find", "rebind", BY_KEY)],
    ids=["by position", "by key"],
)
def test_a_turned_write_has_the_same_runs(kind, read, write, arguments):
    knowledge = knowing(f"f (a, b, s) = {BODIES[kind].replace('READ', read).replace('WRITE', write)}.")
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
    ],
)
def test_only_a_function_that_keeps_to_one_cell_counts_as_a_write(source, is_access):
    assert (access(knowing(source), "f") is not None) == is_access
