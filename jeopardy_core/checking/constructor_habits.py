"""Constructors as other languages write them: bare, in capitals, or called as a function is."""

from collections.abc import Callable
from typing import NamedTuple

from jeopardy_core.checking.catalogue import ConstructorInfo
from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.syntax.habits.atoms import Atoms
from jeopardy_core.syntax.tokens import NAME, tokenize

_ELSEWHERE = {"Z": "zero", "S": "suc", "Succ": "suc", "succ": "suc", "Null": "nil", "Empty": "nil"}
_LONGEST_REWRITE = 500
"""Each level of a nested term is read anew."""
_IN_LIBRARY = ("true", "false")


class Meant(NamedTuple):
    name: str
    fields: int
    type_key: str | None
    """None for one of the library's that is not imported."""


def constructor_meant(name: str, find: Callable[[str], ConstructorInfo | None]) -> Meant | None:
    if found := find(name):
        return Meant(name, len(found.fields), found.result.key)
    for other in (name.lower(), _ELSEWHERE.get(name, name)):
        if other != name and (found := find(other)):
            return Meant(other, len(found.fields), found.result.key)
    return Meant(name.lower(), 0, None) if name.lower() in _IN_LIBRARY else None


def bracketed(meant: Meant, text: str, span: Span) -> tuple[Edit, ...]:
    """Makes a constructor of `Cons x xs` or `Cons(x, xs)` at the span. Nothing if the fields do not fit.

    The fields themselves are not touched, as they may have fixes of their own.
    """
    if span.end - span.start > _LONGEST_REWRITE:
        return ()
    reader = Atoms(tokenize(text[span.start : span.end]), is_declaration=False)
    name, *fields = reader.run_from(0) or [range(0)]
    if not reader.kinds.startswith(NAME):
        return ()
    length = span.end - span.start
    is_enclosed = text.endswith("(", 0, span.start) and text.startswith(")", span.end)
    edits = [Edit(Span(-is_enclosed, reader.span(name).end), f"[{meant.name}")]
    if len(fields) == 1 and reader.kinds[fields[0].start] == "(":
        items = reader.split(fields[0][1:-1], lambda index: reader.kinds[index] == ",")
        is_plain = [reader.run_from(item.start) == [item] for item in items]
        if len(items) == meant.fields and all(items) and is_plain != [False]:
            end = reader.span(name).end
            for item, plain, before in zip(items, is_plain, [True, *is_plain], strict=False):
                edits.append(
                    Edit(Span(end, reader.span(item).start), ")" * (not before) + " " + "(" * (not plain))
                )
                end = reader.span(item).end
            edits.append(Edit(Span(end, length + is_enclosed), ")" * (not is_plain[-1]) + "]"))
            return _placed(edits, span)
    edits.append(Edit(Span(length, length + is_enclosed), "]"))
    return _placed(edits, span) if len(fields) == meant.fields else ()


def _placed(edits: list[Edit], span: Span) -> tuple[Edit, ...]:
    return tuple([Edit(edit.span.shifted(span.start), edit.text) for edit in edits])
