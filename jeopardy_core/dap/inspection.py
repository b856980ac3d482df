"""What the client may look at during one stop: frames, scopes and values, by ids that end with the stop."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from jeopardy_core.dap.launching import Launch
from jeopardy_core.dap.messages import Fields, Json, Outdated, Refused
from jeopardy_core.debugging.frames import Frame
from jeopardy_core.debugging.items import Item
from jeopardy_core.debugging.terms import NoValue

_MOST_FRAMES_UNASKED = 5_000
"""A paused run may be millions deep. `totalFrames` tells a client that there are more."""
_MOST_UNPAGED = 1_000
_RANGES_PER_PAGE = 100

_Found = TypeVar("_Found")


class _Parts(NamedTuple):
    """What a variable expands to: the named ones, then the indexed ones."""

    named: int
    indexed: int
    fetch: Callable[[int, int], Sequence[Item]]
    first: int = 0
    """Where they begin, if they are a range of a larger value's."""


class Inspection:
    def __init__(self, launch: Launch, ids: Iterator[int], thread: int) -> None:
        """No stop reuses another's `ids`, so a stale one is never taken for a new one."""
        self._session, self._sources = launch.session, launch.sources
        self._client, self._ids, self._thread = launch.client, ids, thread
        self._frame_ids: dict[tuple[int, int], int] = {}
        self._frames: dict[int, Frame] = {}
        self._parts: dict[int, _Parts] = {}

    def stack_trace(self, thread: int, arguments: Fields) -> Json:
        start, depth = arguments.natural("startFrame", 0), self._session.depth(thread)
        count = min(arguments.natural("levels", 0) or _MOST_FRAMES_UNASKED, depth - start)
        frames = self._session.frames(thread, start, count) if count > 0 else []
        described = [self._describe(frame, (thread, at)) for at, frame in enumerate(frames, start)]
        return {"stackFrames": described, "totalFrames": depth}

    def scopes(self, arguments: Fields) -> Json:
        scopes = [self._scope(scope.name, scope.items) for scope in self._frame(arguments).scopes()]
        if scopes:
            scopes[0]["presentationHint"] = "locals"
        return {"scopes": scopes}

    def variables(self, arguments: Fields) -> Json:
        parts = _find(self._parts, arguments.natural("variablesReference"), "variable")
        kind = arguments.choice("filter", ("named", "indexed"), "")
        start = (parts.named if kind == "indexed" else 0) + arguments.natural("start", 0)
        end = parts.named + (0 if kind == "named" else parts.indexed)
        if count := arguments.natural("count", 0):
            end = min(end, start + count)
        elif end - max(start, parts.named) > _MOST_UNPAGED and not self._client.pages_variables:
            middle = max(start, parts.named)
            return {"variables": self._page(parts, start, middle) + self._ranges(parts, middle, end)}
        return {"variables": self._page(parts, start, end)}

    def evaluate(self, arguments: Fields) -> Json:
        term, context = arguments.text("expression"), arguments.text("context", "")
        frame = self._frame(arguments) if "frameId" in arguments else self._innermost()
        try:
            item = frame.evaluate(term)
            return {"result": item.whole() if context == "clipboard" else item.text, **self._details(item)}
        except NoValue as error:
            raise Refused(str(error)) from None

    def inline_values(self, arguments: Fields) -> Json:
        frame = self._frame(arguments)
        values = [{**self._client.range(each), "text": each.text} for each in frame.inline()]
        is_edited = frame.position is not None and self._sources[frame.position.path].is_edited
        return {"values": values, "edited": is_edited}

    def _frame(self, arguments: Fields) -> Frame:
        return _find(self._frames, arguments.natural("frameId"), "frame")

    def _innermost(self) -> Frame:
        return self._session.frames(self._thread, 0, 1)[0]

    def _describe(self, frame: Frame, place: tuple[int, int]) -> Json:
        if place not in self._frame_ids:
            self._frame_ids[place] = next(self._ids)
        self._frames[self._frame_ids[place]] = frame
        described: Json = {"id": self._frame_ids[place], "name": frame.name}
        if not (position := frame.position):
            return described | {"line": 0, "column": 0, "presentationHint": "subtle"}
        # It has no end: VS Code would select the range, and the user's next key would replace it.
        at, source = self._client.range(position), self._sources[position.path].describe()
        return described | {"source": source, "line": at["line"], "column": at["column"]}

    def _scope(self, name: str, items: Sequence[Item]) -> Json:
        parts = _Parts(len(items), 0, lambda start, count: items[start : start + count])
        return {"name": name, "expensive": False, **self._reference(parts)}

    def _page(self, parts: _Parts, start: int, end: int) -> list[Json]:
        items = parts.fetch(parts.first + start, end - start) if start < end else ()
        return [self._variable(item) for item in items]

    def _ranges(self, parts: _Parts, start: int, end: int) -> list[Json]:
        """The pages that a client would make itself, if it could."""
        size = _RANGES_PER_PAGE
        while end - start > size * _RANGES_PER_PAGE:
            size *= _RANGES_PER_PAGE
        ranges = []
        for at in range(start, end, size):
            inner = _Parts(0, min(size, end - at), parts.fetch, parts.first + at)
            low = inner.first - parts.named
            name = f"[{low}..{low + inner.indexed - 1}]"
            ranges.append({"name": name, "value": "", **self._reference(inner)})
        return ranges

    def _variable(self, item: Item) -> Json:
        variable = {"name": item.name, "value": item.text, **self._details(item)}
        return variable | ({"evaluateName": item.term} if item.term else {})

    def _details(self, item: Item) -> Json:
        details: Json = {"type": item.type} if item.type and self._client.shows_types else {}
        if item.named or item.indexed:
            return details | self._reference(_Parts(item.named, item.indexed, item.children))
        return details | {"variablesReference": 0}

    def _reference(self, parts: _Parts) -> Json:
        self._parts[reference := next(self._ids)] = parts
        counts = {"namedVariables": parts.named, "indexedVariables": parts.indexed}
        return {"variablesReference": reference} | {key: count for key, count in counts.items() if count}


def _find(known: dict[int, _Found], id: int, noun: str) -> _Found:
    if id not in known:
        raise Outdated(f"There is no {noun} {id} at this stop. An id lasts only until the run moves.")
    return known[id]
