"""The language features through the real server, in a folder of files that import each other."""

import pytest
from pygls.exceptions import JsonRpcException

from tests.server.editor import PROFILES, File

BITS = "-- Bits 🎲.\r\n\r\ndata bit = [o] [i].\r\n𝑘 = 0. flip [o] = [i].\r\nflip [i] = [o].\r\n"
FILES = {
    "lib/bits.jeo": BITS,
    "all.jeo": 'import "lib/bits.jeo" (flip).\nimport list.\nall xs = map flip xs.\n',
    "other.jeo": 'import "lib/bits.jeo".\n-- >>> flip [o]\nback b = (invert flip) b.\n',
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text.encode())
    return tmp_path


@pytest.fixture
def open_all(start, folder):
    async def open_all(name="vscode", **options):
        editor = await start(name, folders=[folder], **options)
        return editor, editor.open(FILES["all.jeo"], (folder / "all.jeo").as_uri())

    return open_all


def short(uri):
    return uri.rpartition("/")[2]


@pytest.mark.parametrize("name", PROFILES)
async def test_definition_and_references_reach_files_that_are_not_open(open_all, name):
    editor, file = await open_all(name)
    (link,) = await file.request("definition", position=file.at("flip xs"))
    bits = File(editor, link["targetUri"], BITS)
    assert short(bits.uri) == "bits.jeo" and link["targetSelectionRange"]["start"] == bits.at("flip")
    context = {"includeDeclaration": False}
    found = await file.request("references", position=file.at("flip xs"), context=context)
    assert [short(it["uri"]) for it in found] == ["all.jeo"] * 2 + ["other.jeo"] * 2
    assert len(await file.request("documentHighlight", position=file.at("flip xs"))) == 2


async def test_the_library_can_be_navigated_but_not_renamed(open_all):
    editor, file = await open_all(extension=True)
    (link,) = await file.request("definition", position=file.at("map"))
    assert link["targetUri"] == "jeopardy-library:/list.jeo"
    (item,) = await file.request("prepareCallHierarchy", position=file.at("map"))
    callers = await editor.request("callHierarchy/incomingCalls", {"item": item})
    assert ("all", file.uri) in [(it["from"]["name"], it["from"]["uri"]) for it in callers]
    with pytest.raises(JsonRpcException, match="belongs to the library"):
        await file.request("prepareRename", position=file.at("map"))


async def test_the_call_hierarchy_goes_on_from_a_closed_file(open_all):
    editor, file = await open_all()
    (flip,) = await file.request("prepareCallHierarchy", position=file.at("flip xs"))
    callers = [it["from"] for it in await editor.request("callHierarchy/incomingCalls", {"item": flip})]
    assert [(short(it["uri"]), it["name"]) for it in callers] == [
        ("all.jeo", "all"),
        ("other.jeo", ">>> flip [o]"),
        ("other.jeo", "back"),
    ]
    (call,) = await editor.request("callHierarchy/outgoingCalls", {"item": callers[-1]})
    assert (call["to"]["uri"], call["to"]["name"]) == (flip["uri"], "(invert flip)")


@pytest.mark.parametrize("name", PROFILES)
async def test_a_rename_edits_unsaved_text_and_closed_files(open_all, folder, name):
    editor, file = await open_all(name)
    file.append("two b = flip (flip b).\n")
    with pytest.raises(JsonRpcException, match=r"line 2 of other\.jeo"):
        await file.request("rename", position=file.at("flip"), newName="back")
    edit = await file.request("rename", position=file.at("flip"), newName="turn")
    files = [file, *[editor.open(FILES[it], (folder / it).as_uri()) for it in ("lib/bits.jeo", "other.jeo")]]
    expected = [it.text.replace("flip", "turn") for it in files]
    assert editor.apply(edit) and [it.text for it in files] == expected


async def test_a_rename_reaches_an_imported_file_outside_the_workspace(start, folder):
    editor = await start()
    file = editor.open('import "all.jeo".\nk = all [[o],].', (folder / "new.jeo").as_uri())
    (folder / "all.jeo").write_text(FILES["all.jeo"] + "low = [o].\n")
    edit = await file.request("rename", position=file.at("o],"), newName="0")
    assert {short(it["textDocument"]["uri"]) for it in edit["documentChanges"]} == {
        "new.jeo",
        "all.jeo",
        "bits.jeo",
    }


async def test_completion_lists_folders_and_adds_imports(open_all):
    _, file = await open_all()

    async def offered(text):
        file.append(text)
        found = await file.request("completion", position=file.position(len(file.text)))
        return {item["label"]: item for item in found["items"]}

    file.apply((await offered("n = deci"))["decimal"]["additionalTextEdits"])
    assert "import list.\nimport text (decimal).\n" in file.text
    assert list(await offered('mal 1.\nimport "')) == ["other.jeo", "lib/", "../"]
    assert list(await offered("lib/")) == ["bits.jeo"]


async def test_colours_follow_an_edit_of_an_imported_file(open_all, folder):
    editor, file = await open_all()
    bits = editor.open(BITS, (folder / "lib/bits.jeo").as_uri())
    file.replace(" (flip)", " (flip, low)")
    file.append("k = low.\n")
    seen = []
    for old, new in [("", ""), ("𝑘", "low"), ("low =", "low x =")]:
        bits.replace(old, new)
        fresh = editor.open(file.text, (folder / f"{len(seen)}.jeo").as_uri())
        seen.append((await file.request("semanticTokens/full"))["data"])
        assert seen[-1] == (await fresh.request("semanticTokens/full"))["data"]
    assert seen[0] != seen[1] != seen[2]
