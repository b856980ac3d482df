"""What a file's imports bring into its scope, and what is wrong with them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import field
from pathlib import PurePath
from typing import TYPE_CHECKING, NamedTuple

from jeopardy_core.checking.catalogue import ConstructorInfo, ImportedTypes, TypeInfo
from jeopardy_core.checking.declaration import Declaration, constant_key, is_constant_key, written_name
from jeopardy_core.checking.problems import Finding, error
from jeopardy_core.checking.spelling import nearest
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix
from jeopardy_core.records import record
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.source import LineIndex
from jeopardy_core.types import type_keys

if TYPE_CHECKING:
    from jeopardy_core.analysis.snapshot import Snapshot


class Refusal(NamedTuple):
    """Why an import names no module."""

    code: str
    message: str
    hint: str | None = None
    meant: str | None = None
    """What to write in place of the module's name."""


@record(frozen=True, eq=False)
class Imports:
    sources: Mapping[Declaration, "Snapshot | Refusal | None"] = field(default_factory=dict)
    """In source order. None for an import that could not be read."""
    modules: Mapping[str, "Snapshot"] = field(default_factory=dict)
    """By path, all that are reached, directly or not."""
    functions: Mapping[str, str] = field(default_factory=dict)
    """The path of each function that is brought, and of each constant under its key."""
    types: ImportedTypes = field(default_factory=ImportedTypes)
    ambiguous: Mapping[tuple[str, str], tuple[str, ...]] = field(default_factory=dict)
    """For a namespace and a name that is therefore not brought, the paths that declare it."""
    problems: Sequence[Finding] = ()

    @property
    def are_incomplete(self) -> bool:
        """Then a name that means nothing may be one that a failed import would have brought."""
        return any(
            source is None or isinstance(source, Refusal) or each.garbled
            for each, source in self.sources.items()
        )


def gather(sources: Mapping[Declaration, "Snapshot | Refusal | None"]) -> Imports:
    gathered = _Gatherer()
    for declaration, source in sources.items():
        node = declaration.tree
        assert isinstance(node, tree.Import)
        if isinstance(source, Refusal):
            gathered.refuse(declaration, node, source)
        elif source is not None:
            gathered.take(declaration, node, source)
    return gathered.imports(sources)


def mentioned_types(
    module: "Snapshot", functions: Iterable[str], types: Iterable[TypeInfo]
) -> list[TypeInfo]:
    """The types, and all that they and the functions' types mention. Every file has the prelude's."""
    checked = [module.checked[key] for key in functions]
    signatures = {each for it in checked for each in (it.signature, *(it.parameters or ()))}
    keys = {it.datatype.key for it in types} | type_keys(*[side for each in signatures for side in each])
    found = [module.catalogue.by_key[key] for key in sorted(keys) if key in module.catalogue.by_key]
    for info in found:
        fields = type_keys(*[field for each in info.datatype.constructors for field in each.fields]) - keys
        keys |= fields
        found += [module.catalogue.by_key[key] for key in sorted(fields)]
    return [info for info in found if not info.prelude]


def file_name(path: str | None) -> str:
    return PurePath(path).name if path else "this file"


