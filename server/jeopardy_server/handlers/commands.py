"""`workspace/executeCommand`, and what the commands have in common."""

import asyncio
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcInvalidParams

from jeopardy_core.diagnostics import Edit
from jeopardy_server.document import Document
from jeopardy_server.errors import BY_THE_USER, READ_ONLY, NotOpen, RequestFailed
from jeopardy_server.params import read_params
from jeopardy_server.progress import Progress
from jeopardy_server.registry import COMMANDS, feature
from jeopardy_server.workspace import Workspace

_ATTEMPTS = 3

_token: ContextVar[int | str | None] = ContextVar("the command's progress token", default=None)


@dataclass(frozen=True)
class Target:
    uri: str
    function: str


class Declined(RequestFailed):
    """A command was in order, but there is a reason to do nothing. The user gets it as a message."""


@feature(lsp.WORKSPACE_EXECUTE_COMMAND)
async def execute_command(workspace: Workspace, params: lsp.ExecuteCommandParams) -> None:
    entry = COMMANDS.get(params.command)
    if entry is None:
        raise JsonRpcInvalidParams(f"There is no command {params.command}.")
    if len(params.arguments or ()) != 1:
        raise JsonRpcInvalidParams(f"{params.command} takes one argument.")
    argument = read_params((params.arguments or ())[0], entry.params)
    workspace.look_at_disk()
    _token.set(params.work_done_token)
    try:
        await entry.handler(workspace, argument)
    except Declined as reason:
        workspace.client.show(reason.message, lsp.MessageType.Warning)
    except asyncio.CancelledError as stop:
        # Stopping the work from its progress bar, or by closing the file, is no failure of the request.
        if stop.args != (BY_THE_USER,):
            raise


def current_task() -> asyncio.Task[object]:
    task = asyncio.current_task()
    assert task
    return task


@contextmanager
def while_open(document: Document) -> Iterator[None]:
    """Closing the document cancels the current task."""
    task = current_task()
    document.tasks.add(task)
    try:
        yield
    finally:
        document.tasks.discard(task)


def progress(workspace: Workspace, title: str) -> Progress:
    """A bar whose button cancels the current task."""
    return Progress(workspace.client, title, partial(current_task().cancel, BY_THE_USER), _token.get())


async def write(
    workspace: Workspace, document: Document, label: str, plan: Callable[[], Sequence[Edit]]
) -> bool:
    """Apply what `plan` makes of the present text, and say whether there was anything to apply.

    If the user types before the editor gets the edit, it refuses, and the plan is made again.
    """
    if document.is_read_only:
        raise Declined(READ_ONLY)
    for _ in range(_ATTEMPTS):
        if not document.is_open:
            raise NotOpen(document.uri)
        version, edits = document.version, plan()
        if not edits:
            return False
        if await workspace.client.apply(label, workspace.versioned_edit(document, edits)):
            return True
        if document.version == version:
            break
    raise Declined("The editor did not accept the edit, so nothing was written.")
