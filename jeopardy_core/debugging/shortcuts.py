"""Running a term on a frame's values in microseconds, where each of its calls has compiled code."""

from collections.abc import Callable, Mapping

from jeopardy_core.core import Apply, Function, Term
from jeopardy_core.debugging.surroundings import Checked
from jeopardy_core.logic.environments import Environment, Unbound
from jeopardy_core.logic.functions import mentions, opaque_dependencies, subterms
from jeopardy_core.logic.knowledge import TERM, Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import relation
from jeopardy_core.runtime.compiler import Compiler
from jeopardy_core.runtime.failures import NoAnswer, OutOfFuel
from jeopardy_core.runtime.reversible import Rules, Stuck
from jeopardy_core.values import Value

Shortcut = Callable[[Environment], Value | None]
"""It gives the term's one value, or else None, and then only a full run can tell the outcome."""
_Code = Callable[[Value], Value]

_FUEL = 1_000_000
"""For a recursion that is not known to end. A full run then takes over, which has a time limit."""
_FUEL_PER_INTERPRETED_CALL = 20


class _CompiledCalls(Rules):
    """Where each call has one answer, both semantics take a term's own branches in the same way."""

    def __init__(self, knowledge: Knowledge, calls: Mapping[tuple[str, bool], _Code]) -> None:
        super().__init__(knowledge.program)
        self._calls = calls

    def apply(self, function: Function, argument: Value) -> Value:
        return self._calls[function.name, False](argument)

    def unapply(self, function: Function, result: Value) -> Value:
        return self._calls[function.name, True](result)


class _MeteredRules(Rules):
    def __init__(self, knowledge: Knowledge, meter: Compiler) -> None:
        super().__init__(knowledge.program)
        self._meter = meter

    def apply(self, function: Function, argument: Value) -> Value:
        self._spend()
        return super().apply(function, argument)

    def unapply(self, function: Function, result: Value) -> Value:
        self._spend()
        return super().unapply(function, result)

    def _spend(self) -> None:
        self._meter.fuel -= _FUEL_PER_INTERPRETED_CALL
        if self._meter.fuel < 0:
            raise OutOfFuel


def shortcut(knowledge: Knowledge, checked: Checked) -> Shortcut | None:
    """For the loaded term. It stays good when the knowledge moves on."""
    function, body = checked.function, checked.body
    own = set(mentions(function.body.branches)).difference(checked.taken.values())
    names = {function.variables[index].name for index in own} - {"_"}
    if any(name.startswith("_") for name in names) or opaque_dependencies(knowledge, TERM):
        return None
    compiler = Compiler(knowledge, metered=True)
    rules = _rules(knowledge, compiler, body)
    if rules is None:
        return None

    def run(environment: Environment) -> Value | None:
        compiler.fuel = _FUEL
        try:
            return rules.evaluate(function, environment, body)
        except (Stuck, Unbound, NoAnswer, OutOfFuel):
            return None

    return run


def _rules(knowledge: Knowledge, compiler: Compiler, body: Term) -> Rules | None:
    if knowledge.program.semantics == "reversible":
        return _MeteredRules(knowledge, compiler)
    calls = {}
    for name, inverted in {(it.function, it.inverted) for it in subterms(body) if isinstance(it, Apply)}:
        code = _code(knowledge, compiler, name, inverted)
        if code is None:
            return None
        calls[name, inverted] = code
    return _CompiledCalls(knowledge, calls)


def _code(knowledge: Knowledge, compiler: Compiler, name: str, inverted: bool) -> _Code | None:
    found = relation(knowledge, name)
    known = found.outputs if inverted else found.inputs
    compiled = compiler.compiled(Mode(name, known))
    return compiled.on_values(found, inverted) if compiled and compiled.known == known else None
