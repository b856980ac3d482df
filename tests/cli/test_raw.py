"""`run --raw-input` and `--raw-output`."""

import pytest

from tests.cli.terminal import finish, jeopardy, save, start

TEXT = '\ufeffa "b"\r\n\\ é\0😀 -- c\r\n'


@pytest.fixture(autouse=True)
def program(folder):
    save(
        "a.jeo",
        """
        same x = x.
        shout s = '!' : s.
        numbers (ns : list nat) : list nat = ns.
        main same.
        """,
    )


@pytest.mark.parametrize("text", [TEXT, "", "\n", "-"])
@pytest.mark.parametrize("semantics", ["invertible", "reversible"])
def test_a_text_comes_back_byte_for_byte(text, semantics):
    common = ("--semantics", semantics, "a.jeo", "-")
    assert jeopardy("run", "--raw-input", "--raw-output", *common, stdin=text) == (0, text, "")
    printed = jeopardy("run", "--raw-input", *common, stdin=text).out
    assert jeopardy("run", "--raw-output", *common, stdin=printed) == (0, text, "")


def test_a_pipe_is_utf8_whatever_the_console_is():
    process = start("run", "--raw-input", "--raw-output", "a.jeo", "-", env={"PYTHONIOENCODING": "ascii"})
    assert finish(process, TEXT.encode()) == (0, TEXT, "")


def test_a_literal_escapes_what_the_console_lacks():
    process = start("run", "a.jeo", "-", env={"PYTHONIOENCODING": "ascii"})
    assert finish(process, "(\"é…\", '✓')".encode()).out.strip() == r"""("\u{E9}\u{2026}", '\u{2713}')"""


def test_an_operand_is_taken_as_it_is():
    assert jeopardy("run", "--raw-input", "-b", "-f", "shout", "a.jeo", '!"\\n').out == '"\\"\\\\n"\n'


@pytest.mark.parametrize(("operand", "origin"), [("-", "standard input"), ("caf\udce9", "VALUE")])
def test_input_that_is_not_utf8(operand, origin):
    complaint = f"jeopardy: --raw-input takes UTF-8, but {origin} is something else at byte 4\n"
    assert jeopardy("run", "--raw-input", "a.jeo", operand, stdin=b"caf\xe9") == (2, "", complaint)


@pytest.mark.parametrize("text", ["12", ""])
def test_a_function_that_takes_no_text(text):
    complaint = "error: The input is a text, but the function takes `list nat`.\n"
    assert jeopardy("run", "--raw-input", "-f", "numbers", "a.jeo", text) == (1, "", complaint)


@pytest.mark.parametrize(
    ("function", "value"),
    [("numbers", "[]"), ("same", "'a'"), ("same", '("a", 1)'), ("same", "[char 55296] : []")],
)
def test_a_result_that_is_no_text_prints_as_usual(function, value):
    assert jeopardy("run", "--raw-output", "-f", function, "a.jeo", value) == (0, value + "\n", "")


def test_nothing_but_the_text_goes_down_the_pipe():
    command = ("run", "--raw-output", "--trace", "-b", "-f", "shout", "a.jeo")
    status, out, err = jeopardy(*command, '"(a:"')
    assert (status, out) == (1, "")
    assert "no answer: " in err
    assert jeopardy(*command, '"!)a:"') == (0, ")a:", '(invert shout) "!)a:" = ")a:"  line 2\n')


def test_json_goes_with_raw_input_only():
    assert jeopardy("run", "--json", "--raw-input", "a.jeo", "é").json[0]["values"] == ['"é"']
    assert jeopardy("run", "--json", "--raw-output", "a.jeo", "1").status == 2
