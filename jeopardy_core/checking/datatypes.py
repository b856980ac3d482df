"""Checks a file's data declarations, and lays them over the prelude and its imports to make a catalogue."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import field, replace
from functools import cache

from jeopardy_core import library
from jeopardy_core.checking.catalogue import UNKNOWN_TYPE, Catalogue, ConstructorInfo, ImportedTypes, TypeInfo
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.checking.problems import Problem, Unresolved, duplicate
from jeopardy_core.checking.written_types import Head, Pair, TypeReader
from jeopardy_core.diagnostics import Span
from jeopardy_core.records import record
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import parse_declaration
from jeopardy_core.syntax.scan import split
from jeopardy_core.syntax.tokens import NAME, NUMERAL, tokenize
from jeopardy_core.types import NAT, UNIT_TYPE, Constructor, DataRef, DataType
from jeopardy_core.values import CHAR, UNIT

PRELUDE = ("nat", "list", "pair")

_TEXT = library.path_of("text")
_CHAR_TYPE = DataType(f"{_TEXT}.char", "char", 0, (Constructor(CHAR, (NAT,)),), False)
_UNIT_TYPE = DataType(UNIT_TYPE.key, "", 0, (Constructor(UNIT[0], ()),), False)
_NO_IMPORTS = ImportedTypes()


@record(slots=True, eq=False)
class _Reading:
    """One declaration, read under the answers recorded here."""

    declaration: Declaration
    data: tree.Data
    datatype: DataType = field(init=False)
    heads: dict[str, Head | None] = field(default_factory=dict)
    pairs: list[Pair | None] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    entries: dict[bool, TypeInfo] = field(default_factory=dict)
    """What the catalogue holds for it, by whether it is broken."""


class CatalogueBuilder:
    """Keeps the entries of unchanged declarations from one catalogue to the next."""

    def __init__(self, path: str | None = None, is_imported: bool = False) -> None:
        self._path = path
        self._home = path if is_imported else None
        self._readings: dict[Declaration, _Reading] = {}
        self._datatypes: Mapping[str, DataType] = {}

    def build(
        self, declarations: Sequence[Declaration], imported: ImportedTypes = _NO_IMPORTS
    ) -> tuple[Catalogue, list[Problem]]:
        """`declarations` are the data declarations, in source order."""
        layers = (imported,) if self._home == library.PRELUDE_PATH else (_prelude(), imported)
        types = {name: info for layer in layers for name, info in layer.types.items()}
        constructors = {name: info for layer in layers for name, info in layer.constructors.items()}
        by_key = {key: info for layer in layers for key, info in layer.by_key.items()}
        problems: list[Problem] = []
        firsts, repeated = _first_definitions(declarations, problems)
        makers = _first_constructors(firsts.values(), problems)
        faulty = {problem.declaration for problem in problems}
        own = {"type": firsts, "constructor": makers}
        ambiguous = frozenset([each for each in imported.ambiguous if each[1] not in own[each[0]]])
        heads = {name: head_of(info) for name, info in types.items() if ("type", name) not in ambiguous}
        readings = self._read_all(firsts, makers, heads, constructors.get("pair"))
        for reading in readings.values():
            problems += reading.problems
        broken = _broken_keys(readings, faulty, [key for key, info in by_key.items() if info.broken])

        for key in reversed(readings):  # The first definition of a constructor is written last.
            info = by_key[key] = self._entry(readings[key], key in broken)
            types[info.datatype.name] = info
            constructors.update(info.constructors)
        datatypes = {key: info.datatype for key, info in by_key.items() if not info.broken}
        self._readings = {reading.declaration: reading for reading in readings.values()}
        self._datatypes = datatypes
        unreadable = words_in(each.text for each in [*repeated, *[it for it in declarations if it.errors]])
        declared = by_key.get(_CHAR_TYPE.key)
        char = declared if declared and declared.datatype == _CHAR_TYPE else _char()
        by_key.setdefault(_CHAR_TYPE.key, char)
        datatypes.setdefault(_CHAR_TYPE.key, _CHAR_TYPE)
        catalogue = Catalogue(
            types, constructors, by_key, datatypes, char.constructors["char"], ambiguous, unreadable
        )
        return catalogue, problems

    def _key(self, name: str) -> str:
        if self._path == _TEXT and name == "char":
            return _CHAR_TYPE.key
        home = "prelude" if self._home == library.PRELUDE_PATH else self._home
        return f"{home}.{name}" if home else name

    def _read_all(
        self,
        firsts: Mapping[str, Declaration],
        makers: Mapping[str, Declaration],
        heads: dict[str, Head],
        outer_pair: ConstructorInfo | None,
    ) -> dict[str, _Reading]:
        """By key."""
        for name, declaration in firsts.items():
            heads[name] = Head(self._key(name), len(_data(declaration).parameters), declaration.garbled)
        readings: dict[Declaration, _Reading] = {}
        pair = Pair(outer_pair.fields, outer_pair.result) if outer_pair else None
        if maker := makers.get("pair"):
            key, parameters, _ = heads[_data(maker).name.text]
            readings[maker] = self._read(maker, key, heads, None)
            fields = next(
                made.fields for made in readings[maker].datatype.constructors if made.name == "pair"
            )
            pair = Pair(fields, DataRef(key, tuple(range(parameters))))
        return {
            heads[name].key: readings.get(each) or self._read(each, heads[name].key, heads, pair)
            for name, each in firsts.items()
        }

    def _entry(self, reading: _Reading, broken: bool) -> TypeInfo:
        if broken not in reading.entries:
            info = reading.entries[broken] = TypeInfo(
                reading.datatype, reading.declaration, self._home, broken
            )
            spans = {made.name.text: made.name.span for made in reversed(reading.data.constructors)}
            for tag, fields in reading.datatype.constructors:
                name = "char" if tag == CHAR else tag
                info.constructors.setdefault(name, ConstructorInfo(name, tag, fields, info, spans[name]))
        return reading.entries[broken]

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


def head_of(info: TypeInfo) -> Head:
    return Head(info.datatype.key, info.datatype.parameters, info.declaration.garbled)


@cache
def _prelude() -> ImportedTypes:
    texts = split(library.source(library.PRELUDE_PATH)).texts
    declarations = [Declaration.of(text, parse_declaration(text, PRELUDE.__contains__)) for text in texts]
    catalogue, _ = CatalogueBuilder(library.PRELUDE_PATH, is_imported=True).build(declarations)
    by_key = {**catalogue.by_key, UNIT_TYPE.key: UNIT_CONSTRUCTOR.owner}
    return ImportedTypes(catalogue.types, catalogue.constructors, by_key)


def _built_in(datatype: DataType, name: str, home: str) -> TypeInfo:
    nowhere = Span(0, 0)
    data = tree.Data(nowhere, tree.Name(nowhere, name), (), ())
    info = TypeInfo(datatype, Declaration("", data, ()), home, False)
    ((tag, fields),) = datatype.constructors
    info.constructors[name] = ConstructorInfo(name, tag, fields, info, nowhere)
    return info


@cache
def _char() -> TypeInfo:
    """The library's, for a file that has a literal and no reason to load the rest of `text`."""
    return _built_in(_CHAR_TYPE, "char", _TEXT)


UNIT_CONSTRUCTOR = _built_in(_UNIT_TYPE, "", library.PRELUDE_PATH).constructors[""]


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
    datatype = DataType(
        key, data.name.text, len(data.parameters), peano if numeric else constructors, numeric
    )
    is_char = datatype == replace(_CHAR_TYPE, constructors=(Constructor("char", (NAT,)),))
    return _CHAR_TYPE if is_char else datatype


def _broken_keys(readings: Mapping[str, _Reading], faulty: set[Declaration], imported: list[str]) -> set[str]:
    pending = imported + [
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
