"""One fault costs one message, in the right place, and the rest of the program goes on working."""

import pytest

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.syntax.source import LineIndex
from jeopardy_core.syntax.tokens import tokenize
from tests.support import analyse, check, edited
from tests.syntax.reading import PROGRAM, errors, outlines

BEFORE, AFTER = "before n = [suc n].\n", "\nafter (a, b) = (before b, a).\n"

# ‹› encloses the message's span. The last column is the text after the fix, if there is one.
FAULTS = [
    ("f x = x‹›  -- remark", "Expected `.` to end the declaration.", "f x = x.  -- remark"),
    ("data t = [a] [b]‹›", "Expected `.` to end the declaration.", "data t = [a] [b]."),
    ("main before‹›", "Expected `.` to end the declaration.", "main before."),
    ("f (a, b‹› = (b, a).", "Expected `)` to close the `(`.", "f (a, b) = (b, a)."),
    ("f x = ([suc x‹›, 0).", "Expected `]` to close the `[`.", "f x = ([suc x], 0)."),
    ("f x = (0, [suc x‹›", "Expected `]` to close the `[`.", "f x = (0, [suc x])."),
    ("f x‹› [suc x].", "Expected `=` before `[`.", "f x = [suc x]."),
    ("f (a‹› b) = (a, b).", "Expected `,` before `b`.", "f (a, b) = (a, b)."),
    ("f x = case x‹› ; y -> y.", "Expected `of` before `;`.", "f x = case x of ; y -> y."),
    ("f x = case x of 0‹› 1.", "Expected `->` after the branch's pattern.", "f x = case x of 0 -> 1."),
    (
        "f x = case x of\n  ; 0 -> 1‹›\n  [suc n] -> n.",
        "Expected `;` before the next branch.",
        "f x = case x of\n  ; 0 -> 1\n  ; [suc n] -> n.",
    ),
    (
        "f x =\n  let y = before x‹›\n  (y, 0).",
        "Expected `in` after the value of the `let`.",
        "f x =\n  let y = before x in\n  (y, 0).",
    ),
    ("two = 2‹›", "Expected `.` to end the declaration.", "two = 2."),
    ("two = [1, 2‹›.", "Expected `]` to close the `[`.", "two = [1, 2]."),
    ("two = [1, 2‹› 3].", "Expected `,` before `3`.", "two = [1, 2, 3]."),
    ("on f []‹› [].", "Expected `=` before `[`.", "on f [] = []."),
    ('f x = ‹"open.›', 'This text has no closing `"`.', None),
    ("f x = ‹'a›.", "This character has no closing `'`.", None),
    ("f x =‹›", "Expected a term after `=`.", None),
    ("f x = (x,‹› ).", "Expected a term after `,`.", None),
    ("f x = (invert before)‹›.", "Expected an argument after `)`.", None),
    ("f (x : nat) :‹› = x.", "Expected a type after `:`.", None),
    ("main‹›.", "Expected a function's name after `main`.", None),
    ("‹›(a, b) = (b, a).", "Expected the function's name before `(`.", None),
    ("f x = x ‹?›.", "Unexpected `?`: expected `.`.", "f x = x ."),
    ("f x = (x, 0)‹)›.", "Unexpected `)`: it has no `(` before it.", "f x = (x, 0)."),
    ("f x = [suc x‹)›.", "Expected `]`, found `)`.", "f x = [suc x]."),
    ("f x = x‹;›", "Expected `.`, found `;`.", "f x = x."),
    ("f x = x.‹.›", "Unexpected `.`: no declaration comes before it.", "f x = x."),
    ("f x = ‹csae› x of y -> y.", "Expected `case`, found `csae`.", "f x = case x of y -> y."),
    ("‹Data› t = [a] [b].", "Expected `data`, found `Data`.", "data t = [a] [b]."),
    ("f x = case x of 0 ‹=› 1.", "Expected `->`, found `=`.", "f x = case x of 0 -> 1."),
    ("f (x, ‹in›) = x.", "Expected a pattern, found the keyword `in`.", None),
    (
        "f x = case x of\n  ; 0 -> 1‹.›\n  ; n -> n.",
        "Unexpected `.`: the declaration goes on after it.",
        "f x = case x of\n  ; 0 -> 1\n  ; n -> n.",
    ),
]


