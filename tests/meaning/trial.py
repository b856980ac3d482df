"""Holds the product's verdicts, runs and written inverses against the oracle, on one generated program.

`python -m tests.meaning.trial 1000` does so for that many functions, and prints the tally.
"""

import logging
import re
import sys
import time
import traceback
from collections import Counter
from contextlib import contextmanager
from functools import reduce
from random import Random

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.inverse import NoInverse, write_inverse
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.limits import Limits
from jeopardy_core.runtime import evaluation
from jeopardy_core.values import show
from tests.meaning.families import FAMILIES, random_program
from tests.meaning.model import smallest, source
from tests.meaning.oracle import Oracle, has_collision
from tests.meaning.reading import read
from tests.meaning.sampling import landmarks, neighbour, random_value
from tests.meaning.terms import reached

# A run that should end gets time to be planned and compiled. A search may well be going nowhere.
_PATIENT = Limits(seconds=0.3)
_BRISK = Limits(seconds=0.04)
_HASTY = Limits(seconds=0.01)
# Python hashes and compares nested tuples on the C stack.
_LONGEST_ANSWER = 2_000
# Most helpers are the same from one program to the next.
_SEEDS_PER_WHOLE_REPORT = 10
_FRAMES_SHOWN = 40

CHECKED = "functions", "checked"


