"""The public API. Its types are its own, so that the layers below are free to change."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import get_args

from jeopardy_core.analysis.analyser import Analyser, file_analyser
from jeopardy_core.analysis.judge import Judge, Report
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.core import Semantics
from jeopardy_core.diagnostics import Severity
from jeopardy_core.limits import Limits
from jeopardy_core.results import Outcome, RunResult, VerdictKind
from jeopardy_core.syntax.source import LineIndex

_DEFAULT = Limits()


@dataclass(frozen=True)
class Diagnostic:
    """Lines and columns count from 1, columns in code points. The end is exclusive."""

    code: str
    severity: Severity
    message: str
    line: int
    column: int
    end_line: int
    end_column: int


@dataclass(frozen=True)
class Function:
    name: str
    type: str
    linear: bool
    verdict: VerdictKind
    explanation: str
    counterexample: tuple[tuple[str, str], ...]
    """Two runs, each an input and an output, if the verdict is `not-invertible`."""
    given: tuple[str, ...]
    """The parts of its input given which it is proved invertible, if it needs some and not all."""


@dataclass(frozen=True)
class Result:
    outcome: Outcome
    values: tuple[str, ...]
    message: str


class Analysis:
    """What `analyse` returns. Not for use by two threads at once."""

    def __init__(self, text: str, semantics: Semantics, path: str | os.PathLike[str] | None = None) -> None:
        analyser = Analyser() if path is None else file_analyser(os.fspath(path))
        self._snapshot = analyser.update(text, semantics)
        self._runner = Runner()

    @cached_property
    def _report(self) -> Report:
        return Judge().report(self._snapshot)

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        lines = LineIndex(self._snapshot.text)
        found = sorted([*self._snapshot.diagnostics, *self._report.diagnostics], key=lambda each: each.span)
        return tuple(
            Diagnostic(
                each.code,
                each.severity,
                each.message,
                *(number + 1 for offset in each.span for number in lines.position(offset)),
            )
            for each in found
        )

    @cached_property
    def functions(self) -> Mapping[str, Function]:
        """By name, in source order."""
        found = {}
        for name, info in self._snapshot.functions.items():
            verdict = self._report.verdicts[name]
            runs = tuple((run.input, run.output) for run in verdict.counterexample or ())
            given = verdict.given.names if verdict.given else ()
            explanation = " ".join(verdict.explanation)
            found[name] = Function(name, info.type, info.linear, verdict.kind, explanation, runs, given)
        return found

    def evaluate(
        self, term: str, *, seconds: float = _DEFAULT.seconds, megabytes: int = _DEFAULT.megabytes
    ) -> Result:
        return _result(self._runner.evaluate(self._snapshot, term, _limits(seconds, megabytes)))

    def run(
        self,
        function: str,
        value: str,
        *,
        backward: bool = False,
        seconds: float = _DEFAULT.seconds,
        megabytes: int = _DEFAULT.megabytes,
    ) -> Result:
        """Unlike a term, the value may have any depth."""
        limits = _limits(seconds, megabytes)
        return _result(self._runner.call(self._snapshot, function, value, backward, limits))


def analyse(
    text: str, *, semantics: Semantics = "invertible", path: str | os.PathLike[str] | None = None
) -> Analysis:
    """Any text will do. `semantics` applies unless the text has a `-- semantics:` line.

    Imported files are read from beside `path`, which itself need not exist.
    """
    if semantics not in get_args(Semantics):
        raise ValueError(f"semantics must be 'invertible' or 'reversible', not {semantics!r}")
    return Analysis(text, semantics, path)


def _limits(seconds: float, megabytes: int) -> Limits:
    if not (seconds > 0 and megabytes > 0):
        raise ValueError(f"limits must be above zero, not {seconds!r} s and {megabytes!r} MB")
    return Limits(seconds, int(megabytes))


def _result(result: RunResult) -> Result:
    return Result(result.outcome, result.values, result.message)
