"""Watching the processes that a test's server has started."""

import subprocess

from tests.server.editor import eventually


def _living():
    """Each process's parent."""
    table = subprocess.run(["ps", "-A", "-o", "pid=,ppid=,stat="], capture_output=True, text=True, check=True)
    rows = [line.split() for line in table.stdout.splitlines()]
    return {int(pid): int(parent) for pid, parent, state in rows if not state.startswith("Z")}


def children(parent):
    return [pid for pid, own_parent in _living().items() if own_parent == parent]


async def all_end(pids):
    assert pids
    await eventually(lambda: _living().keys().isdisjoint(pids))
