"""The baseline for parsers: recursive descent over the values of printers.jeo, and printers to feed it.

A parser returns a tree and the tokens that remain. It trusts them to be in the printer's range.
"""

from typing import Any

from jeopardy_core.values import NIL


def write_sexp(sexp: Any, after: Any = NIL) -> Any:
    if sexp[0] == "leaf":
        return "cons", ("word", sexp[1]), after
    return "cons", ("left",), _write_each(write_sexp, sexp[1], ("cons", ("right",), after))


def write_tags(node: Any, after: Any = NIL) -> Any:
    if node[0] == "text":
        return "cons", ("chars", node[1]), after
    return "cons", ("start", node[1]), _write_each(write_tags, node[2], ("cons", ("stop", node[1]), after))


def _write_each(write: Any, items: Any, after: Any) -> Any:
    return after if items[0] == "nil" else write(items[1], _write_each(write, items[2], after))


def write_infix(formula: Any, after: Any = NIL) -> Any:
    if formula[0] == "sum":
        return write_infix(formula[1], ("cons", ("cross",), _write_term(formula[2], after)))
    return _write_term(formula, after)


def _write_term(formula: Any, after: Any) -> Any:
    if formula[0] == "product":
        return _write_term(formula[1], ("cons", ("dot",), _write_factor(formula[2], after)))
    return _write_factor(formula, after)


def _write_factor(formula: Any, after: Any) -> Any:
    if formula[0] == "literal":
        return "cons", ("digits", formula[1]), after
    return "cons", ("opening",), write_infix(formula, ("cons", ("closing",), after))


def read_sexp(tokens: Any) -> tuple[Any, Any]:
    _, token, after = tokens
    if token[0] == "word":
        return ("leaf", token[1]), after
    items, after = _read_items(after)
    return ("nest", items), after[2]


def _read_items(tokens: Any) -> tuple[Any, Any]:
    if tokens[1][0] == "right":
        return NIL, tokens
    item, after = read_sexp(tokens)
    items, after = _read_items(after)
    return ("cons", item, items), after


def read_tags(tokens: Any) -> tuple[Any, Any]:
    _, token, after = tokens
    if token[0] == "chars":
        return ("text", token[1]), after
    kids, (_, stop, after) = _read_kids(after)
    if stop[1] != token[1]:
        raise ValueError("the tags do not match")
    return ("element", token[1], kids), after


def _read_kids(tokens: Any) -> tuple[Any, Any]:
    if tokens[1][0] == "stop":
        return NIL, tokens
    kid, after = read_tags(tokens)
    kids, after = _read_kids(after)
    return ("cons", kid, kids), after


def read_infix(tokens: Any) -> tuple[Any, Any]:
    left, after = _read_term(tokens)
    while after[0] == "cons" and after[1][0] == "cross":
        right, after = _read_term(after[2])
        left = "sum", left, right
    return left, after


def _read_term(tokens: Any) -> tuple[Any, Any]:
    left, after = _read_factor(tokens)
    while after[0] == "cons" and after[1][0] == "dot":
        right, after = _read_factor(after[2])
        left = "product", left, right
    return left, after


def _read_factor(tokens: Any) -> tuple[Any, Any]:
    _, token, after = tokens
    if token[0] == "digits":
        return ("literal", token[1]), after
    formula, after = read_infix(after)
    return formula, after[2]
