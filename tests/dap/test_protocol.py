"""The order of requests, and requests that are wrong."""

import os
from types import SimpleNamespace

import pytest

from jeopardy_core.framing import framed
from tests.cli.terminal import jeopardy


def test_breakpoints_and_configuration_may_come_before_launch(client, program):
    client.ask("initialize", adapterID="jeopardy")
    client.event("initialized")
    (pending,) = client.set_lines(program, 1)
    assert (pending["verified"], pending["reason"]) == (False, "pending")
    client.ask("configurationDone")
    client.ask("launch", program=str(program), term="twice 2")
    assert client.event("breakpoint")["breakpoint"] == {"id": pending["id"], "verified": True, "line": 1}
    assert client.halt()["hitBreakpointIds"] == [pending["id"]]


def test_a_client_need_wait_for_nothing(client, program):
    client.send("initialize", {"adapterID": "jeopardy"})
    client.send("launch", {"program": str(program), "term": "twice 2"})
    placing = client.send("setBreakpoints", {"source": {"path": str(program)}, "lines": [1]})
    client.send("configurationDone")
    assert client.response(placing)["body"]["breakpoints"][0]["verified"]
    assert client.halt()["reason"] == "breakpoint"
    assert [it["seq"] for it in client.received] == list(range(1, len(client.received) + 1))


def test_without_debugging_neither_a_failure_nor_an_error_elsewhere_stops_the_run(client, program):
    program.write_text("broken n = m.\r" + program.read_text())
    client.launch(program, "(invert twice) 3", noDebug=True, stopOnEntry=True)
    assert client.exit_code() == 1
    assert "error on line 1, which this run does not reach" in client.console
    assert "no answer" in client.console.lower()


def test_wrong_requests_are_refused_and_the_session_goes_on(client, program):
    assert "launched" in client.refusal("stackTrace", threadId=1)
    client.enter(program, "tag 2")
    stale = client.top()["id"]
    scope = client.ask("scopes", frameId=stale)["scopes"][0]["variablesReference"]
    client.move("stepIn")
    client.variables()
    for command, arguments, expected in [
        ("scopes", {"frameId": stale}, f"no frame {stale} "),
        ("variables", {"variablesReference": scope}, f"no variable {scope} "),
        ("scopes", {}, "`frameId` is missing"),
        ("next", {"threadId": 9}, "no thread 9"),
        ("next", {"threadId": True}, "`threadId` must be a whole number"),
        ("stackTrace", {"threadId": 1, "startFrame": -1}, "`startFrame` must not be negative"),
        ("setBreakpoints", {"source": "main.jeo"}, "`source` must be an object"),
        ("setBreakpoints", {"source": {"path": "a\0"}}, "No file can have the path"),
        ("setFunctionBreakpoints", {"breakpoints": ["tag"]}, "must be an array of objects"),
        ("evaluate", {"expression": "nothing"}, "`nothing`"),
        ("exceptionInfo", {"threadId": 1}, "has not stopped at a failure"),
        ("source", {"sourceReference": 99}, "no part of this run"),
        ("launch", {"program": str(program), "term": "0"}, "has had its `launch`"),
        ("initialize", {}, "must come once"),
        ("goto", {}, "no request `goto`"),
    ]:
        assert expected in client.refusal(command, **arguments)
    assert client.response(client.send("threads", []))["message"] == "`arguments` must be an object."

    for body in (b"{", b"\xff", b"[]", b'{"command": "threads"}', b"[" * 100_000):
        client.write(framed(body))
        assert "was ignored" in client.event("output")["output"]
    client.write(b"Content-Length: many\r\n\r\nnoise\n")
    assert client.finish() == 0
    assert "has ended" in client.refusal("next", threadId=1)
    client.ask("disconnect")
    assert client.wait() == 0


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"texts": {"untitled:1": "f n = n.\ng n = m.\n"}, "program": "untitled:1", "term": "g 1"}, "`m`"),
        ({"program": "absent.jeo"}, "absent.jeo: no such file"),
        pytest.param(
            {"program": "/dev/stdin"},
            "not a regular file",
            marks=pytest.mark.skipif(os.name != "posix", reason="only POSIX has the file"),
        ),
        ({"term": "thrice 1"}, "`thrice`"),
        ({"term": None}, "no `term`"),
        ({"timeLimit": 0}, "`timeLimit` must be a number above 0"),
    ],
)
def test_a_launch_that_fails_says_why_and_ends(client, program, arguments, expected):
    client.ask("initialize", adapterID="jeopardy")
    response = client.response(
        client.send("launch", {"program": str(program), "term": "twice 1"} | arguments)
    )
    assert not response["success"] and expected in response["message"]
    assert response["body"]["error"]["showUser"]
    client.event("terminated")
    client.ask("disconnect")
    assert client.wait() == 0


def test_started_by_hand_it_says_what_it_is_for():
    keyboard = SimpleNamespace(isatty=lambda: True)
    for done in (jeopardy("debug", stdin=keyboard), jeopardy("debug", "a.jeo", "f 1")):
        assert done.status == 2 and "an editor" in done.err
