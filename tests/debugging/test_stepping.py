"""Where each move stops, in both directions and under both semantics."""

import pytest

from tests.debugging.driving import Driver

BOTH_SEMANTICS = pytest.mark.parametrize("semantics", ["invertible", "reversible"])

MIRROR = """\
data tree = [leaf] [node tree tree].
mirror [leaf] = [leaf].
mirror [node l r] =
  let a = mirror l in
  let b = mirror r in
  [node b a].
"""
FORK = "[node [leaf] [node [leaf] [leaf]]]"

FLIPS = """\
data bit = [o] [i].
flip [o] = [i].
flip [i] = [o].
flips [] = [].
flips (x : xs) = flip x : flips xs.
"""


@BOTH_SEMANTICS
def test_each_call_stops_at_its_branch_and_at_its_return(semantics):
    assert Driver(FLIPS, "flips [[o],]", semantics).start().tops("in") == [
        ("flips ([o] : [])", 5),
        ("flip [o]", 2),
        ("flip [o] = [i]", 2),
        ("flips []", 4),
        ("flips [] = []", 4),
        ("flips ([o] : []) = [i] : []", 5),
    ]


@BOTH_SEMANTICS
def test_a_backward_run_undoes_the_last_call_first(semantics):
    driver = Driver(MIRROR, f"(invert mirror) {FORK}", semantics).start()
    assert driver.variables["l"] == "[node [leaf] [leaf]]"
    assert "a" in driver.variables
    driver.go("in")
    assert driver.stack == ["(invert mirror) [leaf]", f"(invert mirror) {FORK}"]
    assert driver.frames()[1].position.line + 1 == 5
    assert driver.go("out").top == (f"(invert mirror) {FORK}", 4)
    assert driver.go("over").variables["result"] == "[node [node [leaf] [leaf]] [leaf]]"


@BOTH_SEMANTICS
def test_over_goes_to_the_return_and_then_to_the_callers_next_call(semantics):
    driver = Driver(MIRROR, f"mirror {FORK}", semantics).start().go("in", "over")
    assert driver.top == ("mirror [leaf] = [leaf]", 2)
    assert driver.go("over").top == (f"mirror {FORK}", 5)
    assert (driver.variables["a"], "b" in driver.variables) == ("[leaf]", False)
    assert driver.go("over").top[1] == 6
    assert driver.go("over").event.text == "[node [node [leaf] [leaf]] [leaf]]"


def test_a_case_is_one_stop_with_its_clause_unless_a_call_comes_between():
    branches = "\n  ; [o] -> 0\n  ; [i] -> 1.\n"
    text = f"{FLIPS}f x =\n  case x of{branches}g x =\n  case flip x of{branches}"
    assert [line for _, line in Driver(text, "f [i]").start().tops("in")] == [9, 9]
    assert [line for _, line in Driver(text, "g [i]").start().tops("in")] == [10, 3, 3, 12, 12]


def test_the_calls_of_a_term_are_stepped_through_in_turn():
    driver = Driver(FLIPS, "flip (flip [o])").start()
    assert [name for name, _ in driver.tops("over")] == [
        "flip [o]",
        "flip [o] = [i]",
        "flip [i]",
        "flip [i] = [o]",
    ]
    assert Driver(FLIPS, "flip (flip [o])").start().go("out").stack == ["flip [i]"]


def test_a_term_with_no_call_just_ends():
    assert Driver(FLIPS, "[[o], [i]]").start().event.text == "[o] : [i] : []"


@pytest.mark.parametrize("callee", ["add", "plus"])
def test_a_library_call_and_arithmetic_are_one_step_until_stepped_into(callee):
    text = (
        "import nat.\nplus (0, n) = n.\nplus ([suc m], n) = [suc (plus (m, n))].\n"
        f"f (x : xs) = {callee} (x, 1) : xs."
    )
    driver = Driver(text, "f [1000000000000,]").start().go("in")
    assert driver.stack == ["f (1000000000000 : [])"]
    assert driver.go("over").variables["result"] == "1000000000001 : []"
    driver.go("reverse", "in", "in", "in")
    assert driver.stack[:2] == [f"{callee} (999999999999, 1)", f"{callee} (1000000000000, 1)"]
    assert driver.frames(1)[0].position.is_library == (callee == "add")


def test_a_step_back_passes_a_library_call_too():
    driver = Driver("import list.\nf xs =\n  let ys = reverse xs in\n  (ys, 0).", "f [1, 2]")
    driver.break_at(4)
    assert driver.start(False).go("back").top == ("f (1 : 2 : [])", 3)


def test_a_loop_and_a_parser_are_shown_as_they_are_written():
    text = 'import list.\nimport text.\nrow xs = join (",", map decimal xs).\nback xs = reverse xs.'
    for term, names in [
        ('(invert row) "1,23"', {"row", "join", "map decimal", "decimal", "append", "div-mod", "add"}),
        ("(invert back) [1, 2]", {"back", "reverse", "reverse-onto"}),
    ]:
        driver, seen = Driver(text, term).start(), set()
        while driver.is_stopped:
            seen.add(driver.frames(1)[0]._function.name)
            driver.go("in")
        assert driver.event.result.outcome == "value"
        assert names <= seen <= names | {"less", "sub"}


def test_a_backward_call_shows_what_it_is_given():
    text = "import nat.\nstretch (a, b) = (a, add (a, b))."
    driver = Driver(text, "(invert stretch) (2, 5)").start().go("in", "in")
    assert driver.top[0] == "(invert add) 5"
    assert driver.variables["given"] == "(2, _)"


def test_a_run_with_a_given_part_is_debugged():
    text = "import nat.\nfinish (start, length) = add (start, length)."
    driver = Driver(text, "(invert finish) 10", given="4").start()
    assert (driver.variables["start"], driver.variables["length"]) == ("4", "6")
    assert driver.go("continue").event.text == "(4, 6)"


@BOTH_SEMANTICS
def test_going_back_from_the_start_stays_there(semantics):
    driver = Driver(FLIPS, "flips [[o],]", semantics).start()
    first = driver.seen()
    assert (driver.go("back").event.reason, driver.seen()) == ("entry", first)
    assert (driver.go("in", "in", "reverse").event.reason, driver.seen()) == ("entry", first)


def test_a_deep_stack_is_paged():
    text = "count 0 = [].\ncount [suc n] = n : count n."
    driver = Driver(text, "count 20000")
    driver.break_at(1)
    driver.start(False)
    assert driver.session.depth(1) == 20_001
    assert [frame.name for frame in driver.session.frames(1, 19_999, 20)] == ["count 19999", "count 20000"]
