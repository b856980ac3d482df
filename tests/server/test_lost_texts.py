"""No edit is made from a text that may differ from the editor's."""

import pytest

from tests.server.editor import PROBED_SERVER, profile
from tests.server.wire import Wire

URI, OTHER = "file:///a.jeo", "file:///b.jeo"
UNTIDY = "same   x = x.\n"
START = {"line": 0, "character": 0}
NOWHERE = {"start": START, "end": START}
UNREADABLE = [{"range": {"start": START}, "text": "x"}]
NOTICE = (
    "The Jeopardy server may have missed a change to `a.jeo`, "
    "and will not edit it until you save or reopen it."
)
SHOWN = NOTICE.replace("`a.jeo`", "‘a.jeo’")
ARGUMENTS = {
    "position": {"line": 0, "character": 1},
    "range": {"start": START, "end": {"line": 0, "character": 13}},
    "options": {"tabSize": 2, "insertSpaces": True},
    "context": {"diagnostics": []},
    "newName": "renamed",
}


def change(changes, version=2, uri=URI):
    params = {"textDocument": {"uri": uri, "version": version}, "contentChanges": changes}
    return {"method": "textDocument/didChange", "params": params}


def save(text, uri=URI):
    return {"method": "textDocument/didSave", "params": {"textDocument": {"uri": uri}, "text": text}}


def opening(text, uri=URI):
    item = {"uri": uri, "languageId": "jeopardy", "version": 2, "text": text}
    return {"method": "textDocument/didOpen", "params": {"textDocument": item}}


async def ask(wire, method, uri=URI):
    return await wire.request(f"textDocument/{method}", {"textDocument": {"uri": uri}, **ARGUMENTS})


@pytest.fixture
async def opened(wire):
    await wire.initialize(capabilities=profile("vscode"))
    wire.open(URI, UNTIDY)
    return wire


async def test_a_null_range_means_the_whole_text(opened):
    opened.send(change([{"range": None, "rangeLength": None, "text": "same x = x.\n"}]))
    assert (await ask(opened, "formatting"))["result"] == []
    assert opened.notices() == []


async def test_a_save_may_differ_in_its_line_ends_or_be_a_part(opened):
    opened.send(save(UNTIDY.rstrip()), save(UNTIDY[3:9]))
    opened.send(opening(UNTIDY * 2), save(UNTIDY.replace("\n", "\r\n") * 2))
    assert (await ask(opened, "formatting"))["result"]
    assert opened.notices() == []


async def test_every_kind_of_edit_is_refused_and_the_user_is_told_once(opened):
    offers = ("formatting", "rangeFormatting", "codeAction", "completion")
    for method in (*offers, "rename"):
        assert (await ask(opened, method))["result"], method
    opened.open(OTHER, UNTIDY)
    opened.send(change(UNREADABLE), change(UNREADABLE, 3), change([{"range": NOWHERE, "text": ""}], 4))
    opened.send(save(None))
    for method in offers:
        assert (await ask(opened, method))["result"] is None, method
    assert (await ask(opened, "rename"))["error"]["message"] == NOTICE
    insert = {"command": "jeopardy.server.insertInverse", "arguments": [{"uri": URI, "function": "same"}]}
    assert (await opened.request("workspace/executeCommand", insert))["error"]["message"] == NOTICE
    assert (await ask(opened, "hover"))["result"]
    assert (await ask(opened, "formatting", OTHER))["result"]
    assert (await ask(opened, "rename", OTHER))["result"]
    assert opened.notices() == [SHOWN]


async def test_every_way_to_miss_a_change_is_noticed(opened):
    misses = [
        change(UNREADABLE),
        change([{"range": NOWHERE, "text": None}]),
        change([{"text": UNTIDY}, 3]),
        change(None),
        change([{"text": "x"}], version=None),
        change([{"text": "x"}], uri=None),
        change([{"range": NOWHERE, "text": " "}], version=0),
        save("another text"),
        opening(None),
        b'{"method": "textDocument/didChange", "params": {"contentChanges": [{"text": "\xe9"}]}}',
    ]
    for count, miss in enumerate(misses, 1):
        opened.send(miss)
        if isinstance(miss, bytes):
            await opened.response()
        assert (await ask(opened, "formatting"))["result"] is None, miss
        assert opened.notices() == [SHOWN] * count
        opened.send(opening(UNTIDY), save(UNTIDY))
        assert (await ask(opened, "formatting"))["result"]


async def test_a_whole_text_brings_the_edits_back(opened):
    for whole in (
        opening("-- new\n" + UNTIDY),
        change([{"text": "-- new\n" + UNTIDY}]),
        save("-- new\n" + UNTIDY),
    ):
        opened.send(opening(UNTIDY), change(UNREADABLE), whole)
        [edit] = (await ask(opened, "formatting"))["result"]
        assert edit["range"]["start"]["line"] == 1
    opened.send(change(UNREADABLE, 7), save(UNTIDY))
    [renamed] = (await ask(opened, "rename"))["result"]["documentChanges"]
    assert renamed["textDocument"]["version"] == 7


async def test_a_save_that_sends_a_part_of_the_file_is_no_whole_text(opened, tmp_path):
    (path := tmp_path / "a.jeo").write_text(UNTIDY + "other y = y.\n")
    uri = path.as_uri()
    opened.send(opening("", uri), change(UNREADABLE, uri=uri), save(UNTIDY, uri))
    assert (await ask(opened, "formatting", uri))["result"] is None
    opened.send(save(path.read_text(), uri))
    assert (await ask(opened, "formatting", uri))["result"]


async def test_a_request_at_work_gives_no_edit(opened):
    params = {"textDocument": {"uri": URI}, **ARGUMENTS}
    opened.send(change([{"text": UNTIDY * 2000}]))
    opened.send({"id": 1, "method": "textDocument/formatting", "params": params}, change(UNREADABLE, 3))
    assert "result" not in await opened.response()


async def test_a_change_that_fails_inside_the_server_counts_as_missed():
    await (wire := Wire()).start(PROBED_SERVER)
    try:
        await wire.initialize()
        wire.open(URI, UNTIDY)
        await wire.request("test/failOnce", {"owner": "jeopardy_server.text:Text", "name": "edited"})
        wire.send(change([{"text": "other y = y.\n"}]))
        assert (await ask(wire, "formatting"))["result"] is None
    finally:
        await wire.stop()


@pytest.mark.parametrize("is_open", [True, False])
async def test_an_importer_that_is_out_of_step_stops_a_rename_and_a_move(wire, tmp_path, is_open):
    (importer := tmp_path / "a.jeo").write_text('import "b.jeo".\n')
    (module := tmp_path / "b.jeo").write_text(UNTIDY)
    await wire.initialize(capabilities=profile("vscode"), rootUri=tmp_path.as_uri())
    wire.open(module.as_uri(), UNTIDY)
    wire.send(opening(importer.read_text() if is_open else 3, importer.as_uri()))
    wire.send(change(UNREADABLE, uri=importer.as_uri()))
    move = {"files": [{"oldUri": module.as_uri(), "newUri": (tmp_path / "c.jeo").as_uri()}]}
    assert (await ask(wire, "rename", module.as_uri()))["error"]["message"] == NOTICE
    assert (await wire.request("workspace/willRenameFiles", move))["error"]["message"] == NOTICE
    wire.notify("textDocument/didClose", {"textDocument": {"uri": importer.as_uri()}})
    assert (await wire.request("workspace/willRenameFiles", move))["result"]
