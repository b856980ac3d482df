"""A printed value as the panel draws it: its text, its tree if it has that shape, and what sets it apart."""

from collections import deque
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import TypedDict

from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.differences import bare, differences, parts, read
from jeopardy_core.syntax import tree

_LONGEST_SHOWN = 200_000
"""A browser takes seconds to lay out more."""
_MOST_NODES = 200


class Piece(TypedDict):
    text: str
    differs: bool


class Node(TypedDict):
    label: str
    differs: bool
    children: list["Node"]


class Picture(TypedDict):
    pieces: list[Piece]
    omitted: int
    """How many characters follow the pieces."""
    tree: Node | None


@lru_cache(maxsize=8)
def pictures(values: tuple[str, ...]) -> list[Picture]:
    """Two values are compared with each other."""
    shown = [value[:_LONGEST_SHOWN] for value in values]
    marks = differences(*shown) if len(shown) == 2 else [()] * len(shown)
    terms = [read(value) for value in values]
    # Side by side, a tree reads best against a tree, even if the other is a single leaf.
    are_trees = any(term and _is_tree(term) for term in terms)
    return [
        Picture(
            pieces=_pieces(text, own),
            omitted=len(value) - len(text),
            tree=_draw(text, term, own) if term and are_trees else None,
        )
        for value, text, term, own in zip(values, shown, terms, marks, strict=True)
    ]


def _pieces(text: str, marks: Sequence[Span]) -> list[Piece]:
    cuts = [0, *[offset for mark in marks for offset in mark], len(text)]
    return [
        Piece(text=text[start:end], differs=index % 2 == 1)
        for index, (start, end) in enumerate(pairwise(cuts))
        if start < end
    ]


def _is_tree(term: tree.Term) -> bool:
    """Some constructor has constructors in two of its fields, or a list of them in one."""
    for node in tree.walk(term):
        nested = (
            [bare(it) for it in node.fields if _is_nested(it)] if isinstance(node, tree.Construct) else []
        )
        if len(nested) > 1 or any(isinstance(it, tree.Cons) for it in nested):
            return True
    return False


def _is_nested(term: tree.Term) -> bool:
    """An open part, `_`, may stand for a constructor."""
    return any(isinstance(node, tree.Construct | tree.Variable) for node in tree.walk(term))


def _draw(text: str, root: tree.Term, marks: Sequence[Span]) -> Node:
    """Level by level, so that what a large tree leaves out is its depths."""
    top: list[Node] = []
    pending = deque([(root, top)])
    room = _MOST_NODES
    while pending:
        term, siblings = pending.popleft()
        term = bare(term)
        label, inside = _open(text, term)
        start, end = term.span
        overlapping = [it for it in marks if it.start < end and start < it.end]
        is_covered = any(it.start <= start and end <= it.end for it in overlapping)
        node = Node(label=label, differs=is_covered or (bool(overlapping) and not inside), children=[])
        siblings.append(node)
        if len(inside) > room:
            node["children"].append(Node(label="…", differs=bool(overlapping), children=[]))
        else:
            room -= len(inside)
            pending += [(it, node["children"]) for it in inside]
    return top[0]


def _open(text: str, term: tree.Term) -> tuple[str, Sequence[tree.Term]]:
    """A node's label and children. What holds no constructor is one leaf."""
    inside = parts(term)
    if isinstance(term, tree.Construct):
        return term.name.text, inside
    if not (inside and _is_nested(term)):
        return text[term.span.start : term.span.end], ()
    if isinstance(term, tree.Cons):
        return "[…]", inside[:-1] if isinstance(inside[-1], tree.EmptyList) else inside
    return f"({',' * (len(inside) - 1)})", inside
