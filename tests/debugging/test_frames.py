"""What a frame shows, and terms that are evaluated in it."""

import pytest

from tests.debugging.stops import answer, frame_in, hurry, session_of, shown

PROGRAM = """
import list (map, length).
import nat (add, less).
import bool.
data colour = [red] [green].
origin = (0, 0).
inc n = [suc n].
spin n = spin [suc n].
double 0       = 0.
double [suc n] = [suc [suc (double n)]].
twice x =
  let x = inc x in
  let x = double x in
  x.
aside x = (let x = inc x in x, double x).
both (a, b) = (a, add (a, b)).
same x = x.
relay y = same (y, y).
sort (_kept, _, y) = case inc y of 1 -> (_kept, 0) ; [suc k] -> (_kept, k).
main inc.
"""


def test_a_return_has_the_variables_the_argument_and_the_result():
    frame = frame_in(PROGRAM, 'sort ("a", 7, 3)', "sort", "over", "over")
    assert frame.name == 'sort ("a", 7, 3) = ("a", 3)'
    assert [(each.name, each.text, each.type) for each in frame.scopes()[0].items] == [
        ("_kept", '"a"', "list char"),
        ("y", "3", "nat"),
        ("k", "3", "nat"),
        ("argument", '("a", 7, 3)', "(list char, nat, nat)"),
        ("result", '("a", 3)', "(list char, nat)"),
    ]
    assert shown(frame, 1) == {"inc y": "4"}


def test_a_backward_call_reads_in_its_own_direction():
    frame = frame_in(PROGRAM, "(invert double) 4", "double", "over")
    assert frame.name == "(invert double) 4 = 2"
    assert shown(frame) == {"n": "1", "argument": "4", "result": "2"}
    assert shown(frame, 1) == {"double n": "2"}


def test_what_a_backward_call_is_given():
    frame = frame_in(PROGRAM, "(invert both) (1, 3)", "add")
    assert (shown(frame)["given"], shown(frame)["argument"]) == ("(1, _)", "3")
    assert answer(frame, "same given") == "! `given` is not fully known here: it is `(1, _)`."


def test_a_variable_that_a_failing_call_never_finds():
    frame = frame_in(PROGRAM, "(invert double) 5", "double")
    assert shown(frame) == {"n": "_", "argument": "5"}
    assert answer(frame, "n") == "_"
    assert answer(frame, "inc n") == "! `n` is not fully known here: it is `_`."
    assert answer(frame, "inc argument") == "6"


@pytest.mark.parametrize(
    ("term", "expected"), [("twice 1", ["1", "2"]), ("aside 1", ["1", "1"]), ("(invert twice) 4", ["4", "1"])]
)
def test_a_name_means_the_variable_that_is_meant_at_the_call(term, expected):
    session, found = session_of(PROGRAM, term), []
    session.start(True)
    for _ in range(5):
        session.move(1, "in")
        frames = session.frames(1, 0, None)
        if len(frames) == 2 and "=" not in frames[0].name:
            found.append(shown(frames[1])["x"])
            assert answer(frames[1], "same x") == found[-1]
            session.move(1, "out")
            if len(found) == 2:
                break
    assert found == expected


def test_inline_values_stand_at_their_binders():
    frame = frame_in(PROGRAM, "twice 1", "twice", "over")
    assert [(each.line, each.column, each.text) for each in frame.inline()] == [
        (9, 6, "x = 1"),
        (10, 6, "x = 2"),
        (11, 6, "x = 4"),
        (12, 3, "result = 4"),
    ]


def test_the_next_call_is_shown_with_its_argument():
    frame = frame_in(PROGRAM, "twice 1", "twice", "in", "out")
    assert shown(frame, 1) == {"inc x": "2", "double x (not returned yet)": "double 2"}


