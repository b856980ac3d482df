"""Generated functions whose helpers are made parameters, and then given invertible tables for them."""

from collections import Counter
from random import Random

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.inverse import write_inverse
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.limits import Limits
from jeopardy_core.values import show
from tests.meaning.families import FAMILIES
from tests.meaning.model import Con, Num, smallest, source
from tests.meaning.oracle import Oracle, has_collision
from tests.meaning.terms import reached, with_calls

_ENTRIES = 24
_TABLES = 4


def check_abstracted(seed, family):
    """Raises `AssertionError` where the product is wrong."""
    functions, subjects = FAMILIES[family](seed)
    tally = Counter()
    for name in subjects:
        own = reached(functions, name)
        options = [each for each in own if own[0] not in reached(own, each.name)]
        random = Random(f"{seed} {name}")
        if options:
            helpers = random.sample(options, min(len(options), random.choice([1, 2])))
            _check(functions, name, helpers, random, tally)
    return tally


def all_its_words(verdict):
    return str([verdict.label, verdict.explanation, verdict.calls, verdict.cases])


def _check(functions, name, helpers, random, tally):
    text = source(_with_parameters(functions, name, helpers))
    snapshot = Analyser().update(text)
    if snapshot.first_error:  # The helper is used at two types.
        return
    verdict = Judge().verdict(snapshot, name)
    assert verdict.kind != "not-invertible" and "@" not in all_its_words(verdict), text
    assert all(snapshot.locate(each.place) for each in verdict.reasons if each.place), text
    assert "failed" not in verdict.explanation[0], text
    tally[verdict.kind] += 1
    if verdict.kind != "invertible":
        return
    written = write_inverse(snapshot, name)
    for number in range(_TABLES):
        # Helpers of one type get the same table.
        salt = random.random()
        tables = [_table(each, Random(f"{salt} {each.input} {each.output}")) for each in helpers]
        kept = [each for each in functions if each not in helpers]
        runs = Oracle([*kept, *tables]).runs(name)
        assert not has_collision(runs), f"{name}\n{text}\n{source(tables)}"
        assert not (runs and "never returns" in verdict.label), text
        tally["runs"] += len(runs)
        if number == 0:
            _check_written(text + written, name, tables, runs, tally)


def _check_written(text, name, tables, runs, tally):
    samples = [each._replace(name=f"table-{index}") for index, each in enumerate(tables)]
    text += source(samples).partition("\n\n")[2]
    snapshot, runner = Analyser().update(text), Runner()
    given = " ".join(each.name for each in samples)
    if snapshot.call(f"{name} {given}", False, "_").function is None:  # A table has numbers for a typevar.
        return
    for input_, output in runs[-3:]:
        result = runner.call(snapshot, f"{name}-inverse {given}", show(output), False, Limits(seconds=1))
        assert result.outcome == "limit" or result.values == (show(input_),), f"{result}\n{text}"
        tally["undone"] += result.outcome == "value"


def _with_parameters(functions, name, helpers):
    """Every function that reaches one of the helpers takes them all."""
    parameters = {each.name: f"p{index}" for index, each in enumerate(helpers)}
    taken = " ".join(parameters.values())
    generic = {
        each.name
        for each in functions
        if each.name not in parameters and any(it in helpers for it in reached(functions, each.name))
    }

    def passing(call):
        if call.function not in generic:
            return call._replace(function=parameters.get(call.function, call.function))
        use = f"{call.function} {taken}"
        return call._replace(function=f"({use})" if call.inverted else use)

    return [
        with_calls(each, passing)._replace(name=f"{each.name} {taken}" if each.name in generic else each.name)
        if each not in helpers
        else each._replace(clauses=())
        for each in functions
    ]


def _table(function, random):
    """Partial, and invertible."""
    inputs, outputs = (list(smallest(side, _ENTRIES)) for side in (function.input, function.output))
    outputs.sort(key=lambda each: random.random() * 8 + smallest(function.output, _ENTRIES).index(each))
    entries = [each for each in zip(inputs, outputs, strict=False) if random.random() < 0.9]
    clauses = [tuple(map(_term, each)) for each in entries or [(inputs[0], outputs[0])]]
    return function._replace(clauses=tuple(clauses), annotated=False)


def _term(value):
    return Num(value) if isinstance(value, int) else Con(value[0], tuple(map(_term, value[1:])))
