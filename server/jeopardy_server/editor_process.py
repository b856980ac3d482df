"""Noticing that the editor has died, even if something else still holds the server's stdin open."""

import os
import sys
import threading
import time
from collections.abc import Callable

_POLL_SECONDS = 0.25


def watch(pid: int, on_death: Callable[[], None]) -> None:
    """A process that cannot be seen from the start, as from inside a container, is not watched."""
    is_parent = pid == os.getppid()

    def wait() -> None:
        # A dead parent may linger as a zombie, but its children are handed on at once.
        while _is_alive(pid) and is_parent == (pid == os.getppid()):
            time.sleep(_POLL_SECONDS)
        on_death()

    if 0 < pid < 2**31 and _is_alive(pid):
        threading.Thread(target=wait, name="editor watch", daemon=True).start()


def _is_alive(pid: int) -> bool:
    if sys.platform == "win32":
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid)
        except OSError:
            return False
        try:
            return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
        finally:
            _winapi.CloseHandle(handle)
    try:
        os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True