def test_the_programs_own_names_keep_their_meaning():
    frame = frame_in("argument = 9. f result = (result, argument).", "f 1", "f", "over")
    assert shown(frame) == {"result": "1", "argument'": "1", "result'": "(1, 9)"}
    assert answer(frame, "(argument, argument', result, result')") == "(9, 1, 1, 1, 9)"


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("add (y, 2)", "5"),
        ("(_kept, origin)", '("a", 0, 0)'),
        ("length _kept", "1"),
        ("let y = inc y in y", "4"),
        ("(invert inc) y", "2"),
        ("let (a, 1) = (invert add) y in a", "2"),
        ("map inc [y, y]", "4 : 4 : []"),
        ("origin", "(0, 0)"),
        ("double", "double : nat -> nat"),
        ("y > 2 && _kept != []", "[true]"),
        ("k", "! `k` is not bound at this point."),
        ("inc k", "! `k` is not bound at this point."),
        ("result", "! There is no `result` until the call returns."),
        ("not y", "! Expected `bool` as the argument of `not`, but `y` has type `nat`."),
        ("(invert double) y", "! no answer: no branch of `double` gives `1` (line 8)"),
        ("(invert add) 1", "! ambiguous: `(0, 1)` or `(1, 0)`"),
        ("(y, _)", "! ambiguous: `(3, _)`, where each `_` may be anything"),
        ("todo", "! the run comes to the `todo` in the term"),
        ("", "! Expected a term."),
    ],
)
def test_a_term_in_a_frame(term, expected):
    assert answer(frame_in(PROGRAM, 'sort ("a", 7, 3)', "sort"), term) == expected


def test_an_endless_term_is_stopped_and_the_run_goes_on():
    session = session_of(PROGRAM, "inc 1")
    session.start(True)
    hurry(session)
    (frame,) = session.frames(1, 0, 1)
    assert answer(frame, "spin n").startswith("! limit: time ran out")
    assert session.move(1, "continue").result.values == ("2",)


def test_a_polymorphic_variable_has_the_type_of_each_call():
    session = session_of(PROGRAM, "(relay 1, relay [red])")
    session.start(True)
    found = []
    while len(found) < 2:
        frame = session.frames(1, 0, 1)[0]
        if frame.name.startswith("same") and "=" not in frame.name:
            found.append((frame.scopes()[0].items[0].type, answer(frame, "add x")))
        session.move(1, "in")
    assert found == [
        ("(nat, nat)", "2"),
        (
            "(colour, colour)",
            "! Expected `(nat, nat)` as the argument of `add`, but `x` has type `(colour, colour)`.",
        ),
    ]


def test_a_type_that_no_caller_chooses_is_told_by_the_value():
    assert answer(frame_in(PROGRAM, "same []", "same"), "map not x") == "[]"
    frame = frame_in(PROGRAM, "let _any = same _ in 0", "same")
    assert answer(frame, "not x") == "! Expected `bool`, but `x` is `0`."


def test_an_instance_has_its_function_and_the_programs_names():
    frame = frame_in(PROGRAM, "map (invert inc) [1, 2]", "map")
    assert shown(frame)["f"] == "(invert inc)"
    terms = ["f x", "(invert f) x", "map f xs", "reverse argument", "double x", "same [red]"]
    assert [answer(frame, each) for each in terms] == ["0", "2", "1 : []", "2 : 1 : []", "2", "[red]"]


def test_an_imported_frame_has_its_own_files_names():
    files = {"lib.jeo": "data bit = [o] [i]. step n = [suc n]. base = [i]. walk n = (step n, base)."}
    source = 'import "lib.jeo" (walk). step n = n. base = 7. main step.'
    frame = frame_in(source, "walk 1", "walk", files=files)
    assert answer(frame, "(step n, base, [o])") == "(2, [i], [o])"


def test_the_term_of_a_part_evaluates_to_it():
    frame = frame_in(PROGRAM, 'same (1, [[red], [green]], "a")', "same")
    parts = frame.scopes()[0].items[:1]
    for part in parts:
        parts += part.children(0, None)
    assert len(parts) == 6
    assert [answer(frame, each.term) for each in parts] == [each.text for each in parts]


def test_the_reversible_semantics_holds_in_a_term():
    source = "down 0 = 0. down [suc n] = n. spin n = spin n. keep n = n. main keep."
    session = session_of(source, "keep 2", semantics="reversible")
    session.start(True)
    (frame,) = session.frames(1, 0, 1)
    assert answer(frame, "(down n, n)") == "(1, 2)"
    assert answer(frame, "down (down n)").startswith("! no answer")
    hurry(session)
    assert answer(frame, "spin n").startswith("! limit")
