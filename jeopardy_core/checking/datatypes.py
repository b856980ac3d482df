"""Checks a program's data declarations, and lays them over the prelude's to make its catalogue."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from jeopardy_core.checking.catalogue import HIDDEN, UNKNOWN_TYPE, Catalogue, ConstructorInfo, TypeInfo
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.checking.problems import Problem, Unresolved, duplicate
from jeopardy_core.checking.written_types import Head, Pair, TypeReader
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import parse_declaration
from jeopardy_core.syntax.tokens import NAME, NUMERAL, tokenize
from jeopardy_core.types import Constructor, DataRef, DataType

PRELUDE = {
    "nat": "data nat = [zero] [suc nat].",
    "list": "data list 'a = [nil] [cons 'a (list 'a)].",
    "pair": "data pair 'a 'b = [pair 'a 'b].",
}


@dataclass(slots=True, eq=False)
class _Reading:
    """One declaration, read under the answers recorded here."""

    declaration: Declaration
    data: tree.Data
    datatype: DataType = field(init=False)
    heads: dict[str, Head | None] = field(default_factory=dict)
    pairs: list[Pair | None] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    entries: dict[bool, tuple[TypeInfo, dict[str, ConstructorInfo]]] = field(default_factory=dict)
    """What the catalogue holds for it, by whether it is broken."""


class CatalogueBuilder:
    """Keeps the entries of unchanged declarations from one catalogue to the next."""

    def __init__(self) -> None:
        self._readings: dict[Declaration, _Reading] = {}
        self._datatypes: Mapping[str, DataType] = {}

    def build(self, declarations: Sequence[Declaration]) -> tuple[Catalogue, list[Problem]]:
        """`declarations` are the data declarations, in source order."""
        problems: list[Problem] = []
        firsts, repeated = _first_definitions(declarations, problems)
        makers = _first_constructors(firsts.values(), problems)
        faulty = {problem.declaration for problem in problems}
        readings = self._read_all(firsts, makers)
        for reading in readings.values():
            problems += reading.problems
        broken = _broken_keys(readings, faulty)

        types: dict[str, TypeInfo] = {}
        constructors: dict[str, ConstructorInfo] = {}
        for key in reversed(readings):  # The first definition of a constructor is written last.
            types[key], made = _entries(readings[key], key in broken)
            constructors.update(made)
        datatypes = {key: info.datatype for key, info in types.items() if not info.broken}
        self._readings = {reading.declaration: reading for reading in readings.values()}
        self._datatypes = datatypes
        unreadable = [*repeated, *[declaration for declaration in declarations if declaration.errors]]
        return Catalogue(types, constructors, datatypes, words_in(each.text for each in unreadable)), problems

    def _read_all(
        self, firsts: Mapping[str, Declaration], makers: Mapping[str, Declaration]
    ) -> dict[str, _Reading]:
        """By key: the program's types, then those of the prelude that it leaves a way to use."""
        keyed = dict(firsts)
        for name, declaration in _prelude().items():
            if name not in firsts:
                keyed[name] = declaration
            elif any(made.name.text not in makers for made in _data(declaration).constructors):
                keyed[HIDDEN + name] = declaration
        heads = {
            key: Head(key, len(_data(declaration).parameters), declaration.garbled)
            for key, declaration in keyed.items()
        }

        def read(key: str, pair: Pair | None) -> _Reading:
            visible = {key.removeprefix(HIDDEN): heads[key]} if key.startswith(HIDDEN) else heads
            return self._read(keyed[key], key, visible, pair)

        pair_maker = makers.get("pair") or _prelude()["pair"]
        pair_key = next(key for key, declaration in keyed.items() if declaration is pair_maker)
        pair_reading = read(pair_key, None)
        fields = next(made.fields for made in pair_reading.datatype.constructors if made.name == "pair")
        pair = Pair(fields, DataRef(pair_key, tuple(range(heads[pair_key].parameters))))
        return {key: pair_reading if key == pair_key else read(key, pair) for key in keyed}

    def _read(
        self, declaration: Declaration, key: str, heads: Mapping[str, Head], pair: Pair | None
    ) -> _Reading:
        old = self._readings.get(declaration)
        if (
            old
            and old.datatype.key == key
            and old.pairs in ([], [pair])
            and list(map(heads.get, old.heads)) == list(old.heads.values())
        ):
            return old
        reading = _Reading(declaration, _data(declaration))
        datatype = _datatype(reading, key, heads, pair)
        reading.datatype = self._datatypes[key] if self._datatypes.get(key) == datatype else datatype
        if declaration.garbled:
            reading.problems.clear()
        return reading


