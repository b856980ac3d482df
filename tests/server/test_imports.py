"""Documents that import files: open ones, those on disk, and the library."""

import os
import random

import pytest
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from jeopardy_core import library
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.modules import Modules
from jeopardy_core.syntax.source import File, read_import
from tests.server.editor import PROBED_SERVER, eventually

INC, LOSSY = "inc n = [suc n].\n", "inc 0 = 1.\ninc [suc n] = [suc n].\n"
USER = 'import "inc.jeo".\n\n-- >>> two 0\n-- 2\ntwo n = inc (inc n).\n\nsame x = x.\n'
LIST = "jeopardy-library:/list.jeo"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "inc.jeo").write_text(INC)
    return tmp_path


def open_at(editor, path, text=None):
    return editor.open(path.read_text() if text is None else text, path.as_uri())


async def becomes(file, *codes):
    """With no request, which would bring the work forward."""
    await eventually(
        lambda: (
            file.publications
            and sorted(it["code"] for it in file.publications[-1]["diagnostics"]) == [*codes]
        )
    )


async def values(file, function, value, **params):
    return (await file.ask("run", function, value=value, **params))["values"]


async def test_an_unsaved_edit_reaches_importers_directly_or_not_until_it_is_discarded(vscode, folder):
    (folder / "two.jeo").write_text(USER)
    far = open_at(
        vscode, folder / "far.jeo", 'import "two.jeo".\n-- >>> four 0\n-- 4\nfour n = two (two n).\n'
    )
    inc = open_at(vscode, folder / "inc.jeo")
    assert await far.codes() == []

    vscode.refreshes.clear()
    inc.replace("[suc n]", "[suc m]")
    await becomes(far, "broken-import")
    await eventually(lambda: {"codeLens", "semanticTokens"} <= set(vscode.refreshes))
    inc.replace("[suc m]", "0")
    await becomes(far, "lost-information", "not-invertible", "stale-example")
    inc.close()
    await becomes(far)


async def test_a_request_straight_after_the_edit_sees_it(vscode, folder):
    user, inc = open_at(vscode, folder / "user.jeo", USER), open_at(vscode, folder / "inc.jeo")
    assert await values(user, "two", "1") == ["3"]
    assert await values(user, "same", "1") == ["1"]
    inc.replace(INC, LOSSY)
    assert await user.ask("result", "two") is None
    assert (await user.ask("result", "same"))["values"] == ["1"]
    assert (await user.ask("explain", "two"))["label"] == "✗ not invertible"
    inc.replace(LOSSY, "inc n = [suc [suc n]].\n")
    assert await values(user, "two", "1") == ["5"]
    assert "[suc [suc n]]" in (await user.ask("inverse", "two"))["text"]
    assert (await user.ask("prepareRun", "same", backward=False))["value"] == "1"


async def test_only_the_verdicts_that_an_import_cannot_change_are_kept_meanwhile(start, folder):
    editor = await start(extension=True, command=PROBED_SERVER)
    text = 'import list (map).\nimport "inc.jeo".\nup n = inc n.\nsame x = x.\nmain (map inc).\n'
    user, inc = open_at(editor, folder / "user.jeo", text), open_at(editor, folder / "inc.jeo")

    async def verdicts():
        listed = await editor.request("jeopardy/functions", {"uri": user.uri})
        return [it["verdict"] for it in listed["functions"]]

    await user.judged()
    await editor.request("test/holdVerdicts", {"held": True})
    inc.append("other x = x.\n")
    assert await verdicts() == ["✓ invertible"] * 3
    inc.replace(INC, LOSSY)
    assert await verdicts() == [None, None, "✓ invertible"]
    await editor.request("test/holdVerdicts", {"held": False})
    await user.judged()
    assert await verdicts() == ["✗ not invertible", "✗ not invertible", "✓ invertible"]


async def test_an_example_follows_a_constant_that_nothing_else_uses(vscode, folder):
    inc = open_at(vscode, folder / "inc.jeo", INC + "start = 1.\n")
    user = open_at(vscode, folder / "user.jeo", 'import "inc.jeo".\n-- >>> inc start\n-- 3\n')
    await becomes(user, "stale-example")
    inc.replace("= 1", "= 2")
    await becomes(user)


