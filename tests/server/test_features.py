"""Each language feature through the real server, under each editor's capabilities."""

import asyncio
import time
from types import SimpleNamespace

import pytest
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcContentModified, JsonRpcException

from jeopardy_server.features.common import paced
from tests.server.editor import eventually

# The emoji and the accent put the three position encodings apart on the lines that matter.
PROGRAM = """\
-- Bits 🎲.
data bit = [o] [i].

-- Adds, <b>boldly</b>.
-- >>> plus (1, 2)
-- 3
plus (0, 𝑛)       = 𝑛.
plus ([suc k], 𝑛) = [suc (plus (k, 𝑛))].

keep (é, 𝑛) = (plus (é, 𝑛), é).

undo (𝑝, [o]) = (invert keep) 𝑝.

main keep.
"""
FORMATTING = {"tabSize": 4, "insertSpaces": True}


async def actions(file, at, diagnostics=(), **context):
    # lsprotocol would take any action that has a command for a bare command.
    file.editor.protocol._converter.register_structure_hook(lsp.Command | lsp.CodeAction, lambda it, _: it)
    position = file.at(at)
    found = await file.request(
        "codeAction",
        range={"start": position, "end": position},
        context={"diagnostics": list(diagnostics), **context},
    )
    return {action["title"]: action for action in found}


async def perform(editor, action):
    if "edit" in action:
        assert editor.apply(action["edit"])
    else:
        await editor.execute(action["command"]["command"], *action["command"]["arguments"])


async def test_hover_and_signature_help(editor):
    file = editor.open(PROGRAM)
    await file.judged()
    found = await file.request("hover", position=file.at("plus (é"))
    assert file.under(found["range"]) == "plus" and found["contents"]["kind"] == "markdown"
    text = found["contents"]["value"]
    assert text.startswith("```jeopardy\nplus : (nat, nat) -> nat\n```\n\nAdds, \\<b\\>boldly")
    assert "`é` (from the result) is implicitly available" in text

    found = await file.request("signatureHelp", position=file.at("𝑛), é"))
    (signature,) = found["signatures"]
    assert signature["label"] == "plus : (nat, nat) -> nat"
    assert signature["parameters"][found["activeParameter"]]["label"] == [13, 16]


async def test_completion_in_a_clause_that_is_being_typed(editor):
    file = editor.open(PROGRAM)
    file.append("next 𝑥 = undo (keep 𝑥, [")
    context = {"triggerKind": 2, "triggerCharacter": "["}
    found = await file.request("completion", position=file.position(len(file.text)), context=context)
    first = min(found["items"], key=lambda item: item["sortText"])
    assert (first["label"], first["detail"]) == ("o", "[o] : bit")
    edit = first["textEdit"]
    file.apply([{"range": edit.get("range") or edit["replace"], "newText": edit["newText"]}])
    assert file.text.endswith("(keep 𝑥, [o]")


async def test_navigation(editor):
    file = editor.open(PROGRAM)
    (link,) = await file.request("definition", position=file.at("keep) 𝑝"))
    assert link["targetSelectionRange"]["start"] == file.at("keep (é")
    assert file.under(link["originSelectionRange"]) == "keep"
    (link,) = await file.request("typeDefinition", position=file.at("o]) ="))
    assert file.under(link["targetRange"]) == "data bit = [o] [i]."

    for with_declaration, count in ((True, 5), (False, 3)):
        context = {"includeDeclaration": with_declaration}
        found = await file.request("references", position=file.at("plus (1"), context=context)
        assert [file.under(it["range"]) for it in found] == ["plus"] * count
    found = await file.request("documentHighlight", position=file.at("é, 𝑛) ="))
    assert [(file.under(it["range"]), it["kind"]) for it in found] == [("é", 3), ("é", 2), ("é", 2)]


