"""Nulls, numbers out of range and unknown enum values, in every message."""

import copy
import dataclasses
import enum
import importlib
import math
import typing
from collections.abc import Sequence

import attrs
import pytest
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcInvalidParams

from jeopardy_server.handlers.examples import ExamplesParams
from jeopardy_server.params import read_params
from jeopardy_server.registry import COMMANDS, FEATURES
from tests.server.editor import profile
from tests.server.programs import TWICE

importlib.import_module("jeopardy_server.handlers")
importlib.import_module("jeopardy_server.features")

URI = "file:///a.jeo"
LARGEST = 2**31 - 1
ODD_NUMBERS = [2**32 - 1, 2**64, -1, -(2**40), 0.5, 3.0, 99, math.inf]
KINDS = {entry.params for entry in [*FEATURES.values(), *COMMANDS.values()]} - {typing.Any}
KINDS |= {lsp.DidOpenTextDocumentParams, lsp.DidChangeTextDocumentParams}


def fields(kind):
    """Each one's key, its type, and whether it may be left out."""
    hints = typing.get_type_hints(kind, lsp.ALL_TYPES_MAP if attrs.has(kind) else None)
    for field in attrs.fields(kind) if attrs.has(kind) else dataclasses.fields(kind):
        first, *rest = field.name.split("_")
        is_optional = field.default not in (attrs.NOTHING, dataclasses.MISSING)
        yield first + "".join(map(str.title, rest)), hints[field.name], is_optional


def filled(kind, places, path=()):
    """JSON with every field. `places` gets the path of each optional field, number and enum."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin in (list, tuple, Sequence):
        return [filled(arguments[0], places, (*path, 0))]
    if origin is typing.Literal:
        return arguments[0]
    if origin is dict:
        return {}
    if origin:
        return filled(arguments[0], places, path)
    if attrs.has(kind) or dataclasses.is_dataclass(kind):
        places["optional"] += [(*path, key) for key, _, is_optional in fields(kind) if is_optional]
        return {key: filled(inner, places, (*path, key)) for key, inner, _ in fields(kind)}
    if isinstance(kind, type) and issubclass(kind, enum.Enum):
        value = next(iter(kind)).value
        places["number" if isinstance(value, int) else "word"].append(path)
        return value
    if kind is int:
        places["number"].append(path)
    return {int: 1, bool: True}.get(kind, "text")


def changed(message, path, *value):
    """Without a value, the field is taken out."""
    inner = message = copy.deepcopy(message)
    for key in path[:-1]:
        inner = inner[key]
    if value:
        inner[path[-1]] = value[0]
    else:
        del inner[path[-1]]
    return message


@pytest.mark.parametrize("kind", sorted(KINDS, key=lambda it: it.__name__), ids=lambda it: it.__name__)
def test_no_null_number_or_enum_value_fails_a_message(kind):
    places = {"optional": [], "number": [], "word": []}
    message = filled(kind, places)
    for path in places["optional"]:
        assert read_params(changed(message, path, None), kind) == read_params(changed(message, path), kind)
    for sort, values in [("number", ODD_NUMBERS), ("word", ["from the future"])]:
        for path in places[sort]:
            for value in values:
                assert isinstance(read_params(changed(message, path, value), kind), kind)


@pytest.mark.parametrize(
    ("sent", "read"), [(2**32 - 1, LARGEST), (math.inf, LARGEST), (-1, 0), (-0.5, 0), (2.0, 2), (2.7, 2)]
)
def test_a_position_is_clamped(sent, read):
    assert read_params({"line": sent, "character": sent}, lsp.Position) == lsp.Position(read, read)


@pytest.mark.parametrize(
    "odd", [{"line": "3"}, {"line": True}, {"line": math.nan}, {"term": 3}, {"uri": None}]
)
def test_a_wrong_type_in_our_own_params_is_not_ignored(odd):
    with pytest.raises(JsonRpcInvalidParams, match=next(iter(odd))):
        read_params({"uri": URI, **odd}, ExamplesParams)


def test_a_range_that_cannot_be_read_does_not_make_a_change_the_whole_text():
    params = {"textDocument": {"uri": URI, "version": 2}, "contentChanges": [{"range": {}, "text": "x"}]}
    with pytest.raises(JsonRpcInvalidParams):
        read_params(params, lsp.DidChangeTextDocumentParams)


async def test_another_tools_diagnostics_do_not_cost_a_quick_fix(wire):
    await wire.initialize(capabilities=profile("vscode"))
    wire.open(URI, TWICE + "slip n = twyce n.\n")
    published = await wire.receive(lambda it: it.get("method") == "textDocument/publishDiagnostics")
    [own] = [it for it in published["params"]["diagnostics"] if it["code"] == "unknown-function"]
    endless = {"start": {"line": 0, "character": -1}, "end": {"line": 0, "character": 2**32 - 1}}
    foreign = [
        {"range": endless, "message": "long", "severity": 0, "tags": [7], "code": 2**40, "source": None},
        {"range": endless, "message": {"kind": "markdown", "value": "*new*"}},
        {"range": endless, "message": "", "code": {"value": 1}, "relatedInformation": [{}]},
        None,
    ]
    context = {"diagnostics": [*foreign, {**own, "severity": 9}], "triggerKind": 7, "only": None}
    params = {"textDocument": {"uri": URI}, "range": own["range"], "context": context}
    fix = (await wire.request("textDocument/codeAction", params))["result"][0]
    assert "twice" in fix["title"]
    assert [it["code"] for it in fix["diagnostics"]] == ["unknown-function"]


@pytest.mark.parametrize("odd", [2**32 - 1, -1, 99.5, None])
async def test_every_number_of_initialize_may_be_odd(wire, odd):
    def spoilt(value):
        if isinstance(value, dict):
            return {key: spoilt(item) for key, item in value.items()}
        return [odd, *value] if isinstance(value, list) else odd if type(value) is int else value

    await wire.initialize(capabilities=spoilt(profile("vscode")), processId=odd, trace=odd)
    wire.open(URI, TWICE)
    wire.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": URI, "type": odd}]})
    at = {"textDocument": {"uri": URI}, "position": {"line": 0, "character": 1}}
    for method in ("foldingRange", "documentSymbol", "hover", "completion", "semanticTokens/full"):
        assert (await wire.request(f"textDocument/{method}", at))["result"], method
    assert wire.notices("window/logMessage") == []


async def test_an_edit_names_no_version_that_was_clamped(wire):
    await wire.initialize(capabilities=profile("vscode"))
    item = {"uri": URI, "languageId": "jeopardy", "version": 2**32, "text": TWICE}
    wire.notify("textDocument/didOpen", {"textDocument": item})
    params = {"textDocument": {"uri": URI}, "position": {"line": 0, "character": 1}, "newName": "double"}
    [change] = (await wire.request("textDocument/rename", params))["result"]["documentChanges"]
    assert change["textDocument"] == {"uri": URI, "version": None}
