"""How a text that is appended to a file can name the functions and types of the linked program.

What is not in scope is imported, if that changes nothing else. A type that cannot be is declared again
under new names, and the writer then writes out each function that takes or gives it.
"""

import re
from dataclasses import replace
from functools import cache

from jeopardy_core.analysis.imports import file_name
from jeopardy_core.analysis.inverse_imports import Additions
from jeopardy_core.analysis.linker import Linked, Origin
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import TypePrinter, qualified, variable_name
from jeopardy_core.checking.declaration import constant_key, is_constant_key, written_name
from jeopardy_core.core import Apply, Case, Function, as_callee, as_function, parameter_name
from jeopardy_core.inversion.renaming import renamed
from jeopardy_core.inversion.surroundings import Unwritable
from jeopardy_core.logic.functions import subterms
from jeopardy_core.syntax.tokens import KEYWORDS, NAME, NUMERAL, is_name, tokenize
from jeopardy_core.types import UNIT_TYPE, DataType, Type, type_keys
from jeopardy_core.values import CHAR

_WORDS = frozenset([NAME, NUMERAL, *KEYWORDS.values()])
_SUGAR = frozenset(["pair", "cons", "nil", "zero", "suc"])
"""Plans go by these tags, so they are kept. The file's own constructors then stand in for them."""