async def test_outline_folding_and_selection(editor):
    file = editor.open(PROGRAM)
    symbols = await file.request("documentSymbol")
    assert [file.under(it["selectionRange"]) for it in symbols] == ["bit", "plus", "keep", "undo", "main"]
    assert [it["name"] for it in symbols[0]["children"]] == ["o", "i"]
    assert await file.request("foldingRange") == [
        {"startLine": 3, "endLine": 5, "kind": "comment"},
        {"startLine": 6, "endLine": 7},
    ]
    (found,) = await file.request("selectionRange", positions=[file.at("𝑛), é")])
    assert [file.under(it["range"]) for it in (found, found["parent"])] == ["𝑛", "(é, 𝑛)"]


async def test_call_hierarchy_follows_an_edit(editor):
    file = editor.open(PROGRAM)
    (keep,) = await file.request("prepareCallHierarchy", position=file.at("keep."))
    file.edit(0, 0, "\n\n")
    callers = await editor.request("callHierarchy/incomingCalls", {"item": keep})
    assert [(it["from"]["name"], it["from"]["detail"]) for it in callers] == [
        ("undo", "calls (invert keep)"),
        ("main", ""),
    ]
    (call,) = await editor.request("callHierarchy/outgoingCalls", {"item": callers[0]["from"]})
    assert call["to"]["name"] == "(invert keep)" and file.under(call["fromRanges"][0]) == "keep"


async def test_rename_and_its_refusal(editor):
    file = editor.open(PROGRAM)
    prepared = await file.request("prepareRename", position=file.at("𝑝."))
    assert file.under(prepared["range"]) == prepared["placeholder"] == "𝑝"
    with pytest.raises(JsonRpcException, match="already a function `keep`"):
        await file.request("rename", position=file.at("plus"), newName="keep")
    with pytest.raises(JsonRpcException, match="prelude"):
        await file.request("prepareRename", position=file.at("suc"))
    assert editor.apply(await file.request("rename", position=file.at("plus"), newName="sum"))
    assert file.text == PROGRAM.replace("plus", "sum")


async def test_inlay_hints_follow_the_settings(editor):
    async def hints():
        found = await file.request(
            "inlayHint", range=file.range(*[file.text.index(it) for it in ("keep (", "\nundo")])
        )
        return [(it["label"], file.text[: file.offset(it["position"])][-3:]) for it in found]

    file = editor.open(PROGRAM)
    await file.judged()
    typed = ["-- keep : (nat, nat) -> (nat, nat)"] if "codeLens" not in editor.offered["textDocument"] else []
    assert await hints() == [(label, "é).") for label in (*typed, "-- plus is undone given é")]
    editor.configure(
        {"inlayHints": {"signatures": False, "variableTypes": True, "availableArguments": False}}
    )
    assert await hints() == [("‹nat›", " (é"), ("‹nat›", ", 𝑛")]


async def test_formatting(editor):
    file = editor.open("f  𝑥=𝑥.\r\nbroken  x = (x.\r\n\r\ng 0=1.\r\ng [suc 𝑛]=𝑛.\r\n")
    file.apply(await file.request("rangeFormatting", range=file.range(0, 1), options=FORMATTING))
    assert file.text.startswith("f 𝑥 = 𝑥.\r\n") and "g 0=1." in file.text
    file.apply(await file.request("formatting", options=FORMATTING))
    assert file.text == "f 𝑥 = 𝑥.\r\nbroken  x = (x.\r\n\r\ng 0       = 1.\r\ng [suc 𝑛] = 𝑛.\r\n"
    assert await file.request("formatting", options=FORMATTING) == []


async def test_a_quick_fix_names_its_diagnostic(editor):
    file = editor.open(PROGRAM + "slip 𝑥 = kepe 𝑥.")
    shown = await file.diagnostics("unknown-function")
    fix = (await actions(file, "slip", shown, only=["quickfix"]))["Change to ‘keep’"]
    assert fix["isPreferred"] and [it["code"] for it in fix["diagnostics"]] == ["unknown-function"]
    await perform(editor, fix)
    assert file.text.endswith("slip 𝑥 = keep 𝑥.")


