"""Where breakpoints stand, and when they are hit."""

import pytest

from jeopardy_core import library
from jeopardy_core.analysis.analyser import file_analyser
from tests.debugging.driving import Driver

COUNT = """\
data bit = [o] [i].

-- Down to nothing.
count 0 = [].
count [suc n] =
  let rest =
    count n in
  let same = rest in
  n : same.
unused x = x.
"""


def hits(driver, move="continue"):
    found = []
    while driver.is_stopped and "breakpoint" in driver.event.reason:
        found.append(driver.top)
        driver.go(move)
    return found


@pytest.mark.parametrize(
    ("asked", "placed"), [(2, 4), (3, 4), (5, 5), (6, 7), (8, 9), (10, 10), (1, None), (11, None)]
)
def test_a_breakpoint_moves_to_the_next_line_that_has_a_stop(asked, placed):
    (found,) = Driver(COUNT, "count 1").break_at(asked)
    assert (found.position and found.position.line + 1) == placed
    assert bool(found.message) == (placed is None)


@pytest.mark.parametrize("semantics", ["invertible", "reversible"])
@pytest.mark.parametrize(("term", "lines"), [("f 1", [2, 3, 4]), ("(invert f) 3", [2, 4, 3])])
def test_each_line_is_hit_once_in_the_order_of_the_run(term, lines, semantics):
    driver = Driver("g n = [suc n].\nf n =\n  let m = g n in\n  [suc m].", term, semantics)
    driver.break_at(2, 3, 4)
    assert [line for _, line in hits(driver.start(False))] == lines


def test_every_clause_on_a_line_has_its_breakpoint():
    driver = Driver("f 0 = []. f [suc n] = g n : f n. g n = n.", "f 1")
    driver.break_at(1)
    assert [name for name, _ in hits(driver.start(False))] == ["f 1", "g 0", "f 0"]


def test_reverse_continue_meets_the_same_hits_in_reverse():
    driver = Driver(COUNT, "count 4")
    driver.break_at(7, 9)
    forwards = hits(driver.start(False))
    driver = Driver(COUNT, "count 4")
    driver.break_at(7, 9)
    driver.start(False).go(*["continue"] * 7)
    assert len(forwards) == 8
    assert hits(driver, "reverse") == forwards[::-1]
    assert driver.event.reason == "entry"


def test_a_condition_and_a_count_name_the_same_place_from_either_side():
    driver = Driver(COUNT, "count 9")
    driver.break_at((5, "n < 6", "2"), 4)
    assert driver.start(False).top == ("count 5", 5)
    assert driver.go("continue", "reverse").top == ("count 5", 5)
    assert driver.go("reverse", "continue").top == ("count 5", 5)


def test_a_step_that_is_undone_takes_its_hits_back():
    driver = Driver(COUNT, "count 9")
    driver.break_at((5, "", "4"))
    assert driver.start().go("in", "in", "back", "back", "continue").top == ("count 6", 5)


def test_a_step_over_a_call_stops_at_a_breakpoint_inside_it():
    driver = Driver(COUNT, "count 3").start()
    (placed,) = driver.break_at(4)
    assert driver.go("over").top == ("count 0", 4)
    assert driver.event.breakpoints == (placed.id,)


def test_a_condition_that_cannot_be_tested_stops_and_says_why():
    driver = Driver(COUNT, "count 3")
    driver.break_at((5, "nope == 1"))
    assert "`nope`" in driver.start(False).event.text


@pytest.mark.parametrize(
    ("name", "calls"),
    [
        ("inc", ["inc 1", "(invert inc) 2"]),
        ("invert inc", ["(invert inc) 2"]),
        ("(invert inc)", ["(invert inc) 2"]),
        ("map", ["map inc (1 : [])", "map inc []"]),
        ("map inc", ["map inc (1 : [])", "map inc []"]),
    ],
)
def test_a_function_breakpoint_is_hit_at_each_call(name, calls):
    text = "import list.\ninc n = [suc n].\nf xs = (map inc xs, (invert inc) 2)."
    driver = Driver(text, "f [1,]")
    driver.break_at(name)
    assert [name for name, _ in hits(driver.start(False))] == calls


def test_a_function_that_is_missing_is_said_to_be():
    assert Driver(COUNT, "count 1").break_at("nope")[0].message == "There is no function `nope`."


def test_a_breakpoint_opens_the_library():
    path = library.path_of("nat")
    line = next(n for n, text in enumerate(library.source(path).splitlines(), 1) if text.startswith("add (0"))
    driver = Driver("import nat.\nf x = (x, add (x, 1)).", "f 2")
    driver.break_at(line, path=path)
    assert driver.start(False).stack == ["add (0, 1)", "add (1, 1)", "add (2, 1)", "f 2"]


def test_a_breakpoint_in_an_import_is_hit(tmp_path):
    other = (tmp_path / "other.jeo").resolve()
    other.write_text("\nswap (a, b) = (b, a).\n")
    snapshot = file_analyser(str(tmp_path / "main.jeo")).update('import "other.jeo".\nf p = swap p.')
    driver = Driver(snapshot, "(invert f) (1, 2)")
    driver.break_at(2, path=str(other))
    assert driver.start(False).top == ("(invert swap) (1, 2)", 2)
    assert [frame.position.path for frame in driver.frames()] == [str(other), None]
    assert "does not import" in driver.break_at(1, path=str(tmp_path / "third.jeo"))[0].message


@pytest.mark.parametrize("term", ["f 1", "(invert f) [1,]"])
def test_one_on_a_case_is_hit_whichever_branch_is_taken(term):
    driver = Driver("f x =\n  case x of\n  ; 0 -> []\n  ; [suc n] -> [[suc n],].", term)
    assert driver.break_at(2)[0].position.line == 1
    assert [line for _, line in hits(driver.start(False))] == [4]


def test_hits_are_counted_from_the_start_after_going_back_past_one_set_late():
    driver = Driver("f 0 = [].\nf [suc n] = n : f n.", "f 5").start().go("in", "in", "in")
    driver.break_at(("f", "", "2"))
    assert driver.go("reverse").event.reason == "entry"
    assert driver.go("continue").top[0] == "f 4"
