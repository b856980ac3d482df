"""Where a breakpoint that is asked for can stand."""

import re
import unicodedata
from typing import NamedTuple

from jeopardy_core.analysis.linker import Origin
from jeopardy_core.analysis.snapshot import Location, Snapshot
from jeopardy_core.checking.declaration import Declaration, written_name
from jeopardy_core.core import Apply, Case, Function, Site, Term
from jeopardy_core.debugging.subject import Position, Subject
from jeopardy_core.diagnostics import Span
from jeopardy_core.logic.functions import subterms
from jeopardy_core.recording.calls import end_of

_INVERTED = re.compile(r"\(\s*invert\s+(.*)\)|invert\s+(.*)")


class Nowhere(Exception):
    """Says why no run can stop there."""


class Spot(NamedTuple):
    position: Position
    functions: frozenset[str]
    """As the linked program has them: a function with parameters is there once for each use."""
    sites: frozenset[Site] | None = None
    """Those on its line. None for a call's first stop."""
    only_backward: bool = False


def on_line(subject: Subject, path: str | None, line: int) -> Spot:
    """The first line from this one on at which a run can stop, or else the last in its clause."""
    snapshot = subject.snapshot
    home = snapshot if path is None or path == snapshot.path else snapshot.imports.modules.get(path)
    if home is None:
        raise Nowhere("The program does not import this file.")
    lines = subject.lines(home)
    declaration = _declaration_from(home, lines.offset(max(line, 0), 0))
    key = declaration.function_name if declaration else None
    checked = home.checked.get(key) if key else None
    clauses = [each.declaration for each in checked.clauses] if checked else []
    if declaration is None or key is None or checked is None or declaration not in clauses:
        raise Nowhere("A run stops only inside a function.")
    if checked.function is None:
        raise Nowhere(f"`{written_name(key)}` has an error.")
    names = _instances(subject, None if home is snapshot else home.path, key)
    function = subject.linked.program.functions.get(min(names, default=""), checked.function)
    start, clause = home.start_of(declaration), clauses.index(declaration)
    by_line: dict[int, list[Site]] = {}
    for site in _stops(function):
        if site.clause == clause:
            by_line.setdefault(lines.position(start + site.start)[0], []).append(site)
    sites = by_line[min([each for each in by_line if each >= line], default=max(by_line))]
    first = Span(start + min(sites).start, start + min(sites).start)
    return Spot(subject.position_of(Location(home, first)), names, frozenset(sites))


def on_function(subject: Subject, name: str) -> Spot:
    """`f` stops in both directions and in every instance, `invert f` only backwards, `map inc` only there."""
    name = " ".join(unicodedata.normalize("NFC", name).split())
    inverted = _INVERTED.fullmatch(name)
    if inverted:
        name = (inverted[1] or inverted[2] or "").strip()
    name = name[1:-1] if name.startswith("(") and name.endswith(")") else name
    program, origins = subject.linked.program, subject.linked.origins
    names = [
        each
        for each, function in program.functions.items()
        if not function.opaque
        and name in (each, written_name(origins[each].key) if each in origins else each)
    ]
    if not names:
        is_known = subject.snapshot.lookup(name) is not None
        raise Nowhere(f"This run never calls `{name}`." if is_known else f"There is no function `{name}`.")
    function = program.functions[name if name in names else names[0]]
    position = subject.position(function, function.body.site)
    assert position is not None
    return Spot(position, frozenset(names), None, bool(inverted))


def _declaration_from(home: Snapshot, offset: int) -> Declaration | None:
    """The first that has not ended by then."""
    before = home.declaration_before(offset)
    if before and home.extent(before).end > offset:
        return before
    return next(
        (each for each, start in zip(home.declarations, home.starts, strict=True) if start >= offset), None
    )


def _instances(subject: Subject, home: str | None, key: str) -> frozenset[str]:
    origins = subject.linked.origins
    names = [key] if home is None and key not in origins else []
    return frozenset(names + [name for name, it in origins.items() if Origin(*it[:2]) == Origin(home, key)])


def _stops(function: Function) -> list[Site]:
    sites = [each.site for each in subterms(function.body) if isinstance(each, Apply)]
    for case in [each for each in subterms(function.body) if isinstance(each, Case)]:
        if len(case.branches) > 1 or case is function.body:
            sites += [branch.site for branch in case.branches]
    return sites + [end for branch in function.body.branches for end in _ends(branch.body, branch.site)]


def _ends(term: Term, around: Site) -> list[Site]:
    """Where a call returns."""
    while isinstance(term, Case) and len(term.branches) == 1:
        term = term.branches[0].body
    if not isinstance(term, Case):
        return [end_of(around)]
    return [end for branch in term.branches for end in _ends(branch.body, branch.site)]