async def test_actions_on_a_function(editor):
    file = editor.open(PROGRAM)
    await file.judged()
    assert list(await actions(file, "keep (", only=["quickfix"])) == []
    await perform(editor, (await actions(file, "keep ("))["Add the inferred type of ‘keep’"])
    assert "keep ((é, 𝑛) : (nat, nat)) : (nat, nat) = " in file.text
    await file.judged()
    await perform(editor, (await actions(file, "keep (", only=["refactor"]))["Insert the inverse of ‘keep’"])
    assert "\nkeep-inverse " in file.text
    await file.judged()
    assert list(await actions(file, "keep (", only=["refactor"])) == []


async def test_the_inverse_of_a_use_is_inserted_from_main(editor):
    file = editor.open("import list.\nup n = [suc n].\nmain (map up).\n")
    await file.judged()
    await perform(
        editor, (await actions(file, "map up", only=["refactor"]))["Insert the inverse of ‘map up’"]
    )
    assert "-- The inverse of `map up`." in file.text


async def test_make_invertible_removes_the_error_on_main(editor):
    file = editor.open(PROGRAM.replace("main keep", "main plus"))
    shown = await file.diagnostics("not-invertible")
    (fix,) = (await actions(file, "main plus", shown, only=["quickfix"])).values()
    assert fix["title"].startswith("Make invertible")
    await perform(editor, fix)
    await file.judged()
    assert (await file.ask("explain", "main"))["label"] == "✓ invertible"


async def test_examples_are_refreshed_one_or_all(editor):
    file = editor.open("next n = [suc n].\n-- >>> next 1\n-- 7\n-- >>> next 2\n-- 8\n-- >>> next 3\n")
    stale = await file.diagnostics("stale-example")
    await perform(editor, (await actions(file, "7", stale[:1], only=["quickfix"]))["Refresh this example"])
    assert "-- 2\n-- >>> next 2\n-- 8" in file.text
    await perform(editor, (await actions(file, "next n", only=["source"]))["Refresh all examples"])
    assert file.text.endswith("-- 3\n-- >>> next 3\n-- 4\n")


async def test_workspace_symbols_come_from_closed_files_and_unsaved_text(start, tmp_path):
    async def found(query):
        symbols = await editor.request("workspace/symbol", {"query": query})
        return [(it["name"], it["location"]["uri"].rsplit("/", 1)[1]) for it in symbols]

    for folder in ("deep é", ".hidden"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "closed.jeo").write_text(
            "data shape = [round].\nrotate 0 = 1.\nrotate 1 = (.", "utf-16"
        )
    (tmp_path / "binary.jeo").write_bytes(b"\0\1\2\0\0\0\0\xff" * 9)
    (tmp_path / "open.jeo").write_text("rotten x = x.")
    editor = await start(folders=[tmp_path])
    editor.open("ro x = x.", (tmp_path / "open.jeo").as_uri())
    assert await found("ro") == [("ro", "open.jeo"), ("rotate", "closed.jeo"), ("round", "closed.jeo")]
    (tmp_path / "deep é" / "closed.jeo").write_text("roll x = x.")
    assert await found("rl") == [("roll", "closed.jeo")]


def decoded(editor, file, data):
    legend = editor.server_capabilities["semanticTokensProvider"]["legend"]
    tokens, line, column = [], 0, 0
    for index in range(0, len(data), 5):
        down, across, length, kind, bits = data[index : index + 5]
        line, column = line + down, across if down else column + across
        ends = [{"line": line, "character": it} for it in (column, column + length)]
        modifiers = [name for bit, name in enumerate(legend["tokenModifiers"]) if bits >> bit & 1]
        tokens.append(
            (file.under({"start": ends[0], "end": ends[1]}), legend["tokenTypes"][kind], *modifiers)
        )
    return tokens


async def test_semantic_tokens(editor):
    file = editor.open(PROGRAM)
    tokens = decoded(editor, file, (await file.request("semanticTokens/full"))["data"])
    assert {
        ("-- Bits 🎲.", "comment"),
        ("é", "parameter", "nonlinear"),
        ("𝑝", "parameter"),
        ("keep", "function", "inverse"),
        ("suc", "enumMember", "defaultLibrary"),
    } <= set(tokens)
    start = file.text.index("main")
    part = await file.request("semanticTokens/range", range=file.range(start, len(file.text)))
    assert decoded(editor, file, part["data"]) == tokens[-2:] == [("main", "keyword"), ("keep", "function")]


