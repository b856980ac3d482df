"""The smallest parts of its input given which a function is invertible, and what to call them."""

from collections.abc import Iterator
from itertools import combinations, count, islice

from jeopardy_core.core import Con, Pattern, Var
from jeopardy_core.invertibility.collisions import collisions
from jeopardy_core.invertibility.prover import determines_all
from jeopardy_core.logic.domains import is_numeric
from jeopardy_core.logic.functions import definition
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.layouts import Layout, Part, part_types, put_together
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.logic.terms import printable
from jeopardy_core.results import Given
from jeopardy_core.types import Type
from jeopardy_core.values import Name, show

_SUBSETS_TRIED = 24


def needed_parts(knowledge: Knowledge, name: str, differing: int) -> int:
    """Zero if it needs all of them. A counterexample differs on `differing`, so one of those is needed."""
    shape = summary(knowledge, name)
    if not determines_all(knowledge, Mode(name, shape.inputs)):
        return 0
    parts = bits(shape.inputs)
    subsets = (
        sum(1 << part for part in each) for size in range(1, len(parts)) for each in combinations(parts, size)
    )
    for subset in islice((each for each in subsets if each & differing), _SUBSETS_TRIED):
        mode = Mode(name, shape.outputs | subset)
        if not collisions(knowledge, mode) and determines_all(knowledge, mode):
            return subset
    if len(parts) < 5:
        return 0
    # Too many subsets to try: settle for a set from which no one part can be left out.
    subset = shape.inputs
    for part in reversed(parts):
        if determines_all(knowledge, Mode(name, shape.outputs | subset & ~(1 << part))):
            subset &= ~(1 << part)
    return 0 if subset == shape.inputs else subset


def describe_parts(knowledge: Knowledge, name: str, parts: int) -> Given:
    found = relation(knowledge, name)
    assert found.layouts is not None
    written = _written_names(knowledge, name, found.layouts[0])
    names: list[str] = []
    for own, slot in zip(written, found.parts, strict=False):
        options = (
            [own]
            if own and own not in names
            else (n for n in names_for(knowledge, slot.type) if n not in written)
        )
        names.append(next(option for option in options if option not in names))
    pattern = printable(put_together(found.layouts[0], (Name((each,)) for each in names)))
    chosen = bits(parts)
    return Given(tuple(names[i] for i in chosen), show(pattern), any(names[i] != written[i] for i in chosen))


def _written_names(knowledge: Knowledge, name: str, layout: Layout) -> list[str]:
    """For each part of the input, the variable that some clause binds it to, or nothing."""
    function = definition(knowledge, name)

    def visit(layout: Layout, pattern: Pattern) -> list[str]:
        if isinstance(layout, Part):
            written = function.variables[pattern.index].name if isinstance(pattern, Var) else ""
            return ["" if written.startswith("_") else written]
        if not isinstance(pattern, Con):
            return [""] * len(part_types(layout))
        return [each for pair in zip(layout.fields, pattern.fields, strict=True) for each in visit(*pair)]

    columns = zip(*[visit(layout, branch.pattern) for branch in function.body.branches], strict=True)
    return [next(filter(None, column), "") for column in columns]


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