def words_in(texts: Iterable[str]) -> frozenset[str]:
    return frozenset(
        tokens.word(index)
        for tokens in map(tokenize, texts)
        for index, kind in enumerate(tokens.kinds)
        if kind in (NAME, NUMERAL)
    )


@cache
def _prelude() -> dict[str, Declaration]:
    return {
        name: Declaration(text, parse_declaration(text, PRELUDE.__contains__).tree, ())
        for name, text in PRELUDE.items()
    }


def _data(declaration: Declaration) -> tree.Data:
    assert isinstance(declaration.tree, tree.Data)
    return declaration.tree


def _first_definitions(
    declarations: Sequence[Declaration], problems: list[Problem]
) -> tuple[dict[str, Declaration], list[Declaration]]:
    firsts: dict[str, Declaration] = {}
    repeated = []
    for declaration in declarations:
        name = _data(declaration).name
        first = firsts.setdefault(name.text, declaration)
        if first is not declaration:
            repeated.append(declaration)
            places = (declaration, name.span), (first, _data(first).name.span)
            if name.text:
                problems.append(duplicate(f"The type `{name.text}`", *places))
    return firsts, repeated


def _first_constructors(
    declarations: Iterable[Declaration], problems: list[Problem]
) -> dict[str, Declaration]:
    makers: dict[str, Declaration] = {}
    names: dict[str, tree.Name] = {}
    for declaration in declarations:
        for constructor in _data(declaration).constructors:
            name = constructor.name
            first = names.setdefault(name.text, name)
            maker = makers.setdefault(name.text, declaration)
            if first is not name and not declaration.garbled:
                what = f"The constructor `{name.text}`"
                hint = "All types share one set of constructor names, so give this one another name."
                problems.append(duplicate(what, (declaration, name.span), (maker, first.span), hint))
    return makers


def _datatype(reading: _Reading, key: str, heads: Mapping[str, Head], pair: Pair | None) -> DataType:
    declaration, data = reading.declaration, reading.data
    parameters: dict[str, int] = {}
    for index, parameter in enumerate(data.parameters):
        first = data.parameters[parameters.setdefault(parameter.name, index)]
        if first is not parameter:
            what = f"The parameter `{parameter.name}`"
            reading.problems.append(duplicate(what, (declaration, parameter.span), (declaration, first.span)))
    reported: set[str] = set()

    def variable(written: tree.TypeVariable) -> int:
        name, span = written.name, written.span
        if name not in parameters and name not in reported:
            reported.add(name)
            reading.problems.append(Unresolved(declaration, "typevar", name, span, span))
        return parameters.get(name, UNKNOWN_TYPE)

    def ask_for_pair() -> Pair | None:
        reading.pairs = [pair]
        return pair

    def head(name: str) -> Head | None:
        return reading.heads.setdefault(name, heads.get(name))

    reader = TypeReader(declaration, reading.problems, head, ask_for_pair, variable)
    constructors = tuple(
        Constructor(made.name.text, tuple([reader.read(written) for written in made.fields]))
        for made in data.constructors
    )
    if declaration.garbled:
        constructors = tuple(
            Constructor(name, (UNKNOWN_TYPE,) * len(fields)) for name, fields in constructors
        )
    peano = (Constructor("zero", ()), Constructor("suc", (DataRef(key),)))
    numeric = constructors in (peano, peano[::-1])
    return DataType(key, data.name.text, len(data.parameters), peano if numeric else constructors, numeric)


def _broken_keys(readings: Mapping[str, _Reading], faulty: set[Declaration]) -> set[str]:
    pending = [
        key
        for key, reading in readings.items()
        if reading.problems or reading.declaration.errors or reading.declaration in faulty
    ]
    broken = set(pending)
    containers: dict[str, list[str]] = {}
    for key, reading in readings.items() if pending else ():
        parts = [head.key for head in reading.heads.values() if head]
        for part in parts + [pair.result.key for pair in reading.pairs if pair]:
            containers.setdefault(part, []).append(key)
    while pending:
        for container in containers.pop(pending.pop(), ()):
            broken.add(container)
            pending.append(container)
    return broken


def _entries(reading: _Reading, broken: bool) -> tuple[TypeInfo, dict[str, ConstructorInfo]]:
    if broken not in reading.entries:
        declaration = reading.declaration
        info = TypeInfo(reading.datatype, declaration, declaration in _prelude().values(), broken)
        spans = {made.name.text: made.name.span for made in reversed(reading.data.constructors)}
        made: dict[str, ConstructorInfo] = {}
        for name, fields in reading.datatype.constructors:
            made.setdefault(name, ConstructorInfo(name, fields, info, spans[name]))
        reading.entries[broken] = info, made
    return reading.entries[broken]
