"""The second pass: a verdict for every function, and the diagnostics that follow from them."""

import logging
from collections.abc import Callable, Mapping

from jeopardy_core.analysis.agenda import Agenda, Wanted, groundwork
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.analysis.warnings import verdict_diagnostics
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.records import record
from jeopardy_core.results import Reason, Verdict
from jeopardy_core.verdicts.findings import Finding, finding

_LOG = logging.getLogger(__name__)
_INTERNAL_ERROR = Finding(
    Verdict("unknown", (Reason("The analysis failed on this function; the log says why."),))
)


@record(frozen=True, slots=True)
class Report:
    verdicts: Mapping[str, Verdict]
    diagnostics: tuple[Diagnostic, ...]


class _Abandoned(BaseException):
    """Carries what a checkpoint raised past the handler for internal errors."""


class _PutOff(BaseException):
    """Another function is more urgent. What has been finished of this one is kept."""


class Judge:
    """One for each document: it redoes only what an edit has changed. Not for use by two threads."""

    def __init__(self) -> None:
        self._knowledge: Knowledge | None = None

    @property
    def work(self) -> int:
        """How many answers it has worked out so far."""
        return self._knowledge.computed if self._knowledge else 0

    def report(
        self,
        snapshot: Snapshot,
        checkpoint: Callable[[], None] | None = None,
        progress: Callable[[int, int], None] | None = None,
        wanted: Wanted = tuple,
        deliver: Callable[[str, Finding], None] = lambda name, finding: None,
    ) -> Report:
        """`checkpoint` is called often. It may block, or raise to abandon the pass; finished work is kept.

        What is `wanted` is judged first, and handed to `deliver` at once. The order changes no verdict.
        """
        if checkpoint:
            snapshot.link_now(checkpoint)
        names = _to_judge(snapshot)
        agenda = Agenda(names, wanted)
        knowledge = self._load(snapshot, _shielded(checkpoint, agenda) if checkpoint else None)
        findings: dict[str, Finding] = {}

        def judge(name: str) -> None:
            if knowledge.checkpoint and len(findings) % 8 == 0:
                knowledge.checkpoint()
            findings[name] = _judge(snapshot, knowledge, name)
            if progress:
                progress(len(findings), len(names))

        try:
            for name, is_wanted in agenda:
                try:
                    if name not in findings:
                        for callee in groundwork(snapshot, name, findings) if is_wanted else ():
                            judge(callee)
                        judge(name)
                    if is_wanted:
                        deliver(name, findings[name])
                except _PutOff:
                    continue
        except _Abandoned as abandoned:
            raise abandoned.args[0] from None
        knowledge.sweep()
        return report_on(snapshot, {name: findings[name] for name in names})

    def verdict(self, snapshot: Snapshot, name: str) -> Verdict:
        return _judge(snapshot, self._load(snapshot, None), name).verdict

    def _load(self, snapshot: Snapshot, checkpoint: Callable[[], None] | None) -> Knowledge:
        if self._knowledge is None:
            self._knowledge = Knowledge(snapshot.program)
        self._knowledge.update(snapshot.program)
        self._knowledge.checkpoint = checkpoint
        return self._knowledge


def report_on(snapshot: Snapshot, findings: Mapping[str, Finding]) -> Report:
    """They need not be of all the functions."""
    verdicts = {name: each.verdict for name, each in findings.items()}
    return Report(verdicts, verdict_diagnostics(snapshot, findings))


def _shielded(checkpoint: Callable[[], None], agenda: Agenda) -> Callable[[], None]:
    def call() -> None:
        try:
            checkpoint()
        except Exception as reason:
            raise _Abandoned(reason) from None
        if agenda.put_off():
            raise _PutOff

    return call


def _to_judge(snapshot: Snapshot) -> list[str]:
    """Under the reversible semantics, a run can fail its check in any function that is reached."""
    names = [*snapshot.functions, *snapshot.entry_points]
    if snapshot.semantics == "reversible":
        names += snapshot.linked.origins
    return list(dict.fromkeys(names))


def _judge(snapshot: Snapshot, knowledge: Knowledge, name: str) -> Finding:
    own = snapshot.checked.get(name)
    if name not in snapshot.program.functions and own and own.function and own.definition.parameters:
        return Finding(
            Verdict(
                "unknown",
                (Reason(f"`{name}` makes too many uses of its parameters to be judged by itself."),),
            )
        )
    try:
        return finding(knowledge, name)
    except MemoryError:
        raise
    except Exception:
        _LOG.exception("Judging `%s` failed", name)
        return _INTERNAL_ERROR
