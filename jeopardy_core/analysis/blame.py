"""Which errors keep a declaration from being run. They need not be in the declaration itself."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.syntax import tree

_FAILED_IMPORT = ("unknown-module", "import-cycle")


class Blame(NamedTuple):
    kind: Literal["own", "import", "other"]
    """With the last two, the errors are only the likely cause."""
    title: str
    """Of the declaration, or of the member of its recursive group that has the errors."""
    errors: list[Diagnostic]


def errors_in(
    home: Snapshot, declarations: Iterable[Declaration], more: Sequence[Diagnostic] = ()
) -> list[Diagnostic]:
    errors = [each for each in (*home.diagnostics, *more) if each.severity == "error"]
    spans = [home.extent(each) for each in declarations] if errors else []
    return [each for each in errors if any(start <= each.span.start <= end for start, end in spans)]


def blame(home: Snapshot, key: str | None, more: Sequence[Diagnostic] = ()) -> Blame:
    """Of a broken function or constant, or else of `main`. `more` has errors that linking found."""
    # The fault of a whole recursive group is shown on one of its members.
    group = [home.checked[each] for each in (key, *home.groups[key])] if key else [home.checked_main]
    definitions = [each.definition for each in group if each]
    for definition in definitions:
        if errors := errors_in(home, definition.clauses, more):
            return Blame("own", definition.title, errors)
    title = definitions[0].title
    if errors := [each for each in home.diagnostics if each.code in _FAILED_IMPORT]:
        return Blame("import", title, errors)
    others = [it for it in home.declarations if isinstance(it.tree, tree.Data | tree.Import | tree.Hole)]
    return Blame("other", title, errors_in(home, others))
