"""Diagnostics in the form in which they are published.

A large file has thousands, and each keystroke sends them all. So a list of them is one `%` format and
one flat list of offsets: moving it across an edit, or encoding it, takes a few passes over integers.
"""

import json
from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from lsprotocol import types as lsp

from jeopardy_core.diagnostics import Diagnostic, Edit, Severity, Span
from jeopardy_server.connection import to_json
from jeopardy_server.text import Text

_SEVERITIES: dict[Severity, int] = {"error": 1, "warning": 2, "information": 3, "hint": 4}
_UNNECESSARY_CODES = {"unreachable-branch"}
_RANGE = b'{"start":{"line":%d,"character":%d},"end":{"line":%d,"character":%d}}'


class Style(NamedTuple):
    """What a diagnostic's JSON depends on, besides the diagnostic."""

    uri: str
    related: bool
    tags: bool


@dataclass(frozen=True, slots=True)
class Marks:
    templates: list[bytes] = field(default_factory=list)
    offsets: list[int] = field(default_factory=list)
    """The start and end of every range in the templates, in order."""

    @staticmethod
    def of(diagnostics: Iterable[Diagnostic], style: Style) -> "Marks":
        templates: list[bytes] = []
        offsets: list[int] = []
        for it in diagnostics:
            offsets += it.span
            labels: tuple[str, ...] = ()
            if it.related and style.related:
                for span, message in it.related:
                    offsets += span
                    labels += (message,)
            templates.append(_template(it.code, it.severity, it.message, it.hint, labels, style))
        return Marks(templates, offsets)

    def moved(self, edit: Edit) -> "Marks":
        """Follow the text. A diagnostic whose text is gone goes with it."""
        start, end = edit.span
        growth = start + len(edit.text) - end
        kept = self._without(start, end) if start < end else self
        offsets = kept.offsets.copy()
        offsets[::2] = [at + growth if at >= end else at if at < start else start for at in offsets[::2]]
        offsets[1::2] = [
            at if at <= start else at + growth if at > end else end + growth for at in offsets[1::2]
        ]
        return Marks(kept.templates, offsets)

    def updated(self, spans: Iterable[Span], newer: "Marks") -> "Marks":
        """The newer ones take the place of those that start in the spans, and of their own old copies."""
        bounds = [at for span in sorted(spans) for at in span]
        taken = set(zip(newer.offsets[::2], newer.offsets[1::2], strict=True))
        kept = self._only(lambda first, last: not (bisect_right(bounds, first) % 2 or (first, last) in taken))
        return Marks(kept.templates + newer.templates, kept.offsets + newer.offsets)

    def encode(self, text: Text) -> bytes:
        """The items of a JSON array."""
        return b",".join(self.templates) % tuple(text.coordinates(self.offsets))

    def at(self, offset: int) -> list[Any]:
        """Those that touch the offset, as JSON whose positions are void."""
        found = self._only(lambda first, last: first <= offset <= last).templates
        return [json.loads(item % ((0,) * 4 * item.count(_RANGE))) for item in found]

    def _without(self, start: int, end: int) -> "Marks":
        ranges = zip(self.offsets[::2], self.offsets[1::2], strict=True)
        if not [first for first, last in ranges if start <= first and last <= end]:
            return self
        return self._only(lambda first, last: first < start or last > end)

    def _only(self, keeps: Callable[[int, int], bool]) -> "Marks":
        kept, index = Marks(), 0
        for item in self.templates:
            own = self.offsets[index : index + 2 * item.count(_RANGE)]
            index += len(own)
            if keeps(own[0], own[1]):
                kept.templates.append(item)
                kept.offsets.extend(own)
        return kept


@lru_cache(maxsize=20_000)
def _template(
    code: str, severity: Severity, message: str, hint: str | None, labels: tuple[str, ...], style: Style
) -> bytes:
    fields: dict[str, object] = {
        "severity": _SEVERITIES[severity],
        "code": code,
        "source": "jeopardy",
        "message": f"{message}\n{hint}" if hint else message,
    }
    if style.tags and code in _UNNECESSARY_CODES:
        fields["tags"] = [lsp.DiagnosticTag.Unnecessary]
    parts = [b'{"range":', _RANGE, b",", _literal(fields)[1:-1]]
    if labels:
        location = b'{"location":{"uri":%b,"range":%b},"message":' % (_literal(style.uri), _RANGE)
        items = [location + _literal(label) + b"}" for label in labels]
        parts += (b',"relatedInformation":[', b",".join(items), b"]")
    return b"".join([*parts, b"}"])


def _literal(value: object) -> bytes:
    return to_json(value).replace(b"%", b"%%")
