"""Programs that read and write the cells of a list."""

import pytest

from tests.meaning.ordinary import listed
from tests.meaning.promises import (
    MAY_NOT_END,
    PLAIN,
    Example,
    assert_runs_both_ways,
    assert_slip_is_not_proved,
)

HUGE = 10**20
CELLS = list(range(200))
STEPS = listed(["[bump 0]", "[swap 0 1]"] * 200)


def by_key(values):
    return listed(f"({key}, {value})" for key, value in enumerate(values))


EXAMPLES = {
    "a cell by position": Example(
        "f (k, n, s) = (k, n, put-at (k, add (fetch (k, s), n), s)).",
        f"(199, {HUGE}, {listed(CELLS)})",
        f"(199, {HUGE}, {listed([*CELLS[:-1], HUGE + 199])})",
        [f"(199, 200, {listed(CELLS)})", f"(200, 0, {listed(CELLS)})"],
        ("add (fetch (k, s), n)", "times (fetch (k, s), n)"),
    ),
    "a cell by key": Example(
        "f (k, n, s) = (k, n, rebind (k, add (find (k, s), n), s)).",
        f"(199, {HUGE}, {by_key(CELLS)})",
        f"(199, {HUGE}, {by_key([*CELLS[:-1], HUGE + 199])})",
        [f"(199, 200, {by_key(CELLS)})", f"(200, 0, {by_key(CELLS)})"],
        ("find (k, s)", "find (n, s)"),
    ),
    "a cell that is cut out of the list": Example(
        """
        first (0, _) = []. first ([suc k], x : xs) = x : first (k, xs).
        after (0, xs) = xs. after ([suc k], _ : xs) = after (k, xs).
        f (k, n, s) = (k, n, write (k, add (read (k, s), n), s)).
        read (k, s) = let x : _ = after (k, s) in x.
        write (k, x, s) = append (first (k, s), x : after ([suc k], s)).
        """,
        f"(199, {HUGE}, {listed(CELLS)})",
        f"(199, {HUGE}, {listed([*CELLS[:-1], HUGE + 199])})",
        [f"(199, 200, {listed(CELLS)})", f"(200, 0, {listed(CELLS)})"],
        ("after ([suc k], s))", "after ([suc [suc k]], s))"),
    ),
    "keys that a function compares": Example(
        """
        data name = [x] [y].
        is ([x], [x]) = [true]. is ([y], [y]) = [true]. is _ = [false].
        read (k, (j, v) : r) = case is (k, j) of ; [true] -> v ; [false] -> read (k, r).
        write (k, v, (j, w) : r) = case is (k, j) of ; [true] -> (j, v) : r ; _ -> (j, w) : write (k, v, r).
        f (k, n, s) = (k, n, write (k, add (read (k, s), n), s)).
        """,
        f"([y], {HUGE}, ([x], 1) : ([y], 2) : [])",
        f"([y], {HUGE}, ([x], 1) : ([y], {HUGE + 2}) : [])",
        ["([y], 3, ([y], 2) : [])", "([y], 0, ([x], 2) : [])"],
        ("add (read (k, s), n)", "add (read ([x], s), n)"),
    ),
    "a swap": Example(
        "f (a, b, s) = (a, b, put-at (a, fetch (b, s), put-at (b, fetch (a, s), s))).",
        f"(0, 199, {listed(CELLS)})",
        f"(0, 199, {listed([199, *CELLS[1:-1], 0])})",
        [f"(0, 200, {listed(CELLS)})"],
        ("put-at (b, fetch (a, s), s)", "put-at (b, fetch (b, s), s)"),
    ),
    "one cell taken from another": Example(
        """
        differ (x, x) = [false]. differ _ = [true].
        f (a, b, s) = let [true] = differ (a, b) in (a, b, put-at (a, sub (fetch (a, s), fetch (b, s)), s)).
        """,
        f"(199, 150, {listed(CELLS)})",
        f"(199, 150, {listed([*CELLS[:-1], 49])})",
        [f"(0, 0, {listed(CELLS)})"],
        ("let [true] =", "let _ ="),
    ),
    "a list of instructions": Example(
        """
        data step = [bump nat] [swap nat nat].
        do ([bump k], s) = put-at (k, [suc (fetch (k, s))], s).
        do ([swap a b], s) = put-at (a, fetch (b, s), put-at (b, fetch (a, s), s)).
        run ([], s) = s.
        run (step : steps, s) = run (steps, do (step, s)).
        f (steps, s) = (steps, run (steps, s)).
        """,
        f"({STEPS}, 5 : 7 : [])",
        f"({STEPS}, 105 : 107 : [])",
        [f"({STEPS}, 105 : 99 : [])"],
        ("[suc (fetch (k, s))]", "[suc (fetch (0, s))]"),
    ),
    "a loop with an entry test": Example(
        """
        is-zero 0 = [true]. is-zero _ = [false].
        move s = let s = put-at (0, [suc (fetch (0, s))], s) in put-at (1, sub (fetch (1, s), 1), s).
        again s = case is-zero (fetch (1, s)) of
          [true] -> s;
          [false] -> let t = move s in let [false] = is-zero (fetch (0, t)) in again t.
        f s = let [true] = is-zero (fetch (0, s)) in again s.
        """,
        "0 : 2000 : 9 : []",
        "2000 : 0 : 9 : []",
        ["2000 : 1 : 9 : []", "2000 : []"],
        ("let [true] = is-zero (fetch (0, s))", "let _ = is-zero (fetch (0, s))"),
    ),
}


@pytest.mark.parametrize("kind", EXAMPLES)
def test_runs_both_ways(kind):
    assert_runs_both_ways(EXAMPLES[kind], (PLAIN, MAY_NOT_END) if "loop" in kind else (PLAIN,))


@pytest.mark.parametrize("kind", EXAMPLES)
def test_a_near_miss_is_not_proved(kind):
    assert_slip_is_not_proved(EXAMPLES[kind])