class Trial:
    """Each check raises `AssertionError` where the product is wrong."""

    def __init__(self, seed, linear=False, semantics="invertible", family="random"):
        self.seed = seed
        self.functions, self.subjects = random_program(seed, True) if linear else FAMILIES[family](seed)
        self.text = source(self.functions)
        self._analyser = Analyser()
        with _internal_errors_are_wrong(self.text):
            self.snapshot = self._analyser.update(self.text, semantics)
        assert not _errors(self.snapshot), f"{_errors(self.snapshot)}\n{self.text}"
        self.oracle = Oracle(self.functions)
        self.runner = Runner()
        self.tally = Counter()
        self.seconds = Counter()
        self._judge = Judge()

    def report(self):
        return self._judge.report(self.snapshot)

    def check(self):
        for name in self.subjects:
            self.check_function(name)
        self.check_helpers()
        return self.tally

    def check_function(self, name):
        random = Random(f"{self.seed} {name}")
        with _internal_errors_are_wrong(f"{name}\n{self.text}"):
            with self._timed("verdicts"):
                verdict = self._judge.verdict(self.snapshot, name)
            with self._timed("brute force"):
                runs = self._brute_force(random, name, verdict)
            self._check_verdict(name, verdict, runs)
            self.tally["collision" if has_collision(runs) else "no collision", verdict.kind] += 1
            self._check_forward(random, name, verdict, runs)
            self._check_backward(random, name, verdict, runs)
            if verdict.given:
                self._check_given(random, name, verdict.given, runs)
        # Brute force has little to say about a function that it never saw answer.
        self.tally[CHECKED if runs else ("functions", "not counted: the oracle found no run")] += 1

    def check_helpers(self):
        """Now and then: the whole second pass, and the verdicts that only it asks for."""
        helpers = [each.name for each in self.functions if each.name not in self.subjects]
        if helpers and self.seed % _SEEDS_PER_WHOLE_REPORT:
            return
        with _internal_errors_are_wrong(self.text):
            verdicts = self.report().verdicts
            for name in helpers:
                self._check_verdict(name, verdicts[name], self.oracle.runs(name))
                self.tally["functions", "not counted: a helper, for its verdict"] += 1

    def _brute_force(self, random, name, verdict):
        """Most effort goes where there is a proof to refute."""
        effort = 4 if verdict.kind == "invertible" else 2 if verdict.given else 1
        type_ = self.oracle.functions[name].input
        numbers = landmarks(reached(self.functions, name))
        larger = [random_value(random, type_, numbers) for _ in range(6 * effort)]
        larger = [each for value in larger for each in (value, neighbour(random, type_, value))]
        runs = self.oracle.runs(name, smallest(type_, 40 * effort), 200 * effort)
        return list(dict.fromkeys(runs + self.oracle.runs(name, larger, 150 * effort)))

    def _check_verdict(self, name, verdict, runs):
        case = self._case(name, verdict)
        assert not (verdict.kind == "invertible" and has_collision(runs)), case
        assert not (runs and "never returns" in verdict.label), case
        if verdict.given:
            pattern = read(verdict.given.pattern)
            assert not has_collision(runs, lambda value: _parts(pattern, value, verdict.given.names)), case
        assert (verdict.kind == "not-invertible") == bool(verdict.counterexample), case
        if verdict.counterexample:
            one, other = verdict.counterexample
            assert (one.input == other.input) != (one.output == other.output), case
            for run in (one, other):
                self.check_real(name, run.input, run.output, case)

    def _check_forward(self, random, name, verdict, runs):
        exact = self.oracle.is_exact(name)
        inputs = [random.choice(smallest(self.oracle.functions[name].input, 20))]
        for value in dict.fromkeys(inputs + [value for value, _ in runs[-1:]]):
            expected = self.oracle.outputs(name, value, 500)
            if expected is None:
                continue
            # Ordinary code goes to the compiler in any case.
            with _compiled_route(forced=not exact and random.random() < 0.5):
                result = self.runner.call(
                    self.snapshot, name, show(value), False, _PATIENT if exact else _HASTY
                )
            case = self._case(name, f"forward on {show(value)}: {result}")
            self.tally["forward", result.outcome] += 1
            for answer in _ground(result):
                self.check_real(name, show(value), answer, case)
            _check_outcome(result, set(map(show, expected)), exact or verdict.kind == "invertible", case)
            assert not (exact and result.values and not _ground(result)), case

    def _check_backward(self, random, name, verdict, runs):
        """An input that one route finds, and the oracle confirms, must be found by them all."""
        proved = verdict.kind == "invertible"
        routes = self._routes(name, proved)
        for output in self._outputs_to_try(random, name, runs, proved):
            text = show(output)
            expected = {show(value) for value, each in runs if each == output}
            # Until an input is known, it may be that the run has no end.
            limits = (_PATIENT if expected else _BRISK) if proved else _HASTY
            results = []
            for route, (run, written) in list(routes.items()):
                if route not in routes:
                    continue
                with self._timed("backward runs"):
                    result = run(text, limits)
                case = self._case(name, f"{route} on {text}: {result}") + written
                self.tally[
                    route, result.outcome + (", though proved" * (proved and result.outcome == "limit"))
                ] += 1
                expected |= {each for each in _ground(result) if self.check_real(name, each, text, case)}
                results.append((result, case))
                if result.outcome == "limit":
                    del routes[route]
                    # The usual route ends in the compiled one, which would only run out again.
                    if route == "backward":
                        routes.pop("compiled", None)
            for result, case in results:
                _check_outcome(result, expected, proved, case)

    def _check_given(self, random, name, given, runs):
        """The parts of one run, with its own output and with those of others."""
        parts = {value: _given_parts(given, value) for value, _ in runs}
        for value, own in [random.choice(runs[:12]), random.choice(runs)] if runs else ():
            for output in dict.fromkeys([own, random.choice(runs[:12])[1]]):
                expected = {show(it) for it, each in runs if each == output and parts[it] == parts[value]}
                limits = _PATIENT if expected else _BRISK
                with self._timed("backward runs"):
                    result = self.runner.call(
                        self.snapshot, name, show(output), True, limits, given=parts[value]
                    )
                case = self._case(name, f"backward on {show(output)} given {parts[value]}: {result}")
                self.tally["given", result.outcome] += 1
                _check_outcome(result, expected, True, case)
                for answer in _ground(result):
                    if self.check_real(name, answer, show(output), case):
                        assert _given_parts(given, read(answer)) == parts[value], case

    def _outputs_to_try(self, random, name, runs, proved):
        """Real ones first, and then ones that are likely to lie just outside the range."""
        type_ = self.oracle.functions[name].output
        real = [output for _, output in runs]
        inside = [random.choice(real[:12]), random.choice(real)][: 1 + proved] if real else []
        shared = [output for output, count in Counter(real).items() if count > 1]
        near = [neighbour(random, type_, each) for each in inside for _ in range(3)]
        outside = [each for each in near if each not in real][:: 2 if proved else 3]
        return dict.fromkeys([*inside, *shared[:1], *outside, random.choice(smallest(type_, 6))])

    def _routes(self, name, proved):
        """Each way to run it backwards, with any source that it adds to the program."""

        def usual(text, limits):
            return self.runner.call(self.snapshot, name, text, True, limits)

        def compiled(text, limits):
            with _compiled_route(forced=True):
                return usual(text, limits)

        routes = {"backward": (usual, ""), "compiled": (compiled, "")}
        if proved and (written := self._written_inverse(name)):
            whole, runner = self._analyser.update(self.text + written, self.snapshot.semantics), Runner()
            assert not _errors(whole), self._case(name, _errors(whole)) + written
            inverse = f"{name}-inverse"
            routes["written"] = (
                lambda text, limits: runner.call(whole, inverse, text, False, limits),
                written,
            )
        return routes

    def _written_inverse(self, name):
        try:
            with self._timed("writing inverses"):
                written = write_inverse(self.snapshot, name)
        except NoInverse:
            self.tally["inverses", "refused"] += 1
            return None
        searches = "(invert" in written and "(invert" not in source(reached(self.functions, name))
        self.tally["inverses", "with an `invert` of their own" if searches else "written"] += 1
        return written

    def check_real(self, name, input_, output, case):
        """Whether the oracle confirms the run. Where it cannot tell, the product must agree with itself."""
        if max(len(input_), len(output)) > _LONGEST_ANSWER:
            self.tally["answers", "too long to check"] += 1
            return False
        outputs = self.oracle.outputs(name, read(input_))
        if outputs and read(output) in outputs:
            self.tally["answers", "confirmed by the oracle"] += 1
            return True
        denial = f"{input_} does not give {output}. {case}"
        assert outputs is None or not self.oracle.is_exact(name), denial
        term = f"let _out = ({output}) in let _out = {name} ({input_}) in _out"
        replayed = self.runner.evaluate(self.snapshot, term, _HASTY)
        assert replayed.outcome in ("value", "limit"), denial
        self.tally["answers", f"beyond the oracle, replayed as {replayed.outcome}"] += 1
        return False

    @contextmanager
    def _timed(self, stage):
        start = time.perf_counter()
        yield
        self.seconds[stage] += time.perf_counter() - start

    def _case(self, name, detail):
        return f"{name}: {detail}\n{self.text}"


