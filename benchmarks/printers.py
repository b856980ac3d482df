"""The functions of printers.jeo, with their baselines and with inputs that print as about so many tokens."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import parsers_by_hand as by_hand
from jeopardy_core.values import NIL, Value

PROGRAM = Path(__file__).with_name("printers.jeo")


class Printer(NamedTuple):
    name: str
    wide: Callable[[int], Value]
    deep: Callable[[int], Value]
    write: Callable[[Any], Any]
    read: Callable[[Any], tuple[Any, Any]]


def _nested_lists(
    leaf: str, group: Callable[[int, Value], Value]
) -> tuple[Callable[[int], Value], Callable[[int], Value]]:
    def wide(tokens: int) -> Value:
        items = NIL
        for index in range(tokens // 4):
            items = "cons", group(index % 100, ("cons", (leaf, 1), ("cons", (leaf, index % 100), NIL))), items
        return group(0, items)

    def deep(tokens: int) -> Value:
        tree: Value = leaf, 0
        for index in range(tokens // 3):
            tree = group(index % 100, ("cons", tree, ("cons", (leaf, index % 100), NIL)))
        return tree

    return wide, deep


def _long_sum(tokens: int) -> Value:
    formula: Value = "literal", 0
    for index in range(tokens // 4):
        formula = "sum", formula, ("product", ("literal", index % 100), ("literal", 2))
    return formula


def _horner_form(tokens: int) -> Value:
    formula: Value = "literal", 0
    for index in range(tokens // 6):
        formula = "product", ("sum", formula, ("literal", index % 100)), ("literal", 2)
    return formula


PRINTERS = (
    Printer(
        "s-expression",
        *_nested_lists("leaf", lambda _, items: ("nest", items)),
        by_hand.write_sexp,
        by_hand.read_sexp,
    ),
    Printer(
        "tags",
        *_nested_lists("text", lambda name, kids: ("element", name, kids)),
        by_hand.write_tags,
        by_hand.read_tags,
    ),
    Printer("infix", _long_sum, _horner_form, by_hand.write_infix, by_hand.read_infix),
)
