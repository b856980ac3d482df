"""Where a breakpoint that is asked for can stand."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Mapping, Sequence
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
    sites: Mapping[str, frozenset[Site] | None]
    """For each function of the linked program, those on the line, or None for a call's first stop."""
    only_backward: bool = False


class _Stop(NamedTuple):
    offset: int
    site: Site
    functions: frozenset[str]
    """A function with parameters is in the linked program once for each use."""


def on_line(subject: Subject, path: str | None, line: int) -> Spot:
    """The first line from this one on at which a run can stop, or else the last in its clause."""
    snapshot = subject.snapshot
    home = snapshot if path is None or path == snapshot.path else snapshot.imports.modules.get(path)
    if home is None:
        raise Nowhere("The program does not import this file.")
    lines = subject.lines(home)
    offset = lines.offset(max(line, 0), 0)
    declarations = _declarations_on(home, offset, lines.offset(max(line, 0), len(home.text)))
    stops = [stop for each in declarations for stop in _stops_in(subject, home, each)]
    if not stops:
        raise Nowhere("A run stops only inside a function that has no error.")
    numbers = [lines.position(stop.offset)[0] for stop in stops]
    placed = min([each for each in numbers if each >= line], default=max(numbers))
    stops = [stop for stop, number in zip(stops, numbers, strict=True) if number == placed]
    names = {name for stop in stops for name in stop.functions}
    sites = {name: frozenset([stop.site for stop in stops if name in stop.functions]) for name in names}
    first = min([stop.offset for stop in stops])
    return Spot(subject.position_of(Location(home, Span(first, first))), sites)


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
    return Spot(position, dict.fromkeys(names), bool(inverted))


def _declarations_on(home: Snapshot, start: int, end: int) -> Sequence[Declaration]:
    """Those that the line has a part of, or else the next."""
    first = max(bisect_right(home.starts, start) - 1, 0)
    if first < len(home.starts) and home.extent(home.declarations[first]).end <= start:
        first += 1
    return home.declarations[first : max(bisect_right(home.starts, end), first + 1)]


def _stops_in(subject: Subject, home: Snapshot, declaration: Declaration) -> list[_Stop]:
    key = declaration.function_name
    checked = home.checked.get(key) if key else None
    clauses = [each.declaration for each in checked.clauses] if checked else []
    if key is None or checked is None or checked.function is None or declaration not in clauses:
        return []
    names = _instances(subject, None if home is subject.snapshot else home.path, key)
    function = subject.linked.program.functions.get(min(names, default=""), checked.function)
    start, clause = home.start_of(declaration), clauses.index(declaration)
    return [_Stop(start + at.start, site, names) for at, site in _stops(function) if site.clause == clause]


def _instances(subject: Subject, home: str | None, key: str) -> frozenset[str]:
    origins = subject.linked.origins
    names = [key] if home is None and key not in origins else []
    return frozenset(names + [name for name, it in origins.items() if Origin(*it[:2]) == Origin(home, key)])


def _stops(function: Function) -> list[tuple[Site, Site]]:
    """Each after what stands for it. A `case` that calls nothing stands for whichever branch it takes."""
    heads = []
    sites = [each.site for each in subterms(function.body) if isinstance(each, Apply)]
    for case in [each for each in subterms(function.body) if isinstance(each, Case)]:
        if len(case.branches) > 1 or case is function.body:
            sites += [branch.site for branch in case.branches]
            if case is not function.body and not isinstance(case.scrutinee, Apply):
                heads += [(case.site, branch.site) for branch in case.branches]
    sites += [end for branch in function.body.branches for end in _ends(branch.body, branch.site)]
    return heads + [(site, site) for site in sites]


def _ends(term: Term, around: Site) -> list[Site]:
    """Where a call returns."""
    while isinstance(term, Case) and len(term.branches) == 1:
        term = term.branches[0].body
    if not isinstance(term, Case):
        return [end_of(around)]
    return [end for branch in term.branches for end in _ends(branch.body, branch.site)]