async def test_changes_on_disk_are_found_with_no_watcher_and_no_workspace(start, tmp_path):
    editor = await start(capabilities={})
    user = open_at(editor, tmp_path / "user.jeo", 'import "lib/inc.jeo".\nup n = inc n.\n')
    await becomes(user, "unknown-module")
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/inc.jeo").write_text(INC)
    await becomes(user)
    (tmp_path / "lib/inc.jeo").write_text(INC.replace("suc n", "suc m"))
    await becomes(user, "broken-import")
    (tmp_path / "lib").rename(tmp_path / "moved")
    await becomes(user, "unknown-module")
    assert editor.registered == []


async def test_a_watchers_event_counts_at_once(vscode, folder):
    user = open_at(vscode, folder / "user.jeo", USER)
    assert await user.codes() == []
    assert vscode.registered == [lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES]
    (folder / "inc.jeo").write_text(LOSSY)
    change = {"uri": (folder / "inc.jeo").as_uri(), "type": 2}
    vscode.notify(lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES, {"changes": [change]})
    assert (await user.ask("explain", "two"))["label"] == "✗ not invertible"


async def test_links_and_spellings_of_a_file_are_one_module_even_before_it_is_saved(vscode, tmp_path):
    (tmp_path / "link.jeo").symlink_to("a b.jeo")
    text = 'import "a b.jeo".\nimport "link.jeo".\nflip [on] = [off].\nflip [off] = [on].\n'
    user = open_at(vscode, tmp_path / "user.jeo", text)
    await becomes(user, "unknown-module", "unknown-module")
    state = vscode.open("data state = [on] [off].\n", f"{tmp_path.as_uri()}/./%61%20b.jeo")
    await becomes(user)
    state.append("slip")
    await becomes(user, "broken-import", "broken-import")


async def test_a_cycle_is_shown_in_both_files_until_one_breaks_it(vscode, tmp_path):
    first = open_at(vscode, tmp_path / "a.jeo", 'import "b.jeo".\n')
    second = open_at(vscode, tmp_path / "b.jeo", 'import "a.jeo".\n')
    await becomes(first, "import-cycle")
    await becomes(second, "import-cycle")
    second.replace('"a.jeo"', "nat")
    await becomes(first)


async def test_a_keystroke_reads_no_file_and_a_module_that_nobody_imports_is_let_go(start, folder):
    os.utime(folder / "inc.jeo", (0, 0))  # A file that has only just been written is not trusted to be final.
    editor = await start(command=PROBED_SERVER)
    user = open_at(editor, folder / "user.jeo", USER)
    await user.judged()
    for _ in range(3):
        user.append("\n")
        await user.request("foldingRange")
    assert await editor.request("test/reads", {}) == 1
    assert await editor.request("test/snapshots", {"path": str(folder.resolve() / "inc.jeo")}) == 1
    user.replace(USER, "same x = x.\n")

    async def is_let_go():
        return await editor.request("test/snapshots", {"path": str(folder.resolve() / "inc.jeo")}) == 0

    await eventually(is_let_go)


async def test_a_failure_and_steps_in_another_file_lead_there(vscode, folder):
    (folder / "inc.jeo").write_text("-- 😀\ninc 0 = 1.\n")
    user = open_at(vscode, folder / "user.jeo", USER)
    result = await user.ask("run", "two", value="0", trace=True)
    inc = open_at(vscode, folder / "inc.jeo")
    assert (result["outcome"], result["range"], result["location"]["uri"]) == ("no-answer", None, inc.uri)
    (outer,) = result["steps"]
    assert (user.under(outer["range"]), outer["location"]) == ("two n = inc (inc n).", None)
    assert inc.under(outer["steps"][0]["location"]["range"]) == "inc 0 = 1."


