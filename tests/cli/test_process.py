"""What only a real process shows: its streams, signals, imports and exit."""

import json
import os
import select
import signal
import subprocess
import sys

import pytest

from tests.cli.terminal import COMMAND, ENDLESS, PATIENCE, finish, on_a_terminal, save, start

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX terminals, signals or limits")
IDENTITY = "data nest = [end] [in-a nest].\nsame x = x.\nmain same."


def test_a_console_that_is_not_utf8():
    save("a.jeo", "größe x = x.")
    status, out, err = finish(start("check", "a.jeo", env={"PYTHONIOENCODING": "ascii"}))
    assert (status, err) == (0, "")
    assert "  gr\\xf6\\xdfe : 'a -> 'a  + invertible\n" in out


@pytest.mark.parametrize("arguments", [["check", "tally.jeo"], ["invert", "tally.jeo", "double"], ["--help"]])
def test_a_closed_pipe_ends_it_quietly(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    finished = finish(start(*arguments, stdout=writing))
    os.close(writing)
    assert finished == (141, "", "")


@posix_only
def test_closed_streams():
    done = subprocess.run(
        ["sh", "-c", '"$@" <&- >&-', "sh", *COMMAND, "eval", "tally.jeo"], capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")


@posix_only
def test_eval_answers_each_line_at_once_and_ctrl_c_ends_it():
    def as_from_a_shell():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    process = start(
        "eval", "--json", "--time-limit", "600", save("a.jeo", ENDLESS), preexec_fn=as_from_a_shell
    )
    process.stdin.write(b"[suc 1]\nspin 0\n")
    process.stdin.flush()
    answer = select.select([process.stdout], [], [], PATIENCE)[0] and process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert finish(process) == (130, "", "jeopardy: interrupted\n")
    assert json.loads(answer)["values"] == ["2"]


@posix_only
def test_colour_is_for_a_terminal_without_no_color():
    save("a.jeo", "f x = y.")
    assert "\x1b[1;31merror:" in on_a_terminal("check", "a.jeo")[1]
    assert "\x1b" not in on_a_terminal("check", "a.jeo", NO_COLOR="1")[1]
    assert "\x1b" not in on_a_terminal("check", "--json", "a.jeo")[1]
    assert "\x1b" not in finish(start("check", "a.jeo")).out


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("1 : " * 200_000 + "[]", None),
        ("[in-a " * 200_000 + "[end]" + "]" * 200_000, None),
        ("[suc " * 14_000 + "[zero]" + "]" * 14_000, "14000"),
    ],
    ids=["long", "deep", "peano"],
)
def test_a_huge_value_is_read_and_printed_and_the_process_ends_well(value, expected):
    process = start("run", "--time-limit", "100", save("a.jeo", IDENTITY), "-")
    status, out, err = finish(process, value.encode())
    assert (status, err, out.strip() == (expected or value)) == (0, "", True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_300000_parentheses_are_refused_under_a_memory_cap():
    def cap():
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (500 << 20, 500 << 20))

    finished = finish(start("check", "--json", save("a.jeo", "f x = " + "(" * 300_000), preexec_fn=cap))
    (report,) = finished.json[0]["files"]
    assert (finished.status, [each["code"] for each in report["diagnostics"]]) == (1, ["too-large"])


def test_check_loads_neither_the_server_nor_what_it_does_not_need():
    imports = finish(start("check", "tally.jeo", env={"PYTHONPROFILEIMPORTTIME": "1"})).err
    assert "jeopardy_core.analysis.judge" in imports
    for module in (
        "pygls",
        "lsprotocol",
        "jeopardy_server",
        "jeopardy_core.inversion",
        "runtime.compiler",
        "syntax.recovery",
    ):
        assert module not in imports
