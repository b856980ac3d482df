"""What follows an edit: the first pass at once, then verdicts and examples in the background."""

import asyncio
import logging
import threading
from collections.abc import Awaitable, Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from lsprotocol import types as lsp

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.lenses import MAIN, row_verdict
from jeopardy_core.limits import Limits
from jeopardy_core.results import Verdict
from jeopardy_server import heap
from jeopardy_server.client import Client
from jeopardy_server.connection import Encoded, to_json
from jeopardy_server.document import Document
from jeopardy_server.early_verdicts import EarlyVerdicts
from jeopardy_server.errors import RequestFailed
from jeopardy_server.marks import Marks, Style
from jeopardy_server.progress import Progress
from jeopardy_server.stale_examples import ExampleChecker
from jeopardy_server.worker import jobs
from jeopardy_server.workers import Workers

if TYPE_CHECKING:
    from jeopardy_core.analysis.judge import Judge, Report

logger = logging.getLogger(__name__)

_VERDICTS_AFTER_SECONDS = 0.02
_EXAMPLES_AFTER_SECONDS = 0.15


class _Abandoned(BaseException):
    """The text has changed. Not an `Exception`, so that no handler of internal errors takes it for one."""


class Passes:
    def __init__(
        self, document: Document, client: Client, workers: Workers, give_way: Callable[[], None]
    ) -> None:
        self.document = document
        self._client = client
        self._workers = workers
        self._give_way = give_way
        self._style = Style(
            document.uri,
            related=client.supports("textDocument.publishDiagnostics.relatedInformation"),
            tags=1 in client.choices("textDocument.publishDiagnostics.tagSupport.valueSet"),
        )
        self._loop = asyncio.get_running_loop()
        self._thread = ThreadPoolExecutor(1, "verdicts")
        self._judge: Judge | None = None
        self._weight = heap.Weight()
        self._examples = ExampleChecker(workers)
        self._first: asyncio.Handle | None = None
        self._later: asyncio.Task[None] | None = None
        self._first_items = b""
        self._published = b""
        self._is_warm = False

    def restart(self) -> None:
        """Edits that are waiting already are applied before the first pass, which then serves them all."""
        self.cancel()
        self._first = self._loop.call_soon(self._run_first)

    def close(self) -> None:
        self.cancel()
        self._thread.shutdown(wait=False, cancel_futures=True)

    def cancel(self) -> None:
        for pending in (self._first, self._later):
            if pending:
                pending.cancel()

    def check_importer(self) -> bool:
        """The first pass after an import has changed. Says whether it can be followed by `judge_importer`."""
        is_checked = self._check()
        self._publish()
        # The editor asks again by itself only for a document that was edited.
        self._client.refresh_soon("codeLens", "inlayHint", "semanticTokens")
        return is_checked

    def judge_importer(self) -> asyncio.Task[None]:
        """The task ends with the verdicts. The examples follow it."""
        self._later = self._loop.create_task(self._run_later(0, self._client.refresh_soon))
        return self._later

    def _run_first(self) -> None:
        if self._check():
            self.document.attend(Span(self.document.last_edited, self.document.last_edited))
            self._later = self._loop.create_task(
                self._run_later(_VERDICTS_AFTER_SECONDS, self._client.refresh)
            )
        self._published = b""
        self._publish()

    def _check(self) -> bool:
        document = self.document
        try:
            self._first_items = Marks.of(document.snapshot.diagnostics, self._style).encode(document.text)
        except Exception:
            logger.exception("Internal error while analysing %s", document.uri)
            self._first_items = b""
            document.set_verdicts(document.verdicts, None)
            return False
        return True

    async def _run_later(self, delay: float, refresh: Callable[[str], None]) -> None:
        snapshot = self.document.snapshot
        await self._after(delay, partial(self._run_verdicts, snapshot, refresh))
        if not self.document.is_read_only:
            examples = partial(self._run_examples, snapshot)
            self._later = self._loop.create_task(self._after(_EXAMPLES_AFTER_SECONDS, examples))

    async def _after(self, delay: float, run: Callable[[], Awaitable[None]]) -> None:
        await asyncio.sleep(delay)
        try:
            await run()
        except Exception:
            logger.exception("Internal error while checking %s", self.document.uri)

    async def _run_verdicts(self, snapshot: Snapshot, refresh: Callable[[str], None]) -> None:
        document = self.document
        abandoned = threading.Event()
        ahead = EarlyVerdicts(document, snapshot, self._style, partial(self._show_early, refresh))
        try:
            with Progress(self._client, "Deciding invertibility") as bar:
                report = await self._loop.run_in_executor(
                    self._thread, self._report, snapshot, abandoned, bar, ahead
                )
        except Exception:
            document.verdict_marks = Marks()
            document.set_verdicts({}, None)
            self._publish()
            raise
        finally:
            abandoned.set()
            ahead.close()
        assert report
        self._weight.note(len(snapshot.text))
        before = document.verdicts
        document.verdict_marks = Marks.of(report.diagnostics, self._style)
        document.set_verdicts(dict(report.verdicts), snapshot)
        self._publish()
        self._send_status(snapshot)
        early, document.answered_early = document.answered_early, False
        if document.runs.drop_outdated(snapshot) or early or _labels_differ(before, document.verdicts):
            refresh("codeLens")
        if (early or before != document.verdicts) and any(it.calls for it in document.verdicts.values()):
            refresh("inlayHint")

    def _show_early(self, refresh: Callable[[str], None], verdicts: Mapping[str, Verdict]) -> None:
        document = self.document
        self._publish()
        if document.answered_early or any(it != document.verdicts.get(name) for name, it in verdicts.items()):
            document.answered_early = True  # The editor no longer shows the verdicts of one whole pass.
            refresh("codeLens")
            refresh("inlayHint")

    def _report(
        self, snapshot: Snapshot, abandoned: threading.Event, bar: Progress, ahead: EarlyVerdicts
    ) -> "Report | None":
        """On the document's own thread, which runs only while no message is waiting."""
        # Imported here, so that the first diagnostics need not wait for the prover to load.
        from jeopardy_core.analysis.judge import Judge

        percentage = -1

        def checkpoint() -> None:
            self._give_way()
            if abandoned.is_set():
                raise _Abandoned

        def progress(done: int, total: int) -> None:
            nonlocal percentage
            if percentage < (percentage := 100 * done // max(total, 1)):
                self._loop.call_soon_threadsafe(bar.report, done, total)

        judge = self._judge = self._judge or Judge()
        try:
            checkpoint()
            return judge.report(snapshot, checkpoint, progress, self.document.attention.names, ahead.deliver)
        except _Abandoned:
            return None
        except Exception:
            self._judge = None
            raise

    async def _run_examples(self, snapshot: Snapshot) -> None:
        document = self.document
        stale = await self._examples.find_stale(snapshot, document.source)
        if stale or document.example_marks.templates:
            document.example_marks = Marks.of(stale, self._style)
            self._publish()
        if not self._is_warm:
            self._is_warm = True
            with suppress(RequestFailed):
                await self._workers.run_in_background(document.source, jobs.warm_up, Limits())

    def _publish(self) -> None:
        document = self.document
        later = [marks.encode(document.text) for marks in (document.verdict_marks, document.example_marks)]
        items = b",".join(filter(None, (self._first_items, *later)))
        if document.is_read_only:
            items = b""  # Nobody could act on them, and they would stand among the user's own.
        uri = to_json(document.uri)
        params = b'{"uri":%b,"version":%d,"diagnostics":[%b]}' % (uri, document.version, items)
        if params != self._published:
            self._published = params
            self._client.connection.notify(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, Encoded(params))

    def _send_status(self, snapshot: Snapshot) -> None:
        if not self._client.is_extension:
            return
        document, main = self.document, None
        if snapshot.main and (verdict := row_verdict(snapshot, document.verdict, MAIN)):
            main = {"function": snapshot.main.name, "verdict": verdict.kind, "label": verdict.label}
        status = {"uri": document.uri, "version": document.version, "semantics": snapshot.semantics}
        self._client.connection.notify("jeopardy/status", {**status, "main": main})


def _labels_differ(old: Mapping[str, Verdict], new: Mapping[str, Verdict]) -> bool:
    return old.keys() != new.keys() or any(
        verdict is not old[name] and verdict.label != old[name].label for name, verdict in new.items()
    )
