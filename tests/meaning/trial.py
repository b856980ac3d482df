"""Holds the product's verdicts and runs against the oracle, on one generated program.

`python -m tests.meaning.trial 20000` does so for that many functions, and prints the tally.
"""

import re
import sys
from collections import Counter

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.limits import Limits
from jeopardy_core.values import show
from tests.meaning.generator import program
from tests.meaning.model import smallest, source
from tests.meaning.oracle import Oracle
from tests.meaning.reading import read

_LIMITS = Limits(seconds=0.1)
_FUNCTIONS = 5


class Trial:
    """Each check raises `AssertionError` where the product is wrong."""

    def __init__(self, seed, linear=False, semantics="invertible"):
        self.functions = program(seed, _FUNCTIONS, linear)
        self.text = source(self.functions)
        self.snapshot = Analyser().update(self.text, semantics)
        errors = [each for each in self.snapshot.diagnostics if each.severity == "error"]
        assert not errors, (errors, self.text)
        self.oracle = Oracle(self.functions)
        self.runner = Runner()
        self.tally = Counter()

    def report(self):
        return Judge().report(self.snapshot)

    def check(self):
        verdicts = self.report().verdicts
        for function in self.functions:
            self.check_verdict(function, verdicts[function.name])
            self.check_runs(function, verdicts[function.name])
        return self.tally

    def check_verdict(self, function, verdict):
        name = function.name
        runs = self.oracle.runs(name)
        collides = _has_collision(runs, lambda value: None)
        self.tally["collision" if collides else "no collision", verdict.kind] += 1
        assert "failed" not in verdict.explanation[0], self._case(name, verdict)
        assert not (collides and verdict.kind == "invertible"), self._case(name, verdict)
        if verdict.given:
            pattern = read(verdict.given.pattern)
            assert not _has_collision(runs, lambda value: _parts(pattern, value, verdict.given.names)), (
                self._case(name, verdict)
            )
        assert (verdict.kind == "not-invertible") == bool(verdict.counterexample)
        if verdict.counterexample:
            one, other = verdict.counterexample
            assert (one.input == other.input) != (one.output == other.output), self._case(name, verdict)
            for run in (one, other):
                self._check_real(name, run.input, run.output)

    def check_runs(self, function, verdict):
        """Both ways, inside the function's range and outside."""
        name = function.name
        runs = self.oracle.runs(name)
        outputs = [output for _, output in runs[:: len(runs) // 3 + 1]] + smallest(function.output, 9)[::4]
        for output in dict.fromkeys(outputs):
            self._check_run(name, output, True, {v for v, w in runs if w == output}, verdict)
        for value in smallest(function.input, 12)[3::8]:
            self._check_run(name, value, False, self.oracle.outputs(name, value) or set(), verdict)

    def _check_run(self, name, value, backward, expected, verdict):
        result = self.runner.call(self.snapshot, name, show(value), backward, _LIMITS)
        case = self._case(name, (backward, show(value), result))
        self.tally["backward" if backward else "forward", result.outcome] += 1
        assert result.outcome != "error", case
        if result.outcome in ("value", "no-answer"):
            assert {show(each) for each in expected} <= set(result.values), case
        if result.outcome == "ambiguous":
            assert verdict.kind != "invertible", case
            assert len(set(result.values)) == 2 or "_" in result.values[0], case
        for answer in result.values:
            if not re.search("_|…", answer):
                self._check_real(name, *((answer, show(value)) if backward else (show(value), answer)))

    def _check_real(self, name, input_, output):
        outputs = self.oracle.outputs(name, read(input_))
        if outputs and read(output) in outputs:
            self.tally["answers", "confirmed by the oracle"] += 1
            return
        case = self._case(name, (input_, output))
        assert outputs is None or not self.oracle.is_exact(name), case
        term = f"let _out = ({output}) in let _out = {name} ({input_}) in _out"
        replayed = self.runner.evaluate(self.snapshot, term, _LIMITS)
        assert replayed.outcome in ("value", "limit"), case
        self.tally["answers", f"beyond the oracle, replayed as {replayed.outcome}"] += 1

    def _case(self, name, detail):
        return f"{name}: {detail}\n{self.text}"


def _has_collision(runs, known):
    inputs = {value for value, _ in runs}
    outputs = {(known(value), output) for value, output in runs}
    return len(inputs) < len(runs) or len(outputs) < len(runs)


def _parts(pattern, value, names):
    if isinstance(pattern, str):
        return value if pattern in names else None
    return tuple(_parts(*each, names) for each in zip(pattern[1:], value[1:], strict=True))


def main(count, first_seed=0):
    tally = Counter()
    for seed in range(first_seed, first_seed + count // _FUNCTIONS):
        try:
            tally += Trial(seed).check()
        except AssertionError as wrong:
            tally["programs", "WRONG"] += 1
            print(f"seed {seed}: {wrong}", flush=True)
    for (group, outcome), number in sorted(tally.items()):
        print(f"{group:14}{outcome:42}{number:8,}")
    return bool(tally["programs", "WRONG"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
