"""Two ways to give the command a command line: in this process, which is quick, or as a real one."""

import io
import json
import os
import select
import subprocess
import sys
from pathlib import Path
from textwrap import dedent
from typing import NamedTuple

from jeopardy_core.cli.console import Console, Output
from jeopardy_core.cli.dispatch import dispatch

COMMAND = [sys.executable, "-m", "jeopardy_core"]
PATIENCE = 120

TALLY = """\
add (0      , n) = n.
add ([suc m], n) = [suc (add (m, n))].

double 0       = 0.
double [suc n] = [suc [suc (double n)]].

-- >>> tally 5
-- (5, 10)
tally n = (n, add (n, n)).

main tally.
"""
ENDLESS = "spin n = spin [suc n].\ngrow xs = grow (0 : xs).\n"


class Finished(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return [json.loads(line) for line in self.out.splitlines()]


def jeopardy(*arguments, stdin=b"", encoding="utf-8"):
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", "jeopardy", "\n", write_through=True) for _ in "12")
    data = stdin.encode() if isinstance(stdin, str) else stdin
    status = dispatch(
        arguments, Console(io.BytesIO(data) if isinstance(data, bytes) else data, Output(out), Output(err))
    )
    return Finished(status, out.buffer.getvalue().decode(encoding), err.buffer.getvalue().decode())


def start(*arguments, env=(), **streams):
    inherited = {
        name: value for name, value in os.environ.items() if name not in ("NO_COLOR", "PYTHONUNBUFFERED")
    }
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*COMMAND, *arguments], env=inherited | dict(env), **(pipes | streams))


def finish(process, stdin=None):
    with process:
        try:
            out, err = process.communicate(stdin, PATIENCE)
        finally:
            process.kill()
    return Finished(process.returncode, (out or b"").decode(), (err or b"").decode())


def on_a_terminal(*arguments, typed=b"", **env):
    screen, terminal = os.openpty()
    env = {"TERM": "xterm", "XDG_STATE_HOME": str(Path("state").absolute()), "INPUTRC": os.devnull, **env}
    process = start(*arguments, env=env, stdin=terminal, stdout=terminal, stderr=terminal)
    os.close(terminal)
    shown = b""
    try:
        while select.select([screen], [], [], PATIENCE)[0] and (data := os.read(screen, 4096)):
            shown += data
            if typed and shown.endswith(b">>> "):
                line, _, typed = typed.partition(b"\n")
                os.write(screen, line + b"\n")
    except OSError:  # How Linux says that the other end has closed.
        pass
    os.close(screen)
    return finish(process).status, shown.decode()


def save(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else lines(content).encode())
    return name


def lines(text):
    return dedent(text).removeprefix("\n")
