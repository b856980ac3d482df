"""Checks a document's examples again after an edit, each within a small budget."""

from functools import partial
from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.ide.examples import stale_example
from jeopardy_core.limits import Limits
from jeopardy_core.results import RunResult
from jeopardy_server.changes import Changes, names_in
from jeopardy_server.errors import RequestFailed
from jeopardy_server.worker import jobs
from jeopardy_server.worker.messages import Source
from jeopardy_server.workers import Workers

_BUDGET = Limits(seconds=0.25, megabytes=128)


class _Check(NamedTuple):
    names: frozenset[str]
    refutation: RunResult | None


class ExampleChecker:
    """Runs again only the examples that reach an edited function."""

    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._snapshot: Snapshot | None = None
        self._checks: dict[tuple[str, str], _Check] = {}

    async def find_stale(self, snapshot: Snapshot, source: Source) -> list[Diagnostic]:
        """If it is cancelled, the examples that it has checked stay checked."""
        examples = [((it.term, it.result), it) for it in snapshot.examples if it.term and it.result]
        if self._snapshot and self._checks:
            changes = Changes(self._snapshot, snapshot)
            self._checks = {
                key: check
                for key, _ in examples
                if (check := self._checks.get(key)) and not changes.affect(check.names)
            }
        self._snapshot = snapshot
        stale = []
        for key, example in examples:
            if key not in self._checks:
                self._checks[key] = _Check(names_in(example.term), await self._refute(source, *key))
            if refutation := self._checks[key].refutation:
                stale.append(stale_example(example, refutation))
        return stale

    async def _refute(self, source: Source, term: str, recorded: str) -> RunResult | None:
        job = partial(jobs.refute, term=term, recorded=recorded, limits=_BUDGET)
        try:
            return await self._workers.run_in_background(source, job, _BUDGET)
        except RequestFailed:
            return None
