"""Which function a view that follows the cursor is about, and what is wrong with it."""

from bisect import bisect_right

from jeopardy_core.analysis.blame import blame, errors_in
from jeopardy_core.analysis.comments import start_of_comments
from jeopardy_core.analysis.snapshot import Location, Snapshot
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.ide.lenses import MAIN, row_culprit, subject
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.source import LINE_END


def row_at(snapshot: Snapshot, offset: int) -> str | None:
    """A function has the lines of its clauses, and the comments and examples directly above them."""
    text, following = snapshot.text, bisect_right(snapshot.starts, offset)
    if following:
        before = snapshot.declarations[following - 1]
        if not LINE_END.search(text, snapshot.extent(before).end, offset):
            return _row_of(snapshot, before)
    if following < len(snapshot.starts) and start_of_comments(text, snapshot.starts[following]) <= offset:
        return _row_of(snapshot, snapshot.declarations[following])
    return None


def row_shown(snapshot: Snapshot, offset: int | None, last: str | None) -> str | None:
    """The one at the offset, or else the last one shown, or else the nearest after or before it."""
    if offset is not None and (row := row_at(snapshot, offset)):
        return row
    if last is not None and subject(snapshot, last):
        return last
    split, declarations = bisect_right(snapshot.starts, offset or 0), snapshot.declarations
    nearest_first = (*declarations[split:], *reversed(declarations[:split]))
    return next(filter(None, (_row_of(snapshot, it) for it in nearest_first)), None)


def row_errors(snapshot: Snapshot, row: str) -> list[tuple[str, Location]]:
    """Those in any declaration of that name, or else those that keep it from running, wherever they are."""
    if snapshot.first_error is None and row_culprit(snapshot, row) is None:
        return []
    home, errors = snapshot, errors_in(snapshot, [it for it in snapshot.declarations if _name_of(it) == row])
    if not errors and (culprit := row_culprit(snapshot, row)):
        home = snapshot.imports.modules[culprit.path] if culprit.path else snapshot
        errors = blame(home, None if culprit.key == MAIN else culprit.key).errors
    return [(it.message, Location(home, it.span)) for it in errors]


def _name_of(declaration: Declaration) -> str | None:
    return MAIN if isinstance(declaration.tree, tree.Main) else declaration.function_name


def _row_of(snapshot: Snapshot, declaration: Declaration) -> str | None:
    row = _name_of(declaration)
    return row if row and subject(snapshot, row) else None
