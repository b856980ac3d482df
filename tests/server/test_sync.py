"""Documents: opening, editing and closing them, under any name."""

import pytest
from pygls.exceptions import JsonRpcException

from tests.server.editor import PROBED_SERVER, PROFILES, eventually
from tests.server.programs import LOSSY, TWICE, many_functions


@pytest.fixture(params=PROFILES)
async def probed(request, start):
    return await start(request.param, command=PROBED_SERVER)


async def server_text(file):
    return await file.editor.request("test/text", {"uri": file.uri})


def range_of(*numbers):
    ends = [{"line": line, "character": character} for line, character in (numbers[:2], numbers[2:])]
    return dict(zip(("start", "end"), ends, strict=True))


@pytest.mark.parametrize(
    ("name", "encoding"), [("vscode", "utf-16"), ("neovim", "utf-8"), ("emacs", "utf-32")]
)
async def test_the_editor_gets_its_own_encoding_and_incremental_sync(start, name, encoding):
    editor = await start(name)
    assert editor.encoding == encoding
    assert editor.server_capabilities["textDocumentSync"]["change"] == 2


async def test_edits_and_ranges_are_right_after_odd_characters(probed):
    for odd in ["😀", "\f", "\u2028", "\x85", "e\u0301", "→😀é"]:
        for line_end in ["\n", "\r\n", "\r"]:
            file = probed.open(f"-- {odd} one{line_end}𝑓é x = x.{line_end}")
            file.replace("one", "two")
            file.replace("= x", "= 𝑦y")
            assert await server_text(file) == file.text
            [unbound] = await file.diagnostics("unbound-variable")
            assert file.under(unbound["range"]) == "𝑦y"


async def test_positions_past_the_end_of_a_line_or_of_the_file(probed):
    file = probed.open("same x = x\r\n-- é😀\r\n")
    changes = [
        {"range": range_of(0, 500, 0, 600), "text": "."},
        {"range": range_of(1, 500, 1, 500), "text": "!"},
        {"range": range_of(90, 0, 2**31 - 1, 2**31 - 1), "text": "main same."},
    ]
    file.change(changes, "same x = x.\r\n-- é😀!\r\nmain same.")
    assert await server_text(file) == file.text
    assert await file.codes() == []


async def test_deleting_everything_and_typing_again(probed):
    file = probed.open(LOSSY)
    assert "not-invertible" in await file.codes()
    file.edit(0, len(file.text), "")
    assert await file.codes() == []
    assert await file.request("codeLens") == []
    for character in TWICE:
        file.append(character)
    assert await server_text(file) == TWICE
    assert await file.codes() == []
    assert "✓ invertible" in await file.lenses("twice")


async def test_a_change_may_be_the_whole_text(probed):
    file = probed.open(TWICE)
    file.change([{"text": "x"}, {"text": LOSSY}, {"range": range_of(0, 0, 0, 0), "text": "\n"}], "\n" + LOSSY)
    assert await server_text(file) == file.text


async def test_an_untitled_document_is_checked_and_run(editor):
    file = editor.open(TWICE + "-- >>> twice 2\nslip n = m.", "untitled:Untitled-1")
    assert "unbound-variable" in await file.codes()
    await file.click(">>>", "Evaluate")
    assert "-- >>> twice 2\n-- 4\n" in file.text


@pytest.mark.parametrize(
    ("opened", "later"),
    [
        ("file:///C:/a/b.jeo", "file:///c%3A/a/b.jeo"),
        ("file:///c%3A/a/b.jeo", "file:///C:/a/b.jeo"),
        ("file:///my%20caf%C3%A9/100%25.jeo", "file:///my%20caf%c3%a9/100%25.jeo"),
    ],
)
async def test_two_spellings_of_a_uri_are_one_document(vscode, opened, later):
    file = vscode.open("same x = x.\nsame y = y.", opened)
    file.uri = later
    file.append("\nslip n = m.")
    assert await file.lenses("slip")
    file.uri = opened
    assert await file.diagnostics("unbound-variable")
    assert {it["uri"] for it in vscode.publications} == {opened}


async def test_uris_that_differ_in_case_are_two_documents(vscode):
    lower, upper = vscode.open(TWICE, "file:///a.jeo"), vscode.open("slip n = m.", "file:///A.jeo")
    assert "unbound-variable" in await upper.codes()
    assert await lower.codes() == []


async def test_a_document_that_is_not_open_is_not_read_from_disk(editor, tmp_path):
    (path := tmp_path / "closed.jeo").write_text(TWICE)
    assert await editor.request("textDocument/codeLens", {"textDocument": {"uri": path.as_uri()}}) is None
    with pytest.raises(JsonRpcException, match="is not open"):
        await editor.request("jeopardy/run", {"uri": path.as_uri(), "function": "twice", "value": "1"})


async def test_closing_clears_diagnostics_even_while_analysis_is_pending(editor):
    text = many_functions(60) + LOSSY + "-- >>> previous 1\n-- 5\nslip n = m."
    at_once, after_first_pass = editor.open(text), editor.open(text)
    at_once.close()
    await eventually(lambda: after_first_pass.publications)
    after_first_pass.close()
    # By the time that a third copy has been through every pass, the first two would have been too.
    await editor.open(text).diagnostics("stale-example")
    assert at_once.publications[-1]["diagnostics"] == after_first_pass.publications[-1]["diagnostics"] == []


async def test_a_reopened_document_starts_afresh(vscode):
    file = vscode.open(TWICE)
    await file.ask("run", "twice", value="1")
    file.close()
    file = vscode.open("twice n = n.", file.uri)
    assert await file.ask("result", "twice") is None
    assert (await file.ask("run", "twice", value="1"))["values"] == ["1"]
