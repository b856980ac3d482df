"""A function's written inverse: its text, and inserting it."""

import asyncio
from dataclasses import replace
from functools import partial

from jeopardy_core.analysis.inverse_marks import marked_as_inverses
from jeopardy_core.diagnostics import Edit
from jeopardy_core.ide.lenses import insert_after, subject
from jeopardy_server.document import Document
from jeopardy_server.handlers.commands import Declined, Target, progress, while_open, write
from jeopardy_server.registry import command, feature
from jeopardy_server.worker import jobs
from jeopardy_server.workers import OverLimit, WorkerLost
from jeopardy_server.workspace import Workspace


@feature("jeopardy/inverse")
async def inverse(workspace: Workspace, params: Target) -> dict[str, object]:
    document = workspace.document(params.uri)
    snapshot, text = document.snapshot, document.text
    found = subject(snapshot, params.function)
    if found is None:
        return {"text": None, "reason": f"This file has no function `{params.function}`."}
    written = await _write_inverse(workspace, document, found.function)
    answer: dict[str, object] = {"text": written.text, "reason": written.reason}
    if name := written.existing:
        answer["existing"] = {"name": name, "range": text.range(snapshot.functions[name].name_span)}
    return answer


@command("jeopardy.server.insertInverse")
async def insert_inverse(workspace: Workspace, params: Target) -> None:
    document = workspace.document(params.uri)
    name, before = document.subject(params.function).function, document.source
    with progress(workspace, f"Inverting {name}"):
        text, reason, existing = await _write_inverse(workspace, document, name)
    if text is None:
        raise Declined(reason)
    if existing:
        raise Declined(f"This file already has the inverse of `{name}`: it is `{existing}`.")

    def plan() -> list[Edit]:
        # Any edit may have brought in a name that the inverse uses.
        if document.source != before:
            raise Declined("The file was edited meanwhile, so the inverse was not inserted.")
        return [insert_after(document.snapshot, name, text)]

    await write(workspace, document, "Insert inverse", plan)


async def has_inverse(workspace: Workspace, document: Document, name: str, seconds: float) -> bool:
    """False if that is not known in time. Moving the cursor asks this, so it must not kill the worker."""
    if not marked_as_inverses(document.snapshot, name):
        return False
    job, limits = partial(jobs.inverse, name=name), workspace.settings.limits
    try:
        async with asyncio.timeout(seconds):
            written = await workspace.workers.run_in_background(
                document.source, job, replace(limits, seconds=seconds)
            )
    except (TimeoutError, OverLimit, WorkerLost):
        return False
    return written.existing is not None


async def _write_inverse(workspace: Workspace, document: Document, name: str) -> jobs.Inverse:
    job = partial(jobs.inverse, name=name)
    try:
        with while_open(document):
            return await workspace.workers.run(document.source, job, workspace.settings.limits)
    except (OverLimit, WorkerLost) as failure:
        return jobs.Inverse(None, failure.message)
