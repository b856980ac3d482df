"""Opening the tree of a run's calls a part at a time."""

import asyncio

import pytest
from pygls.exceptions import JsonRpcException

from tests.server.editor import eventually
from tests.server.programs import SPIN, TWICE

THROUGH_INC = 'import "inc.jeo".\n\ndown 0 = inc 0.\ndown [suc n] = 0 : down n.\n'
INC = "inc n = [suc n] : [].\n"


async def traced(file, function, value, **params):
    (first,) = (await file.ask("run", function, value=value, trace=True, **params))["steps"]
    return first


async def inside(editor, step):
    return await editor.request("jeopardy/steps", {"more": step["more"]})


async def way_down(editor, step):
    """Each first inner call in turn, fetched where it is left out."""
    way = [step]
    while inner := (await inside(editor, step))["steps"] if "more" in step else step["steps"]:
        way.append(step := inner[0])
    return way


def first_with_more(step):
    while "more" not in step:
        step = step["steps"][0]
    return step


async def test_every_call_of_a_long_run_can_be_reached(editor):
    way = await way_down(editor, await traced(editor.open(TWICE), "twice", "400"))
    assert [(it["argument"], it["result"]) for it in way] == [
        (f"{n}", f"{2 * n}") for n in range(400, -1, -1)
    ]


async def test_the_middle_of_a_long_way_to_a_failure_can_be_reached(vscode):
    way = await way_down(vscode, await traced(vscode.open(TWICE), "twice", "101", backward=True))
    assert [it["argument"] for it in way] == [str(n) for n in range(101, 0, -2)]
    assert all(it["focus"] and it["backward"] and it["result"] is None for it in way)


async def test_a_library_call_opens_on_demand(vscode):
    file = vscode.open("import list (length).\nsize xs = length xs.\n")
    (call,) = (await traced(file, "size", "[7, 8]"))["steps"]
    assert call["steps"] == []
    way = await way_down(vscode, call)
    assert [it["result"] for it in way] == ["2", "1", "0"]
    assert {it["location"]["uri"] for it in way} == {"jeopardy-library:/list.jeo"}


async def test_steps_are_of_their_own_run_and_text_whatever_comes_after(vscode):
    file = vscode.open(TWICE)
    cut = first_with_more(await traced(file, "twice", "100"))
    before = await inside(vscode, cut)
    file.replace("twice 0       = 0.", "\n\ntwice 0 = 1.")
    await traced(file, "twice", "3")
    assert await inside(vscode, cut) == before
    assert (await file.ask("result", "twice"))["values"] == ["7"]
    assert (await file.ask("run", "twice", value="4"))["values"] == ["9"]
    file.close()
    assert await inside(vscode, cut) == before


async def test_an_import_that_has_changed_comes_with_its_old_text(vscode, tmp_path):
    inc = vscode.open(INC, (tmp_path / "inc.jeo").as_uri())
    file = vscode.open(THROUGH_INC, (tmp_path / "user.jeo").as_uri())
    way = await way_down(vscode, await traced(file, "down", "60"))
    cut = [it for it in way if "more" in it][-1]
    assert (await inside(vscode, cut))["texts"] == {}
    inc.replace("inc n = [suc n]", "\ninc n = n")
    assert (await inside(vscode, cut))["texts"] == {inc.uri: INC}
    assert (await way_down(vscode, cut))[-1] == way[-1]


async def test_fetching_steps_leaves_a_run_in_progress_alone(vscode):
    vscode.configure({"run": {"timeLimit": 3600}})
    file = vscode.open(TWICE + SPIN + "risk (0, n) = twice n.\nrisk ([suc m], n) = spin n.\n")
    cut = first_with_more(await traced(file, "risk", "(0, 100)"))
    endless = asyncio.create_task(file.ask("run", "risk", value="(1, 0)"))

    async def is_running():
        return "Running… Cancel" in await file.result_lenses("risk")

    await eventually(is_running)
    assert (await inside(vscode, cut))["steps"]
    assert await is_running()
    await file.command("dismissResult", "risk")
    await asyncio.gather(endless, return_exceptions=True)


async def test_a_forgotten_run_and_a_wrong_address_are_refused(vscode):
    file = vscode.open(TWICE)
    cut = first_with_more(await traced(file, "twice", "100"))
    with pytest.raises(JsonRpcException) as refusal:
        await inside(vscode, {"more": cut["more"] + "?"})
    assert "Internal" not in refusal.value.message
    for _ in range(4):
        await traced(file, "twice", "1")
    for step in (cut, {"more": ""}):
        with pytest.raises(JsonRpcException, match="no longer has this run"):
            await inside(vscode, step)
