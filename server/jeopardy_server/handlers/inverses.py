"""A function's written inverse: its text, and inserting it."""

from functools import partial

from jeopardy_core.diagnostics import Edit
from jeopardy_core.ide.lenses import insert_after, subject
from jeopardy_server.document import Document
from jeopardy_server.handlers.commands import Declined, Target, progress, while_open, write
from jeopardy_server.registry import command, feature
from jeopardy_server.worker import jobs
from jeopardy_server.workers import OverLimit, WorkerLost
from jeopardy_server.workspace import Workspace


@feature("jeopardy/inverse")
async def inverse(workspace: Workspace, params: Target) -> dict[str, str | None]:
    document = workspace.document(params.uri)
    found = subject(document.snapshot, params.function)
    if found is None:
        return {"text": None, "reason": f"This file has no function `{params.function}`."}
    return (await _write_inverse(workspace, document, found.function))._asdict()


@command("jeopardy.server.insertInverse")
async def insert_inverse(workspace: Workspace, params: Target) -> None:
    document = workspace.document(params.uri)
    name, before = document.subject(params.function).function, document.source
    with progress(workspace, f"Inverting {name}"):
        text, reason = await _write_inverse(workspace, document, name)
    if text is None:
        raise Declined(reason)

    def plan() -> list[Edit]:
        # Any edit may have brought in a name that the inverse uses.
        if document.source != before:
            raise Declined("The file was edited meanwhile, so the inverse was not inserted.")
        return [insert_after(document.snapshot, name, text)]

    await write(workspace, document, "Insert inverse", plan)


async def _write_inverse(workspace: Workspace, document: Document, name: str) -> jobs.Inverse:
    job = partial(jobs.inverse, name=name)
    try:
        with while_open(document):
            return await workspace.workers.run(document.source, job, workspace.settings.limits)
    except (OverLimit, WorkerLost) as failure:
        return jobs.Inverse(None, failure.message)