@pytest.mark.parametrize(
    ("main", "type_", "term", "output"),
    [
        ("(map inc)", "list nat", "map inc [1, 2]", "2 : 3 : []"),
        ("(invert (map inc))", "list nat", "(invert (map inc)) [1, 2]", "0 : 1 : []"),
        ("inc", "nat", "inc 1", "2"),
    ],
)
async def test_main_may_name_a_use_or_an_import(vscode, folder, main, type_, term, output):
    user = open_at(vscode, folder / "user.jeo", f'import list (map).\nimport "inc.jeo".\nmain {main}.\n')
    assert [*await user.lenses("main")] == ["✓ invertible", "▶ Run", "◀ Run backwards", "Show inverse"]
    listed = await vscode.request("jeopardy/functions", {"uri": user.uri})
    assert listed["functions"] == [{"name": "main", "type": f"{type_} -> {type_}", "verdict": "✓ invertible"}]
    prepared = await user.ask("prepareRun", "main", backward=False)
    assert prepared["type"] == type_
    assert await values(user, "main", prepared["value"])
    assert await values(user, "main", "1" if main == "inc" else "[1, 2]") == [output]
    await user.command("keepResult", "main")
    assert f"-- >>> {term}\n-- {output}\nmain" in user.text
    await user.command("addExample", "main", backward=True)
    await user.command("insertInverse", "main")
    assert (vscode.shown, user.text.count(">>>")) == ([], 2)
    assert {*await user.codes()} <= {"missing-case"}
    assert "inc-inverse" in user.text


async def test_a_counterexample_of_a_use_is_kept(vscode):
    file = vscode.open("import list (map).\nnone 0 = 0.\nnone [suc _] = 0.\nmain (map none).\n", "untitled:1")
    await file.command("keepCounterexample", "main")
    assert file.text.count("-- >>> map none ") == 2


async def test_a_function_with_parameters_is_explained_and_inverted_but_not_run(vscode):
    file = vscode.open("both f (x, y) = (f x, f y).\n")
    assert [*await file.lenses("both")] == [
        "✓ invertible if f is",
        "('a -> 'b) -> ('a, 'a) -> ('b, 'b)",
        "Show inverse",
    ]
    assert "(invert f)" in (await file.ask("inverse", "both"))["text"]
    with pytest.raises(JsonRpcException, match="runs only when it is given functions"):
        await file.ask("prepareRun", "both", backward=False)
    assert (await file.ask("run", "both", value="(1, 2)"))["outcome"] == "error"


async def test_a_text_keeps_its_spaces_in_an_untitled_file_that_imports_the_library(vscode):
    file = vscode.open("import list (reverse).\n\nback xs = reverse xs.\n", "untitled:1")
    assert await file.ask("checkValue", "back", value='"a  -- b"') == {"message": None}
    assert await values(file, "back", '"a  -- b"') == ['"b --  a"']
    assert '● Result: back "a \xa0-- b" = "b -- \xa0a"' in await file.result_lenses("back")
    await file.command("runOtherWay", "back")
    await file.command("keepResult", "back")
    assert '-- >>> (invert back) "b --  a"\n-- "a  -- b"\n' in file.text


async def test_the_extension_reads_the_library_and_runs_it_but_cannot_write_to_it(vscode):
    text = (await vscode.request("jeopardy/libraryText", {"uri": LIST}))["text"]
    file = vscode.open(text, LIST)
    assert await file.codes() == []
    assert await values(file, "reverse", '"ab"') == ['"ba"']
    titles = {it["command"]["title"] for it in await file.request("codeLens")}
    assert {"▶ Run", "Show steps"} <= titles
    assert not titles & {"Refresh", "Keep as example"}
    assert [it["title"] for it in (await file.ask("explain", "reverse"))["actions"]] == ["Show inverse"]
    head = file.position(text.index("\nreverse") + 1)
    assert await file.request("hover", position=head)
    assert (
        await file.request("codeAction", range={"start": head, "end": head}, context={"diagnostics": []})
        is None
    )
    await file.command("insertInverse", "reverse")
    assert (vscode.edits, ["read-only" in it for it in vscode.shown]) == ([], [True])
    with pytest.raises(JsonRpcException, match="not a file of the library"):
        await vscode.request("jeopardy/libraryText", {"uri": "jeopardy-library:/missing.jeo"})


async def test_in_other_editors_the_library_has_only_verdict_lenses(start):
    editor = await start("neovim")
    for path in (library.PRELUDE_PATH, library.path_of("text")):
        file = editor.open(library.source(path), f"file://{path}")
        assert await file.codes() == []
        assert await file.request("formatting", options={"tabSize": 2, "insertSpaces": True}) is None
    assert {it["command"]["command"] for it in await file.request("codeLens")} == {"jeopardy.server.explain"}


