"""A minimal editor that drives `jeopardy debug` over stdio. Times are in seconds."""

import json
import subprocess
from pathlib import Path
from time import perf_counter
from typing import Any, Self

from benchmarks import processes

PAGE = 20
"""As many frames as VS Code asks for at a time."""


class Debugger:
    def __init__(self, program: Path, term: str) -> None:
        """It is stopped on entry, and has shown that stop."""
        spawned, pipe = perf_counter(), subprocess.PIPE
        command = [*processes.METER, *processes.COMMAND, "debug"]
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe)
        self._sent = self._thread = 0
        self._unread: list[Any] = []
        self.top = ""
        """The name of the innermost frame."""
        self.request("initialize", adapterID="jeopardy", supportsVariablePaging=True)
        launch = self._send("launch", {"program": str(program), "term": term, "stopOnEntry": True})
        self._take(event="initialized")
        self.request("configurationDone")
        self._reply(launch)
        self._show_stop()
        self.stopped_in = perf_counter() - spawned

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._process.returncode is None:
            self._process.communicate()

    def move(self, command: str) -> float:
        """The time until the next stop has been shown."""
        start = perf_counter()
        self.request(command, threadId=self._thread)
        self._show_stop()
        return perf_counter() - start

    def run_to(self, function: str) -> float:
        """By a breakpoint, which is then taken away."""
        self.request("setFunctionBreakpoints", breakpoints=[{"name": function}])
        seconds = self.move("continue")
        self.request("setFunctionBreakpoints", breakpoints=[])
        if function not in self.top:
            raise processes.WrongResult(f"the run stopped in {self.top}, not in {function}")
        return seconds

    def show_frames(self, start: int) -> list[str]:
        """The names of a page of the stack. Like an editor, it asks for the variables of the first."""
        frames = self.request("stackTrace", threadId=self._thread, startFrame=start, levels=PAGE)[
            "stackFrames"
        ]
        for scope in self.request("scopes", frameId=frames[0]["id"])["scopes"]:
            if not scope["expensive"]:
                self.request("variables", variablesReference=scope["variablesReference"])
        return [frame["name"] for frame in frames]

    def finish(self) -> processes.Cost:
        self._send("disconnect", {})
        return processes.reading(self._process.communicate()[1])

    def request(self, command: str, **arguments: object) -> Any:
        return self._reply(self._send(command, arguments))

    def _show_stop(self) -> None:
        self._thread = self._take(event="stopped")["body"]["threadId"]
        self.request("threads")
        self.top = self.show_frames(0)[0]

    def _send(self, command: str, arguments: object) -> int:
        assert self._process.stdin
        self._sent += 1
        message = {"seq": self._sent, "type": "request", "command": command, "arguments": arguments}
        body = json.dumps(message).encode()
        self._process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self._process.stdin.flush()
        return self._sent

    def _reply(self, number: int) -> Any:
        return self._take(request_seq=number).get("body")

    def _take(self, **fields: object) -> Any:
        """The first message with these fields, which may have come while another was awaited."""
        while not (found := [it for it in self._unread if fields.items() <= it.items()]):
            self._unread.append(self._read())
        self._unread.remove(found[0])
        return found[0]

    def _read(self) -> Any:
        assert self._process.stdout
        message = json.loads(processes.read_frame(self._process.stdout))
        if message.get("success") is False:
            raise RuntimeError(f"{message['command']} failed: {message['message']}")
        if message.get("event") == "terminated":
            raise processes.WrongResult("the run ended")
        return message
