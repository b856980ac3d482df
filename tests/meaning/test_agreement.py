"""Compiled code, the search and the paper's rules give the same answers."""

from collections import Counter

from jeopardy_core.limits import Limits
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.logic.layouts import take_apart
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import Node, Unknown
from jeopardy_core.runtime.compiler import Compiler, OutOfFuel
from jeopardy_core.runtime.failures import NoAnswer
from jeopardy_core.runtime.search import Search
from jeopardy_core.values import show
from tests.meaning.model import smallest
from tests.meaning.trial import Trial


def _compiled_answer(compiler, compiled, parts):
    compiler.fuel = 5_000
    try:
        answer = compiled.run(*[parts[part] for part in bits(compiled.known)])
    except NoAnswer:
        return None
    values = iter([answer] if len(parts) - compiled.known.bit_count() == 1 else answer)
    return ("", *[part if compiled.known >> index & 1 else next(values) for index, part in enumerate(parts)])


def compare_compiled_with_search(seed, tally):
    trial = Trial(seed)
    knowledge = Knowledge(trial.snapshot.program)
    compiler = Compiler(knowledge).metered
    for function in trial.functions:
        found = relation(knowledge, function.name)
        runs = trial.oracle.runs(function.name)[:6]
        for side, known in enumerate((found.inputs, found.outputs)):
            compiled = compiler.compiled(Mode(function.name, known))
            values = [run[side] for run in runs] + smallest((function.input, function.output)[side], 6)
            for value in values if compiled else ():
                given = iter(take_apart(knowledge, found.layouts[side], value, []))
                parts = [next(given) if known >> i & 1 else Unknown(s) for i, s in enumerate(found.parts)]
                search = Search(knowledge, Budget(knowledge, 1_000))
                try:
                    searched = search.first([Goal(function.name, parts)], [], Node("", parts))
                    assert _compiled_answer(compiler, compiled, parts) == searched, (
                        function.name,
                        trial.text,
                    )
                except (Exhausted, OutOfFuel):
                    continue
                tally[side, searched is None] += 1


def test_compiled_code_agrees_with_the_search():
    tally = Counter()
    for seed in range(100, 160):
        compare_compiled_with_search(seed, tally)
    assert len(tally) == 4 and min(tally.values()) > 50


def compare_rules_with_default(seed):
    reversible, default = (Trial(seed, True, semantics) for semantics in ("reversible", "invertible"))
    if any(each.code == "overlapping-results" for each in reversible.report().diagnostics):
        return 0
    compared = 0
    for function in default.functions:
        for backward, type_ in ((False, function.input), (True, function.output)):
            for value in map(show, smallest(type_, 6)):
                one, other = (
                    each.runner.call(each.snapshot, function.name, value, backward, Limits(seconds=0.3))
                    for each in (reversible, default)
                )
                if "limit" not in (one.outcome, other.outcome):
                    assert (one.outcome, one.values) == (other.outcome, other.values), (value, default.text)
                    compared += 1
    return compared


def test_the_rules_agree_on_linear_programs_with_orthogonal_branches():
    assert sum(map(compare_rules_with_default, range(60))) > 300
