"""`jeopardy eval`: a term, a term on each line of standard input, or a prompt on a terminal."""

from argparse import Namespace
from contextlib import suppress

from jeopardy_core.analysis.analyser import file_analyser
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.cli import status
from jeopardy_core.cli.arguments import limits_of
from jeopardy_core.cli.console import Console
from jeopardy_core.cli.inputs import read_lines
from jeopardy_core.cli.outcomes import Outcomes
from jeopardy_core.syntax.source import read_source


def execute(options: Namespace, console: Console) -> int:
    evaluator = _Evaluator(options, console)
    if options.term not in (None, "-"):
        return evaluator.evaluate(options.term)
    if console.input.isatty() and console.out.stream.isatty() and not options.json:
        return _converse(evaluator, console)
    statuses = (evaluator.evaluate(line) for line in read_lines(console.input) if _has_term(line))
    return max(statuses, default=status.SUCCESS)


class _Evaluator:
    def __init__(self, options: Namespace, console: Console) -> None:
        self._snapshot = file_analyser(options.file).update(read_source(options.file).text, options.semantics)
        self._outcomes = Outcomes(options.file, self._snapshot, console, options.json)
        self._limits, self._trace = limits_of(options), options.trace
        self._runner = Runner()

    def evaluate(self, term: str) -> int:
        try:
            result = self._runner.evaluate(self._snapshot, term, self._limits, self._trace)
        except KeyboardInterrupt:
            self._runner = Runner()  # It may have been stopped in the middle of its bookkeeping.
            raise
        return self._outcomes.show(result, "<term>", term, lambda: self._snapshot.term(term))


def _has_term(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith("--")


def _converse(evaluator: _Evaluator, console: Console) -> int:
    with suppress(ImportError):
        import readline  # noqa: F401  (it gives `input` editing and history)
    console.out.line(console.out.paint("Type a term. Ctrl-C stops a run, and Ctrl-D leaves.", "faint"))
    while True:
        try:
            if _has_term(line := input(">>> ")):
                evaluator.evaluate(line)
        except KeyboardInterrupt:
            console.out.line()
        except EOFError:
            console.out.line()
            return status.SUCCESS
