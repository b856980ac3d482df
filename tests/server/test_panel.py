"""What the panel is given to show."""

import asyncio

import pytest
from pygls.exceptions import JsonRpcRequestCancelled

from tests.server.editor import eventually
from tests.server.programs import COUNTING, LOSSY, SPIN, TWICE

MIRROR = """\
data tree = [leaf] [node tree nat tree].
mirror [leaf]       = [leaf].
mirror [node l x r] = [node (mirror r) x (mirror l)].
"""


async def panel(file, function=None, at=None, wait=True):
    place = {"position": file.at(at)} if at else {}
    return await file.ask("panel", function, wait=wait, **place)


def marked(picture):
    return "".join(f"«{it['text']}»" if it["differs"] else it["text"] for it in picture["pieces"])


def actions(part):
    return {it["title"]: it for it in part["actions"]}


@pytest.mark.parametrize(
    ("at", "last", "expected"),
    [
        ("(twice n)", "tally", "twice"),
        ("Doubles", "tally", "twice"),
        ("\ntotal ([suc", None, "total"),
        ("main", None, "main"),
        ("\ntally (m", "twice", "twice"),
        ("\ntally (m", None, "tally"),
        ("\ntally (m", "gone", "tally"),
        (None, "total", "total"),
    ],
)
async def test_it_follows_the_cursor_and_stays_between_functions(vscode, at, last, expected):
    file = vscode.open(COUNTING)
    assert (await panel(file, last, at))["target"] == file.target(expected)


async def test_a_file_without_functions_has_nothing_to_show(vscode):
    assert await panel(vscode.open("data bit = [o] [i].\none = 1.\n"), at="one") is None


async def test_a_proved_function_has_its_type_reasons_and_boxes(vscode):
    file = vscode.open("wrap 0 = [].\nwrap [suc n] = n : [].\n")
    shown = await panel(file, "wrap")
    assert (shown["name"], shown["type"], shown["link"]["label"]) == ("wrap", "nat -> list nat", "line 1")
    assert shown["boxes"] == {"input": "nat", "output": "list nat", "given": None}
    assert (shown["verdict"]["label"], shown["verdict"]["tone"]) == ("✓ invertible", "good")
    assert list(actions(shown["verdict"])) == ["Show inverse"]
    explained = (await file.ask("explain", "wrap"))["explanation"]
    assert [it["text"] for it in shown["verdict"]["reasons"]] == explained


async def test_reasons_link_to_their_lines_after_an_edit_above(vscode):
    file = vscode.open(COUNTING)
    await file.judged()
    file.edit(0, 0, "\n\n")
    links = [
        it["link"] for it in (await panel(file, "tally", wait=False))["verdict"]["reasons"] if it["link"]
    ]
    assert "total (m, n)" in [file.under(it["location"]["range"]) for it in links]
    assert "line 10" in [it["label"] for it in links]


async def test_a_reason_links_into_the_library_while_another_function_is_edited(vscode):
    file = vscode.open("import list.\nglue (xs, ys) = append (xs, ys).\nflat xss = concat xss.\n")
    before = (await panel(file, "flat"))["verdict"]
    assert any("of list.jeo" in it["link"]["label"] for it in before["reasons"] if it["link"])
    file.replace("(xs, ys).", "(ys, xs).")
    assert (await panel(file, "flat", wait=False))["verdict"] == before


async def test_a_counterexample_is_two_runs_marked_where_they_differ(vscode):
    file = vscode.open(LOSSY + "main (invert previous).")
    runs = (await panel(file, "previous"))["verdict"]["counterexample"]
    assert sorted(map(marked, runs["inputs"])) == ["«0»", "«1»"]
    assert list(map(marked, runs["outputs"])) == ["0", "0"]
    inverted = await panel(file, "main")
    assert inverted["name"] == "main (invert previous)"
    assert inverted["verdict"]["counterexample"] == {
        "caption": "One input has two outputs:",
        "inputs": runs["outputs"],
        "outputs": runs["inputs"],
        "debug": runs["debug"],
    }


async def test_broken_code_shows_its_error_and_cannot_be_run(vscode):
    file = vscode.open("f x = twise x.\ng x = f x.\n" + TWICE)
    own, caller = await panel(file, "f"), await panel(file, "g")
    assert own["boxes"] is caller["boxes"] is None
    assert own["verdict"]["tone"] == caller["verdict"]["tone"] == "bad"
    (reason,) = own["verdict"]["reasons"]
    assert file.under(reason["link"]["location"]["range"]) == "twise"


@pytest.mark.parametrize(
    ("text", "row", "linked"),
    [
        ("f x = nope x.\ng x = f x.", "g", ["f x", "nope"]),
        ("f x = nope x.\nmain f.", "main", ["nope"]),
        ("data t = [a nope].\nf [a x] = x.", "f", ["nope"]),
        ("import nope.\nf x = g x.", "f", ["nope"]),
        ("import nope.\nmain g.", "main", ["nope"]),
    ],
)
async def test_an_error_that_is_elsewhere_is_linked_and_no_type_is_guessed(vscode, text, row, linked):
    file = vscode.open(text)
    shown = await panel(file, row)
    assert [file.under(it["link"]["location"]["range"]) for it in shown["verdict"]["reasons"]] == linked
    assert shown["type"] is None


