"""Whatever a run is doing, the client can pause it, stop it, or die."""

import json
import sys

import pytest

from jeopardy_core.framing import framed, next_body
from tests.cli.terminal import PATIENCE, start

ENDLESS = {"term": "spin (0, 0)", "timeLimit": 10 * PATIENCE}


def test_it_can_be_paused_given_a_breakpoint_and_stopped(client, program):
    client.launch(program, **ENDLESS)
    client.ask("configurationDone")
    assert len(client.ask("threads")["threads"]) == 1
    assert client.response(client.send("stackTrace", {"threadId": 1}))["message"] == "notStopped"
    client.ask("pause", threadId=1)
    assert client.halt()["reason"] == "pause"
    assert client.top()["name"].startswith("spin")

    client.ask("pause", threadId=1)  # It must not be kept for the next move.
    client.ask("continue", threadId=1)
    client.set_lines(program, 15)
    assert client.halt()["reason"] == "breakpoint"

    client.set_lines(program)
    client.send("continue", {"threadId": 1})
    client.send("pause", {"threadId": 1})
    assert client.halt()["reason"] == "pause"

    client.ask("continue", threadId=1)
    client.ask("terminate")
    client.event("terminated")
    assert "was stopped" in client.console
    client.ask("disconnect")
    assert client.wait() == 0


def test_a_limit_stops_it(client, program):
    client.launch(program, ENDLESS["term"], timeLimit=0.1)
    assert "time ran out" in client.begin()["text"]
    assert client.finish() == 1


def test_disconnecting_does_not_wait_for_an_endless_watch(client, program):
    client.enter(program, **ENDLESS)
    client.send("evaluate", {"expression": ENDLESS["term"], "frameId": client.top()["id"]})
    client.ask("disconnect")
    assert client.wait() == 0


@pytest.mark.parametrize("lost", ["stdin", "stdout"])
def test_it_ends_when_a_killed_editor_lets_go_of_either_pipe(program, lost):
    if lost == "stdout" and sys.platform != "linux":
        pytest.skip("elsewhere only a write may find that a pipe is broken")
    with start("debug") as adapter:
        try:
            launch = {"program": str(program), "noDebug": True, **ENDLESS}
            request = {"seq": 1, "type": "request", "command": "launch", "arguments": launch}
            adapter.stdin.write(framed(json.dumps(request).encode()))
            adapter.stdin.flush()
            assert json.loads(next_body(adapter.stdout))["success"]
            assert json.loads(next_body(adapter.stdout))["event"] == "thread"
            getattr(adapter, lost).close()
            assert adapter.wait(PATIENCE) == 0
            assert adapter.stderr.read() == b""
        finally:
            adapter.kill()