class _Gatherer:
    def __init__(self) -> None:
        self._modules: dict[str, Snapshot] = {}
        self._functions: dict[str, str] = {}
        self._types: dict[str, TypeInfo] = {}
        self._constructors: dict[str, ConstructorInfo] = {}
        self._ambiguous: dict[tuple[str, str], dict[str, None]] = {}
        self._problems: list[Finding] = []

    def refuse(self, declaration: Declaration, node: tree.Import, refusal: Refusal) -> None:
        if node.module and not (declaration.garbled or declaration.excuses(node.module.span)):
            code, message, hint, meant = refusal
            span = node.module.span
            fixes = (Fix(f"Change to `{meant}`", (Edit(span, meant),)),) if meant else ()
            self._problems.append(
                Finding(declaration, Diagnostic(code, "error", message, span, (), hint, fixes))
            )

    def take(self, declaration: Declaration, node: tree.Import, module: "Snapshot") -> None:
        path = module.path
        assert path is not None and node.module is not None
        self._modules |= {**module.imports.modules, path: module}
        if module.first_error and not declaration.garbled:
            message = f"{file_name(path)} has an error on {_where(module)}"
            self._problems.append(error(declaration, "broken-import", message, node.module.span))
        if node.names is None or declaration.garbled:
            functions, types = dict.fromkeys(module.checked, path), module.exported_types
        else:
            functions, types = self._listed(declaration, node.names, module, path)
        for key in functions.keys() & self._functions.keys():
            namespace = "constant" if is_constant_key(key) else "function"
            self._compare((namespace, written_name(key)), self._functions[key], path)
        self._functions |= functions
        for info in types:
            name = info.datatype.name
            self._compare(("type", name), self._types.setdefault(name, info).home, info.home)
            for name, constructor in info.constructors.items():
                first = self._constructors.setdefault(name, constructor)
                self._compare(("constructor", name), first.owner.home, info.home)

    def _listed(
        self, declaration: Declaration, names: Sequence[tree.Name], module: "Snapshot", path: str
    ) -> tuple[dict[str, str], list[TypeInfo]]:
        functions: dict[str, str] = {}
        types = []
        for name in names:
            keys = [key for key in (name.text, constant_key(name.text)) if key in module.checked]
            functions |= dict.fromkeys(keys, path)
            if (info := module.catalogue.types.get(name.text)) and info.home == path:
                types.append(info)
            elif not keys and not module.has_syntax_errors:
                self._problems.append(_not_declared(declaration, name, module))
        return functions, mentioned_types(module, functions, types)

    def _compare(self, name: tuple[str, str], first: str | None, later: str | None) -> None:
        if first and later and first != later:
            self._ambiguous.setdefault(name, {}).update({first: None, later: None})

    def imports(self, sources: Mapping[Declaration, "Snapshot | Refusal | None"]) -> Imports:
        for namespace, name in self._ambiguous:
            if namespace in ("function", "constant"):
                del self._functions[constant_key(name) if namespace == "constant" else name]
        by_key = {
            key: info
            for path, module in self._modules.items()
            for key, info in module.catalogue.by_key.items()
            if info.home == path
        }
        unclear = frozenset([each for each in self._ambiguous if each[0] in ("type", "constructor")])
        types = ImportedTypes(self._types, self._constructors, by_key, unclear)
        ambiguous = {name: tuple(paths) for name, paths in self._ambiguous.items()}
        return Imports(sources, self._modules, self._functions, types, ambiguous, self._problems)


def _where(module: "Snapshot") -> str:
    first = module.first_error
    assert first is not None
    line = LineIndex(module.text).position(first.span.start)[0] + 1
    # Along a chain of imports, only the last file has anything to mend.
    cause = first.message if first.code != "broken-import" else _last_cause(first.message)
    return f"line {line}: {cause}"


def _last_cause(message: str) -> str:
    *chain, cause = message.split(" has an error on line ")
    return f"{chain[-1].rpartition(': ')[2]} has an error on line {cause}"


def _not_declared(declaration: Declaration, name: tree.Name, module: "Snapshot") -> Finding:
    types = [each for each, info in module.catalogue.types.items() if info.home == module.path]
    message = f"{file_name(module.path)} declares no function, constant or type `{name.text}`."
    meant = nearest(name.text, [*map(written_name, module.checked), *types])
    advice = f" Did you mean `{meant}`?" if meant else ""
    constructor = module.catalogue.constructors.get(name.text)
    if constructor and constructor.owner.home == module.path:
        meant = constructor.owner.datatype.name
        advice = f" That constructor comes with its type, `{meant}`."
    fixes = (Fix(f"Change to `{meant}`", (Edit(name.span, meant),)),) if meant else ()
    return Finding(
        declaration, Diagnostic("unknown-function", "error", message + advice, name.span, fixes=fixes)
    )
