"""Undoing what strictly increases: double a step until it overshoots, then halve it. That always ends."""

from collections.abc import Callable

from jeopardy_core.arithmetic.polynomials import Frozen, Polynomial, lift, variable
from jeopardy_core.core import Lit, Pattern, Var
from jeopardy_core.invertibility.plans import Calculate, Compare, Fail, Invoke, Plan, Procedure, Return
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Key, Mode, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Primitive, relation, summary
from jeopardy_core.logic.terms import ANY_TYPE, Slot
from jeopardy_core.records import record
from jeopardy_core.rewrites.numbers.growth import Above, domain, growth, is_numeric_function, is_steep
from jeopardy_core.rewrites.numbers.ranges import AtLeast


@record(frozen=True)
class Bisection(Primitive):
    """The last of `start`, `start + step`, … at which a function is within `limit`, or else `start`.

    Its inputs are those three, and then the function's other arguments.
    """

    function: str | Frozen
    """By name, or as a polynomial."""
    part: int
    """The argument that is searched for."""
    arity: int
    doubles: bool = True
    """Otherwise it keeps to its step, as for a function that grows so fast that few steps are needed."""

    def slots(self) -> tuple[Slot, ...]:
        return tuple(Slot(name, ANY_TYPE) for name in ["start", "step", "limit", *[""] * self.arity])

    def build(self, knowledge: Knowledge) -> Relation:
        return Relation(self, self.slots(), self.arity + 2, (), False)

    @property
    def mode(self) -> Mode:
        return Mode(self, (1 << self.arity + 2) - 1)

    def procedure(self) -> Procedure:
        count = self.arity + 2
        start, step, limit, *others = range(count)
        slots = list(self.slots()[:count])

        def register(name: str) -> int:
            slots.append(Slot(name, ANY_TYPE))
            return len(slots) - 1

        def probe(base: int, within: Callable[[int], Plan]) -> Plan:
            point, value = register("next"), register("value")
            arguments = [*others[: self.part], point, *others[self.part :]]
            test = Compare(variable(limit), "<", variable(value), Return((Var(base),)), within(point))
            if isinstance(self.function, str):
                forwards = Mode(self.function, (1 << self.arity) - 1)
                body: Plan = Invoke(forwards, tuple(map(Var, arguments)), (value,), test)
            else:
                result = Polynomial(self.function).substitute(dict(enumerate(map(variable, arguments))))
                body = Calculate("value", (result,), (value,), test)
            return Calculate("value", (variable(base) + variable(step),), (point,), body)

        def farther(point: int) -> Plan:
            if not self.doubles:
                found = register("found")
                return Invoke(
                    self.mode, tuple(map(Var, (point, step, limit, *others))), (found,), Return((Var(found),))
                )
            stride, near = register("stride"), register("near")
            last = probe(near, lambda point: Return((Var(point),)))
            again = Invoke(self.mode, tuple(map(Var, (start, stride, limit, *others))), (near,), last)
            return Calculate("value", (variable(step) * 2,), (stride,), again)

        body = probe(start, farther)
        return Procedure(self.mode, tuple(range(count)), body, tuple(slots))


def by_growth(knowledge: Knowledge, mode: Mode) -> Procedure | None:
    key: Key = mode.key
    if isinstance(key, Bisection):
        return key.procedure()
    name = key.key if isinstance(key, AtLeast) else key
    unknown = bits(summary(knowledge, key).everything & ~mode.known)
    if not isinstance(name, str) or len(unknown) != 1 or not is_numeric_function(knowledge, name):
        return None
    found, (part,) = relation(knowledge, name), unknown
    count = found.input_count
    if part == count:
        return None
    above = domain(knowledge, Above(name, key.floors if isinstance(key, AtLeast) else (0,) * count))
    grows = growth(knowledge, above)
    if grows is None or not grows.strict >> part & 1:
        return None
    others = [each for each in range(count) if each != part]
    check = Compare(variable(count + 1), "=", variable(count), Return((Var(part),)), Fail())
    forwards = Invoke(Mode(name, found.inputs), tuple(map(Var, range(count))), (count + 1,), check)
    arguments: list[Pattern] = [Lit(above.floors[part]), Lit(1), Var(count), *map(Var, others)]
    search = Bisection(name, part, count, doubles=not is_steep(knowledge, above, part))
    body: Plan = Invoke(search.mode, tuple(arguments), (part,), forwards)
    for each in [each for each in others if above.floors[each]]:
        body = Compare(variable(each), "<", lift(above.floors[each]), Fail(), body)
    return Procedure(mode, (*others, count), body, (*found.parts, found.parts[count]))
