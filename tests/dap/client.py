"""A client of the real `jeopardy debug`."""

import json
import queue
import threading

from jeopardy_core.framing import framed, next_body
from tests.cli.terminal import PATIENCE, start


class Client:
    def __init__(self):
        self.process = start("debug")
        self.received = []
        self._unread = []
        self._arrivals = queue.SimpleQueue()
        self._seq = 0
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def close(self):
        with self.process:
            self.process.kill()
            self._reader.join()

    def _read(self):
        while (body := next_body(self.process.stdout)) is not None:
            self._arrivals.put(json.loads(body))
        self._arrivals.put(None)

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def send(self, command, arguments=None):
        self._seq += 1
        message = {"seq": self._seq, "type": "request", "command": command}
        self.write(
            framed(json.dumps(message | ({} if arguments is None else {"arguments": arguments})).encode())
        )
        return self._seq

    def _take(self, is_wanted):
        while (found := next(filter(is_wanted, self._unread), None)) is None:
            message = self._arrivals.get(timeout=PATIENCE)
            assert message, f"The adapter ended after {self.received[-3:]}: {self.process.stderr.read()}"
            self.received.append(message)
            self._unread.append(message)
        self._unread.remove(found)
        return found

    def response(self, seq):
        return self._take(lambda it: it.get("request_seq") == seq)

    def ask(self, command, **arguments):
        response = self.response(self.send(command, arguments))
        assert response["success"], response
        return response.get("body")

    def refusal(self, command, **arguments):
        response = self.response(self.send(command, arguments))
        assert not response["success"], response
        return response["body"]["error"]["format"]

    def event(self, name):
        return self._take(lambda it: it.get("event") == name).get("body")

    def halt(self):
        """The next stop."""
        message = self._take(lambda it: it.get("event") in ("stopped", "terminated"))
        assert message["event"] == "stopped", self.console
        return message["body"]

    @property
    def console(self):
        return "".join(it["body"]["output"] for it in self.received if it.get("event") == "output")

    def launch(self, program, term, client=(), **arguments):
        self.ask("initialize", adapterID="jeopardy", **dict(client))
        self.ask("launch", program=str(program), term=term, **arguments)

    def enter(self, program, term, client=(), **arguments):
        self.launch(program, term, client, stopOnEntry=True, **arguments)
        return self.begin()

    def begin(self):
        self.ask("configurationDone")
        return self.halt()

    def move(self, command, thread=1):
        self.ask(command, threadId=thread)
        return self.halt()

    def finish(self, thread=1):
        self.ask("continue", threadId=thread)
        return self.exit_code()

    def exit_code(self):
        self.event("terminated")
        assert [it.get("event") for it in self.received[-3:]] == ["output", "exited", "terminated"]
        return self.event("exited")["exitCode"]

    def set_lines(self, path, *lines, **options):
        wanted = [{"line": line, **options} for line in lines]
        return self.ask("setBreakpoints", source={"path": str(path)}, breakpoints=wanted)["breakpoints"]

    def frames(self, thread=1, **page):
        return self.ask("stackTrace", threadId=thread, **page)["stackFrames"]

    def top(self, thread=1):
        return self.frames(thread, levels=1)[0]

    def expand(self, parent, **page):
        return self.ask("variables", variablesReference=parent["variablesReference"], **page)["variables"]

    def variables(self, thread=1):
        scope = self.ask("scopes", frameId=self.top(thread)["id"])["scopes"][0]
        return {each["name"]: each for each in self.expand(scope)}

    def evaluate(self, term, context="watch"):
        return self.ask("evaluate", expression=term, frameId=self.top()["id"], context=context)

    def wait(self):
        """For the process to end, with nothing to complain of."""
        status = self.process.wait(PATIENCE)
        assert self.process.stderr.read() == b""
        return status
