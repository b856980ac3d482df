"""Programs as people write them: printers run backwards, Peano arithmetic, and the time to prove them.

A parse is a printer of printers.jeo run backwards, against a recursive-descent parser in Python. It is the
best of five, in CPU time. Where `swipl` is installed, a definite clause grammar is timed too. The
arithmetic is written by recursion on `[suc n]`. The slowest check is of examples/, or of the folder given
with `--programs`.
"""

import math
import shutil
import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

from benchmarks.figures import Figure, amount
from benchmarks.printers import PRINTERS, PROGRAM, Printer
from benchmarks.processes import COMMAND, WrongResult, growth, run
from benchmarks.timing import timed_run
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.limits import Limits, allow_deep_recursion
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import relation
from jeopardy_core.runtime.compiler import Compiler
from jeopardy_core.values import Value, show
from tests import shipped

_TOKENS = 500_000
_FEW_TOKENS = 600
"""Enough that a run is planned and compiled, which is part of start-up."""
_REPEATS = 5
_ROUNDS = 2
_SLOWEST_RETRIED = 3
_GRAMMARS = Path(__file__).with_name("parsers.pl")
_ARITHMETIC = Path(__file__).with_name("arithmetic.jeo")


def figures(programs: Path) -> Iterator[Figure]:
    allow_deep_recursion()
    for printer in PRINTERS:
        yield _against_python(printer)
    for printer in PRINTERS:
        for shape, make in (("wide", printer.wide), ("deep", printer.deep)):
            yield from _scaling(printer, shape, make)
    yield from _arithmetic()
    yield _slowest_check(programs)


def _against_python(printer: Printer) -> Figure:
    """Values are neither read nor printed."""
    knowledge = Knowledge(Analyser().update(PROGRAM.read_text(encoding="utf-8")).program)
    compiled = Compiler(knowledge).compiled(Mode(printer.name, relation(knowledge, printer.name).outputs))
    tree = printer.wide(_TOKENS)
    tokens = printer.write(tree)
    ours, theirs = [], []
    for _ in range(_REPEATS):
        ours.append(timed_run(compiled.run, tokens, tree) if compiled else math.inf)
        theirs.append(timed_run(lambda tokens: printer.read(tokens)[0], tokens, tree))
    baseline = f"{amount(1000 * min(theirs), 'ms')} in Python"
    if swipl := shutil.which("swipl"):
        baseline += f", {amount(1000 * _in_prolog(swipl, printer.name, tokens), 'ms')} in SWI-Prolog"
    detail = amount(1000 * min(ours), "ms") if compiled else "not compiled"
    return Figure(
        f"Parse, {printer.name}, {_TOKENS:,} tokens", min(ours) / min(theirs), "×", 3, baseline, detail
    )


def _in_prolog(swipl: str, name: str, tokens: Any) -> float:
    terms = []
    while tokens[0] == "cons":
        _, (constructor, *fields), tokens = tokens
        terms.append(f"{constructor}({fields[0]})" if fields else constructor)
    text = f"[{','.join(terms)}].\n"
    return float(subprocess.check_output([swipl, str(_GRAMMARS), name], input=text, text=True))


def _scaling(printer: Printer, shape: str, make: Callable[[int], Value]) -> Iterator[Figure]:
    trees = [make(size) for size in (_FEW_TOKENS, _TOKENS // 10, _TOKENS)]
    texts = [(show(tree), show(printer.write(tree))) for tree in trees]
    for backward in (False, True):
        name = f"{shape} {printer.name} {'backwards' if backward else 'forwards'}"
        sides = [pair[::-1] if backward else pair for pair in texts]
        try:
            runs = [partial(run, PROGRAM, printer.name, backward, *each) for each in sides]
            yield from growth(name, f"{_TOKENS // 10:,} tokens", *runs)
        except WrongResult:
            yield Figure(
                f"Ten times the input, {name}", math.inf, "×", 12, detail="no result, or a wrong one"
            )


def _arithmetic() -> Iterator[Figure]:
    """Proving and planning are part of the time."""
    snapshot = Analyser().update(_ARITHMETIC.read_text(encoding="utf-8"))
    number = 10**30 + 7
    for what, term, expected in (
        ("Product of two 31-digit numbers", f"times ({number}, {number + 2})", number * (number + 2)),
        ("Square root of a 61-digit number", f"(invert square) {number**2}", number),
    ):
        start = perf_counter()
        result = Runner().evaluate(snapshot, term, Limits(seconds=3))
        seconds = perf_counter() - start
        right = (result.outcome, result.values) == ("value", (str(expected),))
        detail = "" if right else "no result, or a wrong one"
        yield Figure(f"{what}, by Peano recursion", seconds if right else math.inf, "s", 1, detail=detail)


def _slowest_check(programs: Path) -> Figure:
    with TemporaryDirectory() as folder:
        trivial = Path(folder, "trivial.jeo")
        trivial.write_text("same x = x.\n", encoding="utf-8")
        start_up = min(_check(trivial) for _ in range(_REPEATS))
    files = shipped.EXAMPLES if programs == shipped.FOLDER else programs.rglob("*.jeo")
    suspects = sorted(files, key=_check)[-_SLOWEST_RETRIED:]
    seconds, slowest = max((min(_check(each) for _ in range(_ROUNDS)), each.name) for each in suspects)
    name = f"Slowest `jeopardy check` in {programs.resolve().name}/, beyond start-up"
    return Figure(name, seconds - start_up, "s", 1, f"{amount(start_up, 's')} start-up", slowest)


def _check(path: Path) -> float:
    start = perf_counter()
    done = subprocess.run([*COMMAND, "check", str(path)], capture_output=True, text=True)
    # An error in the program is a result like any other, and goes to standard output.
    if not done.stdout:
        raise WrongResult(f"{path} was not checked: {done.stderr[:300]}")
    return perf_counter() - start
