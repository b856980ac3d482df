"""What is said about a name that an import could bring or that two do, and the edit that adds an import."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from jeopardy_core import library
from jeopardy_core.analysis.comments import start_of_comments
from jeopardy_core.analysis.imports import Imports, Refusal, file_name
from jeopardy_core.checking.declaration import Declaration, constant_key
from jeopardy_core.checking.problems import Unresolved
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Span
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.scan import split
from jeopardy_core.syntax.source import LINE_END
from jeopardy_core.syntax.tokens import DATA, NAME, tokenize

_CHOOSE = "List the names that each import is to bring, as in `import list (map).`"


class Offer(NamedTuple):
    module: str
    """As an import names it."""
    name: str
    """What to list. For a constructor that is its type."""

    @property
    def line(self) -> str:
        return f"import {self.module} ({self.name})."


@cache
def library_offers() -> dict[tuple[str, str], Offer]:
    """By namespace and name. It reads only tokens, as analysing the library would hold up a keystroke."""
    offers = {}
    for module in library.MODULES:
        for tokens in map(tokenize, split(library.source(library.path_of(module))).texts):
            kinds = tokens.kinds
            if kinds.startswith(DATA):
                offers["type", tokens.word(1)] = offer = Offer(module, tokens.word(1))
                offers |= {
                    ("constructor", tokens.word(at + 1)): offer
                    for at, kind in enumerate(kinds)
                    if kind == "["
                }
            elif kinds.startswith(NAME) and "=" in kinds:
                offers["variable" if kinds[1] == "=" else "function", tokens.word(0)] = Offer(
                    module, tokens.word(0)
                )
    return offers


def add_import(text: str, offsets: Mapping[Declaration, int], imports: Imports, offer: Offer) -> Edit:
    """Into the module's list if it has one, else after the last import, else before all declarations."""
    for declaration in imports.sources:
        node = declaration.tree
        if isinstance(node, tree.Import) and node.names and _module_of(declaration) == offer.module:
            end = offsets[declaration] + node.names[-1].span.end
            return Edit(Span(end, end), f", {offer.name}")
    line_end = found[0] if (found := LINE_END.search(text)) else "\n"
    if not imports.sources:
        start = start_of_comments(text, min(offsets.values(), default=0))
        return Edit(Span(start, start), offer.line + line_end * 2)
    last = list(imports.sources)[-1]
    end = offsets[last] + len(last.text)
    stop = found.start() if (found := LINE_END.search(text, end)) else len(text)
    rest = text[end:stop].strip()
    end = stop if not rest or rest.startswith("--") else end
    return Edit(Span(end, end), line_end + offer.line)


class ImportAdviser:
    def __init__(self, text: str, offsets: Mapping[Declaration, int] | None, imports: Imports) -> None:
        """Without `offsets`, it offers no fix."""
        self._text, self._offsets, self._imports = text, offsets, imports
        self._may_be_lost = offsets is not None and imports.are_incomplete

    def excuses(self, problem: Unresolved) -> bool:
        """The name may be one that a failed import would have brought."""
        is_known = problem.namespace == "typevar" or self._rivals(problem) or self._in_modules(problem)
        return self._may_be_lost and not is_known

    def advise(self, problem: Unresolved, diagnostic: Diagnostic, has_other_meaning: bool) -> Diagnostic:
        if rivals := self._rivals(problem):
            *others, last = map(file_name, rivals)
            message = f"`{problem.name}` is ambiguous: {', '.join(others)} and {last} each have one."
            return replace(diagnostic, code="ambiguous-name", message=message, hint=_CHOOSE, fixes=())
        offer = self._unlisted(problem) or library_offers().get((problem.namespace, problem.name))
        if (
            offer is None
            or (has_other_meaning and problem.namespace != "function")
            or problem.name in problem.variables
        ):
            return diagnostic
        own, importing = diagnostic.fixes, self._fixes(offer)
        fixes = (*own, *importing) if has_other_meaning else (*importing, *own)
        owner = "The library" if offer.module in library.MODULES else "An imported file"
        return replace(diagnostic, hint=f"{owner} has one: `{offer.line}`", fixes=fixes)

    def as_annotation(self, diagnostic: Diagnostic, name: str) -> Diagnostic | None:
        """For the dropped variable in `(c : char)`, which is a list pattern until the type is imported."""
        offer = library_offers().get(("type", name))
        if offer is None:
            return None
        hint = f"There is no type `{name}`, so this `:` matches a list. The library has one: `{offer.line}`"
        return replace(diagnostic, hint=hint, fixes=(*self._fixes(offer), *diagnostic.fixes))

    def for_constructor(self, diagnostic: Diagnostic, name: str) -> Diagnostic:
        """The first fix writes a constructor of the library, and so must import it too."""
        offer = library_offers()["constructor", name]
        fixes = [
            Fix(f"{own.title} and import it", (*importing.edits, *own.edits))
            for own, importing in zip(diagnostic.fixes, self._fixes(offer), strict=False)
        ]
        hint = f"The library has `[{name}]`: `{offer.line}`"
        return replace(diagnostic, hint=hint, fixes=(*fixes, *diagnostic.fixes[1:]))

    def _fixes(self, offer: Offer) -> tuple[Fix, ...]:
        if self._offsets is None:
            return ()
        edit = add_import(self._text, self._offsets, self._imports, offer)
        return (Fix(f"Import `{offer.name}` from `{offer.module}`", (edit,)),)

    def _rivals(self, problem: Unresolved) -> tuple[str, ...]:
        namespace = "constant" if problem.namespace == "variable" else problem.namespace
        return self._imports.ambiguous.get((namespace, problem.name), ())

    def _in_modules(self, problem: Unresolved) -> bool:
        return any(_listing_for(problem, path, self._imports) for path in self._imports.modules)

    def _unlisted(self, problem: Unresolved) -> Offer | None:
        for declaration, source in self._imports.sources.items():
            if (
                source
                and not isinstance(source, Refusal)
                and (name := _listing_for(problem, source.path or "", self._imports))
            ):
                return Offer(_module_of(declaration), name)
        return None


def _listing_for(problem: Unresolved, path: str, imports: Imports) -> str | None:
    module, name = imports.modules[path], problem.name
    if problem.namespace in ("function", "variable"):
        return (
            name
            if (name if problem.namespace == "function" else constant_key(name)) in module.checked
            else None
        )
    constructor = module.catalogue.constructors.get(name)
    info = (
        module.catalogue.types.get(name) if problem.namespace == "type" else constructor and constructor.owner
    )
    return info.datatype.name if info and info.home == path else None


def _module_of(declaration: Declaration) -> str:
    assert isinstance(declaration.tree, tree.Import)
    module = declaration.tree.module
    return declaration.text[slice(*module.span)] if module else ""