async def test_an_error_in_an_imported_function_is_linked(vscode, tmp_path):
    (tmp_path / "lib.jeo").write_text("\nf x = nope x.")
    file = vscode.open('import "lib.jeo".\ng x = f x.', (tmp_path / "a.jeo").as_uri())
    reasons = (await panel(file, "g"))["verdict"]["reasons"]
    assert [it["link"]["label"] for it in reasons] == ["line 2", "line 2 of lib.jeo"]


async def test_a_second_definition_is_not_passed_over_in_silence(vscode):
    file = vscode.open("f x = x.\ng x = x.\nf y = (y, y).")
    first, *_ = (await panel(file, at="(y, y)"))["verdict"]["reasons"]
    assert first["link"]["label"] == "line 3"


@pytest.mark.parametrize("main", ["main", "main twice", "main (map twice)", "main (invert (map twice))"])
async def test_main_is_named_as_it_is_written(vscode, main):
    assert (await panel(vscode.open(f"import list.\n{TWICE}{main}."), "main"))["name"] == main


@pytest.mark.parametrize("text", ["f x = (x, todo).", "g x = nope x.\nf x = g x."])
async def test_a_refused_run_holds_no_line_number_for_an_edit_to_outdate(vscode, text):
    file = vscode.open(text)
    assert "line 1" in (await file.ask("run", "f", value="1"))["message"]
    said = [(await panel(file, "f"))["lastRun"]["message"], *await file.result_lenses("f")]
    assert said[0] and not [it for it in said if "line" in it]


async def test_a_function_with_parameters_says_how_to_run_it(vscode):
    shown = await panel(vscode.open("again f x = f (f x)."), "again")
    assert shown["boxes"] is None
    assert "given functions" in shown["note"]


async def test_the_last_result_is_whole_and_a_tree(vscode):
    file = vscode.open(MIRROR)
    await file.ask("run", "mirror", value="[node [node [leaf] 1 [leaf]] 2 [leaf]]")
    last = (await panel(file, "mirror"))["lastRun"]
    (value,) = last["values"]
    assert marked(value) == "[node [leaf] 2 [node [leaf] 1 [leaf]]]"
    assert [it["label"] for it in value["tree"]["children"]] == ["leaf", "2", "node"]
    assert [it["label"] for it in last["term"]["tree"]["children"]] == ["node", "2", "leaf"]
    assert file.target("mirror") in vscode.run_changes


async def test_a_failure_links_to_its_place_in_another_file(vscode, tmp_path):
    (tmp_path / "lib.jeo").write_text("\nless [suc n] = n.\n")
    file = vscode.open('import "lib.jeo".\nf n = less n.\n', (tmp_path / "user.jeo").as_uri())
    await file.ask("run", "f", value="0")
    last = (await panel(file, "f"))["lastRun"]
    assert (last["label"], last["tone"], last["link"]["label"]) == ("No answer", "bad", "line 2 of lib.jeo")
    assert last["link"]["location"]["uri"] == (tmp_path / "lib.jeo").as_uri()
    assert "line" not in last["message"]


async def test_an_edit_outdates_the_result_which_can_be_run_again(vscode):
    file = vscode.open(TWICE)
    await file.ask("run", "twice", value="2")
    file.replace("= 0", "= 1")
    last = (await panel(file, "twice"))["lastRun"]
    assert (last["outdated"], list(actions(last))) == (True, ["Run again"])
    await file.follow(actions(last)["Run again"])
    last = (await panel(file, "twice"))["lastRun"]
    assert (last["outdated"], marked(last["values"][0])) == (False, "5")


async def test_a_slow_run_can_be_cancelled(vscode):
    vscode.configure({"run": {"timeLimit": 3600}})
    file = vscode.open(SPIN)
    run = asyncio.create_task(file.ask("run", "spin", value="0"))
    await eventually(lambda: vscode.run_changes)
    await file.follow((await panel(file, "spin"))["cancel"])
    with pytest.raises(JsonRpcRequestCancelled):
        await run
    assert (await panel(file, "spin"))["cancel"] is None


async def test_a_backward_run_is_given_what_its_verdict_asks_for(vscode):
    file = vscode.open(COUNTING)
    assert (await panel(file, "total"))["boxes"]["given"]
    assert (await file.ask("prepareRun", "total", backward=True))["givenType"] == "nat"
    assert "given" in (await file.ask("checkValue", "total", backward=True, value="5", given="(1"))["message"]

    both = (await file.ask("run", "total", backward=True, value="4"))["values"]
    assert len(both) == 2
    assert (await file.ask("run", "total", backward=True, value="4", given="2"))["values"] == ["(2, 2)"]
    assert (await file.ask("run", "total", trace=True))["values"] == ["(2, 2)"]
    await file.follow(actions((await panel(file, "total"))["lastRun"])["Keep as example"])
    assert "-- >>> total (2, 2)\n-- 4\n" in file.text

    assert (await file.ask("run", "total", backward=True, value="4", given="9"))["outcome"] == "no-answer"
    assert "Keep as example" not in actions((await panel(file, "total"))["lastRun"])
    assert [it for it in await file.result_lenses("total") if "Keep" in it] == []
