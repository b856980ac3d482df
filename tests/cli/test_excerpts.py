import io

from jeopardy_core.cli.console import Output
from jeopardy_core.cli.excerpts import Listing
from jeopardy_core.diagnostics import Diagnostic, Label, Span
from tests.cli.terminal import lines


def shown(text, part, related=(), hint=None, encoding="utf-8"):
    """A diagnostic at the last `part` of the text. Each related place is at the first of its text."""
    stream = io.TextIOWrapper(io.BytesIO(), encoding, "jeopardy", "\n", write_through=True)
    labels = tuple(Label(Span(0, len(each)).shifted(text.index(each)), "see here") for each in related)
    span = Span(0, len(part)).shifted(text.rindex(part))
    Listing("a.jeo", text, Output(stream)).report(Diagnostic("code", "error", "Wrong.", span, labels, hint))
    return stream.buffer.getvalue().decode(encoding)


def test_message_place_related_places_and_hint():
    assert shown("one two\n" + "\n" * 8 + "three four", "four", ["three", "two"], "Try this.") == lines(
        """
        a.jeo:10:7: error: Wrong. [code]
          10 | three four
             |       ^^^^
             | ----- see here
           1 | one two
             |     --- see here
             hint: Try this.

        """
    )


def test_a_span_of_several_lines_shows_its_first():
    assert shown("a b  \r\nc", "b  \r\nc").splitlines()[1:3] == ["  1 | a b", "    |   ^"]


def test_a_place_with_no_width_still_has_a_mark():
    assert shown("ab", "").splitlines()[1:3] == ["  1 | ab", "    |   ^"]


def test_marks_line_up_after_tabs_and_wide_and_combining_letters():
    assert shown("\t語e\u0301 語x", "語x").splitlines()[1:3] == [
        "  1 |     語e\u0301 語x",
        "    |         ^^^",
    ]


def test_marks_line_up_where_the_console_lacks_a_letter():
    assert shown("é x", "x", encoding="ascii").splitlines()[1:3] == ["  1 | \\xe9 x", "    |      ^"]


def test_of_a_long_line_only_the_part_near_the_span_is_shown():
    _, quoted, marks, _ = shown("a" * 5000 + "XYZ" + "b" * 5000, "XYZ").splitlines()
    assert quoted == f"  1 | …{'a' * 40}XYZ{'b' * 67}…"
    assert marks.index("^^^") == quoted.index("XYZ")


def test_control_characters_in_a_file_do_not_reach_the_terminal():
    assert shown("\x1b[2J\x0c\u202e x", "x").splitlines()[1] == "  1 | ?[2J ? x"