@pytest.mark.parametrize(("source", "message", "fixed"), FAULTS, ids=[fault[0] for fault in FAULTS])
def test_one_fault_one_message(source, message, fixed):
    marked = BEFORE + source + AFTER
    text = marked.replace("‹", "").replace("›", "")
    snapshot = Analyser().update(text)
    (error,) = [each for each in snapshot.diagnostics if each.severity == "error"]
    assert (error.code, error.message) == ("syntax-error", message)
    assert error.span == (marked.index("‹"), marked.index("›") - 1)
    assert [edited(text, fix.edits) for fix in error.fixes] == ([BEFORE + fixed + AFTER] if fixed else [])
    assert snapshot.functions["after"].type == "('a, nat) -> (nat, 'a)"
    assert not snapshot.functions["after"].broken


def test_an_unclosed_bracket_points_at_its_opening():
    text = "f x = (0, (x, 1)."
    ((label,),) = [error.related for error in errors(text)]
    assert (label.span, label.message) == ((6, 7), "opened here")


@pytest.mark.parametrize("after", ["", "\nf x = x.", "\nmain f.", "\nimport nat."])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("import", "Import"),
        ("import li", "Import(li)"),
        ('import "lib/', "Import"),
        ("import list (", "Import(list)"),
        ("import list (ma", "Import(list ma)"),
    ],
)
def test_a_half_typed_import_is_an_import(text, expected, after):
    assert (outlines(text + after), len(errors(text + after))) == ([expected, *outlines(after)], 1)


def test_a_half_typed_branch_leaves_the_others_checked():
    check(
        """
        f n =
          case n of
          ; 0 -> ?
                 ^ syntax-error
          ; 1 -> 1
          ; [suc k] -> [suk k].
                        ^^^ unknown-constructor
        """
    )


def test_each_broken_branch_has_its_own_message():
    text = "f n = case n of\n  ; 0 ->\n  ; 1 -> (1\n  ; 2 -> 2\n  ; -> 3."
    assert [(LineIndex(text).position(error.span.start)[0], error.message) for error in errors(text)] == [
        (1, "Expected a term after `->`."),
        (2, "Expected `)` to close the `(`."),
        (4, "Expected a pattern after `;`."),
    ]
    assert outlines(text) == [
        "Clause(f n Case(n Branch(0 Hole) Branch(1 Parentheses(1)) Branch(2 2) Branch(Hole 3)))"
    ]


def test_a_broken_declaration_keeps_its_name():
    snapshot = analyse("data t = [a] [b\nodd x = ? ? ?\nuse [a] = odd [b].\nuse [b] = [a].")
    assert [diagnostic.code for diagnostic in snapshot.diagnostics] == ["syntax-error"] * 2


def test_a_missing_dot_keeps_the_function_its_type():
    assert (
        analyse("flip (a, b) = (b, [suc a])\nmain flip.").functions["flip"].type == "(nat, 'a) -> ('a, nat)"
    )


def slips(word):
    """The program with each token left out in turn or, given a word, with that before each token."""
    tokens = tokenize(PROGRAM)
    for start, end in zip(tokens.starts, tokens.ends, strict=True):
        if word is None:
            yield start, PROGRAM[:start] + " " + PROGRAM[end:]
        else:
            yield start, PROGRAM[:start] + " " * (PROGRAM[start - 1] != "\n") + word + " " + PROGRAM[start:]


@pytest.mark.parametrize("word", [None, *")];=.", "x", "'a", '"', "case", "of", "let", "in", "data", "main"])
def test_any_one_slip_is_at_most_one_syntax_error(word):
    analyser = Analyser()
    for place, text in slips(word):
        found = [each for each in analyser.update(text).diagnostics if each.code == "syntax-error"]
        assert len(found) <= 1, (text[max(place - 40, 0) : place + 40], found)


@pytest.mark.parametrize("word", [*"([,:?0", "->"])
def test_a_stray_token_costs_nothing_besides_its_syntax_error(word):
    analyser, reported = Analyser(), 0
    for place, text in slips(word):
        found = [each for each in analyser.update(text).diagnostics if each.severity in ("error", "warning")]
        if any(each.code == "syntax-error" for each in found):
            reported += 1
            assert len(found) == 1, (text[max(place - 40, 0) : place + 40], found)
    assert reported > 200


def test_a_token_left_out_is_reported_within_a_line_of_it():
    analyser, reported = Analyser(), 0
    for place, text in slips(None):
        lines = LineIndex(text)
        for error in analyser.update(text).diagnostics:
            if error.code == "syntax-error":
                reported += 1
                assert abs(lines.position(error.span.start)[0] - lines.position(place)[0]) <= 1
    assert reported > 200