async def test_token_deltas_add_up_to_the_tokens_of_a_fresh_file(editor):
    file = editor.open(PROGRAM)
    result = await file.request("semanticTokens/full")
    data = result["data"]
    for old, new in [
        ("", ""),
        ("-- Bits", "\n-- >>> (𝑥 : own)\n-- Bits"),
        (", é).", ", 0)."),
        ("\n\nundo", " undo"),
        ("main keep.", "data nat = [zero] [suc nat]."),
        ("data bit", "data own"),
        ("keep (é", "keep ((é"),
    ]:
        file.replace(old, new)
        result = await file.request("semanticTokens/full/delta", previousResultId=result["resultId"])
        for edit in result["edits"]:
            data[edit["start"] : edit["start"] + edit["deleteCount"]] = edit["data"]
        assert data == (await editor.open(file.text).request("semanticTokens/full"))["data"]
    assert (await file.request("semanticTokens/full/delta", previousResultId="gone"))["data"] == data


async def test_our_extension_gets_tokens_only_for_names(vscode):
    file = vscode.open("-- A comment.\nmain f.")
    assert decoded(vscode, file, (await file.request("semanticTokens/full"))["data"]) == [("f", "function")]


async def test_an_editor_that_supports_nothing_gets_the_plainest_forms(start):
    editor = await start(capabilities={"workspace": {"applyEdit": True}})
    file = editor.open(PROGRAM + "slip x = kepe x.")
    contents = (await file.request("hover", position=file.at("plus")))["contents"]
    assert contents["kind"] == "plaintext" and "nat\n\nAdds, <b>boldly</b>." in contents["value"]

    items = (await file.request("completion", position=file.at("𝑝.")))["items"]
    assert not [it for it in items if "$" in it["textEdit"]["newText"] or it["kind"] > 18 or it["kind"] == 15]
    assert {it["label"]: it for it in items}["plus"]["documentation"] == "Adds, <b>boldly</b>."
    (signature,) = (await file.request("signatureHelp", position=file.at("2)")))["signatures"]
    assert [it["label"] for it in signature["parameters"]] == ["nat", "nat"]

    (location,) = await file.request("definition", position=file.at("keep."))
    assert location["range"]["start"] == file.at("keep (")
    symbols = await file.request("documentSymbol")
    assert [(it["name"], it["kind"], it.get("containerName")) for it in symbols[:2]] == [
        ("bit", 10, None),
        ("o", 9, "bit"),
    ]
    assert list(await file.request("rename", position=file.at("keep."), newName="hold")) == ["changes"]

    fix = (await actions(file, "kepe"))["Change to ‘keep’"]
    await editor.execute(fix["command"], *fix["arguments"])
    assert file.text.endswith("slip x = keep x.")
    await editor.execute(fix["command"], *fix["arguments"])
    await eventually(lambda: "edited meanwhile" in "".join(editor.shown))
    assert len(editor.edits) == 1


async def test_folding_keeps_the_outermost_ranges_within_the_editors_limit(start):
    editor = await start(capabilities={"textDocument": {"foldingRange": {"rangeLimit": 2}}})
    file = editor.open("f x =\n  case x of\n  ; y -> y.\ng x =\n  x.")
    assert [(it["startLine"], it["endLine"]) for it in await file.request("foldingRange")] == [(0, 2), (3, 4)]


async def test_a_text_past_the_size_limit_is_neither_formatted_nor_coloured(start):
    editor = await start("neovim")
    file = editor.open("-- A remark.\n" * 800_000)
    with pytest.raises(JsonRpcException, match="too large to format"):
        await file.request("formatting", options=FORMATTING)
    assert (await file.request("semanticTokens/full"))["data"] == []


async def test_long_work_lets_an_edit_in_and_then_gives_up():
    document, done = SimpleNamespace(text="before", is_open=True), []
    asyncio.get_running_loop().call_soon(setattr, document, "text", "after")
    with pytest.raises(JsonRpcContentModified):
        async for step in paced(document, range(10)):
            time.sleep(0.02)
            done.append(step)
    assert done == [0]