def _check_outcome(result, expected, at_most_one, case):
    assert result.outcome != "error", case
    if result.outcome in ("value", "no-answer"):
        assert expected <= set(result.values), f"{expected - set(result.values)} is missed. {case}"
    if result.outcome == "ambiguous":
        assert not at_most_one, case
        assert len(set(result.values)) == 2 or "_" in result.values[0], case


def _given_parts(given, input_):
    parts = [reduce(lambda value, index: value[index + 1], position, input_) for position in given.positions]
    return f"({', '.join(map(show, parts))})"


def _ground(result):
    return [answer for answer in result.values if not re.search("_|…", answer)]


def _errors(snapshot):
    return [each for each in snapshot.diagnostics if each.severity == "error"]


def _parts(pattern, value, names):
    if isinstance(pattern, str):
        return value if pattern in names else None
    return tuple(_parts(*each, names) for each in zip(pattern[1:], value[1:], strict=True))


@contextmanager
def _compiled_route(forced):
    """A small run would otherwise end in the brief search that comes first."""
    usual = evaluation._BRIEF_SEARCH
    evaluation._BRIEF_SEARCH = 0 if forced else usual
    try:
        yield
    finally:
        evaluation._BRIEF_SEARCH = usual


@contextmanager
def _internal_errors_are_wrong(case):
    """Both those that are raised, and those that the product logs and survives."""
    logged, handler = [], logging.Handler(logging.ERROR)
    handler.emit = lambda record: logged.append(handler.format(record))
    log = logging.getLogger("jeopardy_core")
    log.addHandler(handler)
    try:
        yield
    except Exception as error:
        # One of the product's own assertions does not quote the program.
        if isinstance(error, AssertionError) and case.splitlines()[-1] in str(error):
            raise
        raise AssertionError(f"{traceback.format_exc(-_FRAMES_SHOWN)}{case}") from error
    finally:
        log.removeHandler(handler)
    assert not logged, f"{logged[0]}\n{case}"


if __name__ == "__main__":
    from tests.meaning.campaign import main

    sys.exit(main())
