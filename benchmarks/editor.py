"""A minimal editor that edits one document, and times a language server over stdio. Times are in seconds."""

import json
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable
from pathlib import Path
from time import perf_counter
from typing import Any, Self

from benchmarks.processes import read_frame
from jeopardy_core.diagnostics import Edit

JEOPARDY, EMPTY = "jeopardy_server", "benchmarks.empty_server"
URI = "untitled:benchmark.jeo"
_CAPABILITIES = {
    "general": {"positionEncodings": ["utf-16"]},
    "window": {"workDoneProgress": True},
    "textDocument": {
        "publishDiagnostics": {"relatedInformation": True, "versionSupport": True},
        "hover": {"contentFormat": ["markdown"]},
        "completion": {"completionItem": {"snippetSupport": True, "documentationFormat": ["markdown"]}},
    },
}


class Editor:
    def __init__(self, server: str, text: str, uri: str = URI, can_refresh: bool = False) -> None:
        self.text, self._uri = text, uri
        self._version = self._requests = 0
        self._sent = self._spawned = perf_counter()
        pipe = subprocess.PIPE
        root = Path(__file__).parents[1]
        self._process = subprocess.Popen([sys.executable, "-m", server], stdin=pipe, stdout=pipe, cwd=root)
        options = {"extension": True}
        refreshing = {name: {"refreshSupport": can_refresh} for name in ("codeLens", "inlayHint")}
        capabilities = {**_CAPABILITIES, "workspace": refreshing}
        self._refreshes = 0
        self.request("initialize", processId=None, capabilities=capabilities, initializationOptions=options)
        self._send(method="initialized", params={})
        self.open_beside(uri, text)
        self.opened_in = self._await("textDocument/publishDiagnostics") - self._spawned

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.communicate()

    def open_beside(self, uri: str, text: str) -> None:
        document = {"uri": uri, "languageId": "jeopardy", "version": 0, "text": text}
        self._send(method="textDocument/didOpen", params={"textDocument": document})

    def type(self, edit: Edit, pause: float = 0) -> float:
        """The time until the diagnostics of the new text arrive. In the pause before, messages are read."""
        start, end = edit.span
        change = {"range": {"start": self._position(start), "end": self._position(end)}, "text": edit.text}
        self.text = self.text[:start] + edit.text + self.text[end:]
        self._version += 1
        params = {"textDocument": {"uri": self._uri, "version": self._version}, "contentChanges": [change]}

        def press() -> None:
            self._sent = perf_counter()
            self._send(method="textDocument/didChange", params=params)

        if pause:
            threading.Timer(pause, press).start()
        else:
            press()
        return self._await("textDocument/publishDiagnostics") - self._sent

    def verdicts(self) -> float:
        """The time from the last keystroke, or from spawning the server, until all verdicts are in."""
        return self._await("jeopardy/status") - self._sent

    def verdicts_of(self, uris: Iterable[str]) -> float:
        """The same for other documents."""
        waiting, arrived = set(uris), self._sent
        while waiting:
            arrived, status = self._receive(lambda it: it.get("method") == "jeopardy/status")
            waiting.discard(status["params"]["uri"])
        return arrived - self._sent

    def view(self, first: int, lines: int) -> float:
        """The time until these lines' lenses have verdicts. It asks what VS Code does, again when told to."""
        start, document = perf_counter(), {"uri": self._uri}
        ends = [{"line": line, "character": 0} for line in (max(first - lines, 0), first + 2 * lines)]
        params = {"textDocument": document, "range": {"start": ends[0], "end": ends[1]}}
        self._send(id="hints", method="textDocument/inlayHint", params=params)
        while True:
            refreshes = self._refreshes
            lenses = self.request("textDocument/codeLens", textDocument=document)[1]
            shown = [it for it in lenses if first <= it["range"]["start"]["line"] < first + lines]
            assert shown, "there is no lens on the screen"
            resolved = [it if "command" in it else self.request("codeLens/resolve", **it)[1] for it in shown]
            if not any("checking" in it["command"]["title"] for it in resolved):
                return perf_counter() - start
            if refreshes == self._refreshes:
                self._send(id=self._receive(_is_refresh)[1]["id"], result=None)

    def ask_at(self, method: str, offset: int) -> tuple[float, Any]:
        return self.request(method, textDocument={"uri": self._uri}, position=self._position(offset))

    def request(self, method: str, **params: object) -> tuple[float, Any]:
        self._requests += 1
        sent = perf_counter()
        self._send(id=self._requests, method=method, params=params)
        arrived, reply = self._receive(lambda it: "method" not in it and it["id"] == self._requests)
        if "error" in reply:
            raise RuntimeError(f"{method} failed: {reply['error']}")
        return arrived - sent, reply.get("result")

    def megabytes(self) -> float:
        """The resident memory of the server's own process."""
        kilobytes = subprocess.check_output(["ps", "-o", "rss=", "-p", str(self._process.pid)])
        return int(kilobytes) / 1024

    def _position(self, offset: int) -> dict[str, int]:
        before = self.text[self.text.rfind("\n", 0, offset) + 1 : offset]
        return {"line": self.text.count("\n", 0, offset), "character": len(before.encode("utf-16-le")) // 2}

    def _send(self, **message: object) -> None:
        assert self._process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self._process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self._process.stdin.flush()

    def _await(self, method: str) -> float:
        about = {"uri": self._uri, "version": self._version}.items()
        return self._receive(lambda it: it.get("method") == method and about <= it["params"].items())[0]

    def _receive(self, wanted: Callable[[Any], bool]) -> tuple[float, Any]:
        """The time is when the message's last byte was read, before it is decoded."""
        stream = self._process.stdout
        assert stream
        while True:
            body = read_frame(stream)
            arrived, message = perf_counter(), json.loads(body)
            if wanted(message):
                return arrived, message
            if "method" in message and "id" in message:
                self._refreshes += _is_refresh(message)
                self._send(id=message["id"], result=None)


def _is_refresh(message: Any) -> bool:
    return bool(message.get("method") == "workspace/codeLens/refresh")
