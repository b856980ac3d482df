"""The smallest parts of its input given which a function is invertible, and what to call them."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, combinations, count, islice

from jeopardy_core.core import Con, Pattern, Var
from jeopardy_core.invertibility.collisions import collisions
from jeopardy_core.invertibility.facts import determines_all, readily_determines_all
from jeopardy_core.logic.domains import is_numeric
from jeopardy_core.logic.functions import definition
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.layouts import Layout, Part, Product, part_types
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.results import Given
from jeopardy_core.types import Type
from jeopardy_core.values import Name, Value, show

_SUBSETS_TRIED = 24


def needed_parts(knowledge: Knowledge, name: str, differing: int) -> int:
    """Zero if it needs all of them. A counterexample differs on `differing`, so one of those is needed."""
    shape = summary(knowledge, name)
    if not determines_all(knowledge, Mode(name, shape.inputs)):
        return 0

    @cache
    def is_enough(subset: int) -> bool:
        mode = Mode(name, shape.outputs | subset)
        return (
            bool(subset & differing)
            and not collisions(knowledge, mode)
            and readily_determines_all(knowledge, mode)
        )

    # A part that all the others cannot make up for is in every set that will do.
    spare = [1 << part for part in bits(shape.inputs) if is_enough(shape.inputs & ~(1 << part))]
    needed = shape.inputs & ~sum(spare)
    subsets = (needed | sum(each) for size in range(len(spare)) for each in combinations(spare, size))
    for subset in islice(subsets, _SUBSETS_TRIED):
        if is_enough(subset):
            return subset
    # Too many subsets to try: settle for a set from which no one part can be left out.
    subset = shape.inputs
    for part in reversed(spare):
        if is_enough(subset & ~part):
            subset &= ~part
    return subset if spare else 0


def describe_parts(knowledge: Knowledge, name: str, parts: int) -> Given:
    function = definition(knowledge, name)
    layouts = relation(knowledge, name).layouts
    assert layouts is not None
    patterns = [branch.pattern for branch in function.body.branches]
    names: list[str] = []
    chosen: list[str] = []
    invented = False

    def written(patterns: Sequence[Pattern], type_: Type | None = None) -> list[str]:
        bound = [function.variables[each.index] for each in patterns if isinstance(each, Var)]
        return [each.name for each in bound if not each.name.startswith("_") and type_ in (None, each.type)]

    def visit(layout: Layout, patterns: Sequence[Pattern], mask: int) -> Value:
        nonlocal invented
        everything = (1 << len(part_types(layout))) - 1
        own = [each for each in written(patterns) if each not in names]
        split = [each for each in patterns if isinstance(each, Con)]
        if isinstance(layout, Product) and not (own and mask & everything in (0, everything)):
            fields = []
            for index, field in enumerate(layout.fields):
                fields.append(visit(field, [each.fields[index] for each in split], mask))
                mask >>= len(part_types(field))
            return (layout.name, *fields)
        options: Iterable[str] = own
        if not own and isinstance(layout, Part):
            # The rest of a list lends it its name: `key : keys` is `keys`.
            rests = written([field for each in split for field in each.fields], layout.type)
            usual = names_for(knowledge, layout.type)
            options = chain(rests if len(set(rests)) == 1 else (), usual)
        names.append(next(each for each in options if each not in names and (own or each not in reserved)))
        if mask & everything:
            chosen.append(names[-1])
            invented |= not own
        return Name((names[-1],))

    reserved = set(written([part for pattern in patterns for part in _components(layouts[0], pattern)]))
    pattern = show(visit(layouts[0], patterns, parts))
    return Given(tuple(chosen), pattern, invented)


def _components(layout: Layout, pattern: Pattern) -> list[Pattern]:
    """The pattern, taken apart as far as the layout goes."""
    if isinstance(layout, Part) or not isinstance(pattern, Con):
        return [pattern]
    return [part for pair in zip(layout.fields, pattern.fields, strict=True) for part in _components(*pair)]


def names_for(knowledge: Knowledge, type_: Type) -> Iterator[str]:
    """What people tend to call a variable of the type, without end."""
    datatype = None if isinstance(type_, int) else knowledge.datatype(type_.key)
    if datatype is None:
        stems = ["x", "y", "z"]
    elif is_numeric(knowledge, type_):
        stems = ["m", "n", "k"]
    elif datatype == knowledge.owner("cons"):
        stems = ["xs", "ys", "zs"]
    else:
        stems = [datatype.name[0] if datatype.name[0].isalpha() else "v", "x", "y"]
    yield from stems
    yield from (f"{stems[0]}{number}" for number in count(2))
