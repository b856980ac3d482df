"""A printer's work grows in step with its text, in both directions.

Work is lines of Python run. That misses only what one line does in C, and lists here are linked cells, which
no single operation copies.
"""

import sys
from pathlib import Path

import pytest

from jeopardy_core import analyse
from tests.meaning import printers
from tests.meaning.ordinary import HELPERS, listed

SMALL, FACTOR = 60, 10
MOST_GROWTH = 1.2 * FACTOR


def lines_run(program, value, backward):
    lines = 0

    def count(frame, event, argument):
        nonlocal lines
        lines += event == "line"
        return count

    # Reading and showing a value are linear too, but would drown the run itself.
    def enter(frame, event, argument):
        place = frame.f_code.co_filename
        return count if place == "<jeopardy>" or Path(place).parent.name in ("runtime", "logic") else None

    program.run("f", value, backward=backward)  # Plans and compiles.
    before = sys.gettrace()
    sys.settrace(enter)
    try:
        result = program.run("f", value, backward=backward, seconds=60)
    finally:
        sys.settrace(before)
    assert result.outcome == "value"
    return lines


def growth(source, value_of, backward, helpers=HELPERS):
    """Of the work beyond what the smallest run takes."""
    program, work = analyse(helpers + source), []
    for size in (1, 1 + SMALL, 1 + FACTOR * SMALL):
        value = program.run("f", value_of(size)).values[0] if backward else value_of(size)
        work.append(lines_run(program, value, backward))
    return (work[2] - work[0]) / (work[1] - work[0])


SHAPES = {
    "deep brackets": (printers.BRACKETS, printers.deep_group),
    "wide brackets": (printers.BRACKETS, lambda size: f"[group ({listed(['[word 1]'] * size)})]"),
    "left-nested sums": (printers.PRECEDENCE, lambda size: printers.left_nested("plus", size)),
    "postfix": (printers.POSTFIX, lambda size: printers.left_nested("plus", size)),
    "a join over a map": (printers.JOINED, lambda size: listed(["(1, 2)"] * size)),
}


@pytest.mark.parametrize("backward", [False, True], ids=["forwards", "backwards"])
@pytest.mark.parametrize("kind", SHAPES)
def test_ten_times_the_text_is_ten_times_the_work(kind, backward):
    assert growth(*SHAPES[kind], backward) <= MOST_GROWTH


@pytest.mark.parametrize("backward", [False, True], ids=["forwards", "backwards"])
def test_json_takes_work_in_step_with_its_depth_its_width_and_its_strings(backward):
    source = (Path(__file__).parents[2] / "examples" / "json.jeo").read_text(encoding="utf-8")

    def nested(size):
        widest = listed([f'[string "{"ab" * size}"]', *["[number 12]"] * size])
        return '[object [("k", ' * size + f"[array ({widest})]" + "),]]" * size

    assert growth(f"{source}\nf value = write value.", nested, backward, helpers="") <= MOST_GROWTH


def test_the_count_notices_quadratic_work():
    source = "f [] = []. f (x : xs) = (x, length xs) : f xs."
    assert growth(source, lambda size: listed([0] * size), False) > 3 * MOST_GROWTH