class FileSurroundings:
    def __init__(self, snapshot: Snapshot, linked: Linked, function: str) -> None:
        self._snapshot, self._linked, self._catalogue = snapshot, linked, snapshot.catalogue
        self._additions = Additions(snapshot)
        self._reached = [function]
        for name in self._reached:
            self._reached += sorted(linked.program.functions[name].callees.difference(self._reached))
        self._parameters = self._name_parameters(function)
        self.parameters = tuple(self._parameters.values())
        self._constants = {
            written_name(each.key) for each in linked.origins.values() if is_constant_key(each.key)
        }
        self._importable: dict[str, str] = {}
        """The key of the type, by the tag of each constructor that an import can bring."""
        self._replaced: set[str] = set()
        self._copies: dict[str, DataType] = {}
        self._declared: list[str] = []
        self.has_characters = False
        self.lacking: str | None = None
        """A type that can be neither named nor copied. Its tags may mean other constructors here."""
        self._settle_types(function)
        self.program = (
            renamed(linked.program, self._reached, self._copies) if self._copies else linked.program
        )
        self.can_call = cache(self._can_call)

    def _name_parameters(self, function: str) -> dict[str, str]:
        """A parameter would hide a function of its name."""
        assumed = self._linked.program.functions[function].assumed
        hidden = {self._origin(name).key for name in self._reached}
        names = {}
        for each in assumed:
            name = parameter_name(each)
            while name in hidden:
                name += "'"
            hidden.add(name)
            self._additions.fresh(name)
            names[each] = name
        return names

    def _settle_types(self, function: str) -> None:
        functions = self._linked.program.functions
        outer = [functions[each].signature for each in (function, *functions[function].assumed)]
        fixed = self._contained(*[side for each in outer for side in each])
        fixed |= {self._catalogue.char.result.key, UNIT_TYPE.key}
        used = self._contained(*[each for name in self._reached for each in _types_in(functions[name])])
        self.has_characters = self._catalogue.char.result.key in used
        for key in sorted(used - {UNIT_TYPE.key}, key=lambda key: (key not in fixed, key)):
            info = self._catalogue.by_key[key]
            if all(self._means(each.tag) == key for each in info.constructors.values()):
                continue
            if self._additions.reserve_type(info):
                self._importable |= {each.tag: key for each in info.constructors.values()}
                continue
            if key not in fixed:
                self._replaced.add(key)
            if key in fixed or not _SUGAR.isdisjoint(info.constructors):
                self.lacking = f"the type `{info.datatype.name}` of {file_name(info.home)}"
        self._replaced |= {key for key in used - fixed if self._replaced & self._within(key)}
        for key in sorted(self._replaced):
            info = self._catalogue.by_key[key]
            if info.home and _SUGAR.isdisjoint(info.constructors):
                self._copies[key] = self._copy(info.datatype, info.home)

    def _contained(self, *types: Type) -> set[str]:
        return set().union(*map(self._within, type_keys(*types)))

    def _within(self, key: str) -> set[str]:
        """Itself too."""
        found = [key]
        for each in found:
            constructors = self._catalogue.datatypes[each].constructors
            found += type_keys(*[field for made in constructors for field in made.fields]).difference(found)
        return set(found)

    def _copy(self, datatype: DataType, home: str) -> DataType:
        made = [each._replace(name=self.fresh(qualified(home, each.name))) for each in datatype.constructors]
        return replace(datatype, name=self.fresh(qualified(home, datatype.name)), constructors=tuple(made))

    def _means(self, tag: str) -> str | None:
        """The key of the type to which the constructor belongs here."""
        name = "char" if tag == CHAR else tag
        found = self._catalogue.constructors.get(name)
        is_clear = ("constructor", name) not in self._catalogue.ambiguous
        return found.result.key if found and found.tag == tag and is_clear else None

    def _origin(self, function: str) -> Origin:
        return self._linked.origins.get(function) or Origin(None, function)

    def fresh(self, stem: str) -> str:
        for each in self._parameters:
            stem = stem.replace(each, self._parameters[each])
        if is_name(stem):
            return self._additions.fresh(stem)
        tokens = tokenize(re.sub(r"(?<![\w'-])[-']+|[\"#/]", " ", stem))
        words = [tokens.word(at) for at, kind in enumerate(tokens.kinds) if kind in _WORDS]
        return self._additions.fresh("-".join(words))

    def _can_call(self, function: str) -> bool:
        found = self._linked.program.functions.get(function)
        if found is None or self._replaced & self._contained(*found.signature):
            return False
        if found.opaque:
            return function in self._parameters
        home, key, arguments = self._origin(function)
        return (
            key not in self.parameters
            and all([self.can_call(each.name) for each in arguments])
            and (home is None or self._is_in_scope(home, key) or self._additions.reserve_function(home, key))
        )

    def _is_in_scope(self, home: str, key: str) -> bool:
        return key not in self._snapshot.checked and self._snapshot.imports.functions.get(key) == home

    def has_inverse_call(self, function: str) -> bool:
        return any(
            name not in self._parameters and (inverted or self.has_inverse_call(name))
            for name, inverted in self._origin(function).arguments
        )

    def callee(self, function: str, inverted: bool = False) -> str:
        if not self.can_call(function) or (inverted and self.is_constant(function)):
            raise Unwritable(f"a function of another file, `{function}`")
        if function in self._parameters:
            return as_callee(self._parameters[function], inverted)
        home, key, arguments = self._origin(function)
        if home and not self._is_in_scope(home, key):
            self._additions.bring(home, written_name(key))
        given = [as_function(self.callee(each.name), each.inverted) for each in arguments]
        return as_callee(" ".join([written_name(key), *given]), inverted)

    def is_constant(self, function: str) -> bool:
        return is_constant_key(self._origin(function).key)

    def can_make(self, tag: str) -> bool:
        return self._means(tag) is not None

    def use_constructor(self, tag: str) -> None:
        copied = [
            key for key, it in self._copies.items() if any(each.name == tag for each in it.constructors)
        ]
        if copied or tag in self._importable:
            self._type_name(copied[0] if copied else self._importable[tag], is_written=False)
        elif not (self.can_make(tag) or self._additions.is_fresh(tag)):
            raise Unwritable("the library's `[char n]`" if tag == CHAR else f"another file's `[{tag}]`")

    def show_type(self, type_: Type, atom: bool = False) -> str:
        pair = self._catalogue.constructors.get("pair")
        return TypePrinter(pair, name_of=self._type_name).show(type_, atom)

    def _type_name(self, key: str, is_written: bool = True) -> str:
        if key in self._copies:
            self._declared += [key] * (key not in self._declared)
            return self._copies[key].name
        info = self._catalogue.by_key[key]
        name, here = info.datatype.name, self._catalogue.types.get(info.datatype.name)
        is_clear = here and here.datatype.key == key and ("type", name) not in self._catalogue.ambiguous
        if info.home and key in self._importable.values() and not (is_written and here):
            self._additions.bring(info.home, name)
        elif key in self._replaced or not is_clear:
            raise Unwritable(f"another file's type `{name}`")
        return name

    def is_type(self, name: str) -> bool:
        return name in self._catalogue.types or any(
            each.name == name for each in (*self._catalogue.datatypes.values(), *self._copies.values())
        )

    def suits_variable(self, name: str) -> bool:
        is_constant = name in self._constants or self._snapshot.lookup(constant_key(name))
        return not (is_constant or name == "todo" or name in self.parameters)

    def imports(self) -> list[str]:
        return self._additions.imports()

    def declarations(self) -> list[str]:
        return [self._declaration(key) for key in self._declared]

    def _declaration(self, key: str) -> str:
        copy, original = self._copies[key], self._catalogue.by_key[key]
        head = " ".join([copy.name, *map(variable_name, range(copy.parameters))])
        made = [
            " ".join([name, *[self.show_type(field, atom=True) for field in fields]])
            for name, fields in copy.constructors
        ]
        comment = f"-- The same as `{original.datatype.name}` of {file_name(original.home)}."
        return f"{comment}\ndata {head} = {' '.join(f'[{each}]' for each in made)}."


def _types_in(function: Function) -> list[Type]:
    found = list(function.signature)
    for term in subterms(function.body):
        if isinstance(term, Case):
            found.append(term.subject_type)
        elif isinstance(term, Apply):
            found += term.signature
    return found