def random_module(choose, name):
    others = choose.sample([it for it in "abcd" if it > name or choose.random() < 0.1], k=name < "d")
    body = choose.choice(["n", "0", "[suc n]", "slip", *[f"{it} n" for it in others] * 4])
    return "".join(f'import "{it}.jeo".\n' for it in others) + f"{name} n = {body}.\n"


async def test_after_any_edits_closes_and_writes_each_file_says_what_a_fresh_analysis_does(vscode, tmp_path):
    choose, folder = random.Random(0), tmp_path.resolve()

    def read(path):
        file = vscode.files.get(f"file://{path}")
        return File(path, file.text) if file else read_import(path)

    for step in range(1, 201):
        name, chance = choose.choice("abcd"), choose.random()
        path, text = folder / f"{name}.jeo", random_module(choose, name)
        file = vscode.files.get(path.as_uri())
        if chance < 0.3:
            path.write_text(text) if chance < 0.25 else path.unlink(missing_ok=True)
            vscode.notify(lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES, {"changes": []})
        elif file is None:
            vscode.publications[:] = [it for it in vscode.publications if it["uri"] != path.as_uri()]
            await open_at(vscode, path, text).judged()
        else:
            file.close() if chance < 0.5 else file.replace(file.text, text)
        for uri, file in vscode.files.items() if step % 10 == 0 else ():
            snapshot = Analyser(path=uri.removeprefix("file://"), modules=Modules(read)).update(file.text)
            expected = (*snapshot.diagnostics, *Judge().report(snapshot).diagnostics)
            await file.judged()
            await becomes(file, *sorted(it.code for it in expected))


TREE = {
    "main.jeo": 'import "./lib/a.jeo" (a).\n-- import "lib/a.jeo".\nimport "lib/gone.jeo".\nimport nat.\n',
    "top.jeo": "top x = x.\n",
    "linked.jeo": 'import "link/a.jeo".\n',
    "lib/a.jeo": 'import "b.jeo".\nimport "../top.jeo".\na x = x.\n',
    "lib/b.jeo": "b x = x.\n",
}


@pytest.mark.parametrize(
    ("moves", "expected"),
    [
        ({"top.jeo": 'é "x".jeo'}, {"lib/a.jeo": ['"../é \\"x\\".jeo"']}),
        (
            {"lib/a.jeo": "a.jeo"},
            {"main.jeo": ['"./a.jeo"'], "linked.jeo": ['"a.jeo"'], "lib/a.jeo": ['"lib/b.jeo"', '"top.jeo"']},
        ),
        (
            {"lib": "src/lib"},
            {
                "main.jeo": ['"./src/lib/a.jeo"'],
                "linked.jeo": ['"src/lib/a.jeo"'],
                "lib/a.jeo": ['"../../top.jeo"'],
            },
        ),
        ({"link": "alias"}, {"linked.jeo": ['"alias/a.jeo"']}),
        (
            {"top.jeo": "lib/top.jeo", "main.jeo": "lib/main.jeo"},
            {"main.jeo": ['"./a.jeo"'], "lib/a.jeo": ['"top.jeo"']},
        ),
        ({"linked.jeo": "other.jeo"}, {}),
    ],
)
async def test_a_move_updates_the_imports_of_and_in_what_moves(start, tmp_path, moves, expected):
    real, root = tmp_path / "real", tmp_path / "workspace"
    (real / "lib").mkdir(parents=True)
    root.symlink_to(real)
    (real / "link").symlink_to("lib")
    for name, text in TREE.items():
        (real / name).write_text(text)
    editor = await start(folders=[root])
    assert editor.server_capabilities["workspace"]["fileOperations"]["willRename"]["filters"]
    main = open_at(editor, root / "main.jeo", "-- Unsaved.\n" + TREE["main.jeo"])
    files = [{"oldUri": (root / old).as_uri(), "newUri": (root / new).as_uri()} for old, new in moves.items()]
    edit = await editor.request(lsp.WORKSPACE_WILL_RENAME_FILES, {"files": files})
    changes = {it["textDocument"]["uri"]: it["edits"] for it in (edit or {}).get("documentChanges", ())}
    assert {uri: [it["newText"] for it in own] for uri, own in changes.items()} == {
        (root / name).as_uri(): texts for name, texts in expected.items()
    }
    assert all(main.under(it["range"]) == '"./lib/a.jeo"' for it in changes.get(main.uri, ()))
