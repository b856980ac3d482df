"""What to call the parts of a function's input: as its author does, or else by their positions."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, count
from typing import NamedTuple

from jeopardy_core.core import Con, Function, Pattern, Suc, Var
from jeopardy_core.logic.domains import is_numeric
from jeopardy_core.logic.functions import definition
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.layouts import Layout, Part, Product, layout, part_types
from jeopardy_core.results import Given
from jeopardy_core.types import Type
from jeopardy_core.values import OPEN, Name, Value, show
from jeopardy_core.verdicts.wording import listing, ordinal

_Position = tuple[int, ...]


class _Piece(NamedTuple):
    """A part of the input, or several that the author names as one."""

    position: _Position
    is_given: bool
    layout: Layout
    own: list[str]
    """The variables that stand for it in the clauses."""
    lent: list[str]
    """The rest of a list or of a number lends it its name: `key : keys` is `keys`."""


def describe_parts(knowledge: Knowledge, name: str, parts: int) -> Given:
    function = definition(knowledge, name)
    whole = layout(knowledge, function.signature.input)
    pieces = list(_pieces(function, whole, [each.pattern for each in function.body.branches], parts, ()))
    reserved = Counter(each for piece in pieces for each in set(piece.own))
    names: dict[_Position, str] = {}
    for piece in pieces:
        usual = names_for(knowledge, piece.layout.type if isinstance(piece.layout, Part) else 0)
        options = chain(piece.own, (each for each in chain(piece.lent, usual) if each not in reserved))
        names[piece.position] = next(each for each in options if each not in names.values())
    written = {it.position: names[it.position] for it in pieces if names[it.position] in (*it.own, *it.lent)}
    given = [piece.position for piece in pieces if piece.is_given]
    # A name that is lent, or that another clause has for another part, is clear only within the pattern.
    is_clear = all(reserved[names[each]] == 1 for each in given if each in written)
    is_named = all(each in written for each in given)
    phrases = [
        f"`{names[each]}`"
        if is_named or (each in written and reserved[names[each]] == 1)
        else _by_position(whole, each)
        for each in given
    ]
    where = f" in `{show(_pattern(whole, written, names))}`" if is_named and not is_clear else ""
    return Given(
        names=tuple([names[each] for each in given]),
        pattern=show(_pattern(whole, names, names)),
        phrases=tuple(phrases),
        phrase=listing(phrases) + where if given else "",
        positions=tuple(given),
    )


def _pieces(
    function: Function, layout: Layout, patterns: Sequence[Pattern], mask: int, position: _Position
) -> Iterator[_Piece]:
    def written(patterns: Sequence[Pattern], type_: Type | None = None) -> list[str]:
        bound = [function.variables[each.index] for each in patterns if isinstance(each, Var)]
        return [each.name for each in bound if not each.name.startswith("_") and type_ in (None, each.type)]

    everything = (1 << len(part_types(layout))) - 1
    own, split = written(patterns), [each for each in patterns if isinstance(each, Con)]
    if isinstance(layout, Part):
        inside = [field for each in split for field in each.fields]
        rests = written([*inside, *[each.base for each in patterns if isinstance(each, Suc)]], layout.type)
        yield _Piece(position, bool(mask & 1), layout, own, rests if len(set(rests)) == 1 else [])
    elif own and mask & everything in (0, everything):
        yield _Piece(position, bool(mask & everything), layout, own, [])
    else:
        for index, field in enumerate(layout.fields):
            yield from _pieces(function, field, [it.fields[index] for it in split], mask, (*position, index))
            mask >>= len(part_types(field))


def _pattern(
    layout: Layout, names: dict[_Position, str], pieces: Collection[_Position], position: _Position = ()
) -> Value:
    """With `_` for the pieces that have no name."""
    if isinstance(layout, Part) or position in pieces:
        return Name((names[position],)) if position in names else OPEN
    fields = [_pattern(each, names, pieces, (*position, i)) for i, each in enumerate(layout.fields)]
    return (layout.name, *fields)


def _by_position(layout: Layout, position: _Position) -> str:
    """Such as "its first part", or "the second of the 3 parts of its first part"."""
    phrase = ""
    while position:
        items = _items(layout)
        number = next(i for i, (way, _) in enumerate(items) if position[: len(way)] == way or position < way)
        way, layout = items[number]
        nth, size = ordinal(number), len(items)
        if position[: len(way)] != way:  # The author names the rest of a tuple as one.
            return f"the last {size - number} of the {size} parts of {phrase or 'its input'}"
        if size > 2:
            phrase = f"the {nth} of " + (f"the {size} parts of {phrase}" if phrase else f"its {size} parts")
        elif size == 2:
            phrase = f"the {nth} part of {phrase}" if phrase else f"its {nth} part"
        position = position[len(way) :]
    return phrase


def _items(layout: Layout) -> list[tuple[_Position, Layout]]:
    """The fields as they are written: a tuple is pairs that nest to the right."""
    assert isinstance(layout, Product)
    items: list[tuple[_Position, Layout]] = [((index,), each) for index, each in enumerate(layout.fields)]
    if _is_pair(layout) and _is_pair(layout.fields[1]):
        items[1:] = [((1, *way), each) for way, each in _items(layout.fields[1])]
    return items


def _is_pair(layout: Layout) -> bool:
    return isinstance(layout, Product) and layout.name == "pair" and len(layout.fields) == 2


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
