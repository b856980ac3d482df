"""Runs from a lens, and the worker processes in which they happen."""

import asyncio
import os
import signal

import pytest
from pygls.exceptions import JsonRpcException, JsonRpcRequestCancelled

from tests.server.editor import eventually
from tests.server.processes import all_end, children
from tests.server.programs import COUNTING, HOARD, LOSSY, SPIN, TWICE


async def spinning(editor):
    """A file in which a run never ends, and the pending request, whose id is `spin`."""
    editor.configure({"run": {"timeLimit": 3600}})
    file = editor.open(SPIN + TWICE)
    await file.ask("run", "twice", value="1")
    params = {**file.target("spin"), "value": "0"}
    run = asyncio.create_task(editor.request("jeopardy/run", params, "spin"))

    async def is_running():
        return "Running… Cancel" in await file.result_lenses("spin")

    await eventually(is_running)
    return file, run


async def test_the_suggested_value_works_and_is_then_the_last_one(vscode):
    file = vscode.open(COUNTING)
    for backward in (False, True):
        prepared = await file.ask("prepareRun", "twice", backward=backward)
        assert prepared["type"] == "nat"
        result = await file.ask("run", "twice", backward=backward, value=prepared["value"])
        assert result["outcome"] == "value"
    await file.ask("run", "twice", value="21")
    assert (await file.ask("prepareRun", "twice"))["value"] == "21"


async def test_a_last_value_that_no_longer_fits_is_not_suggested(vscode):
    file = vscode.open("same x = x.")
    await file.ask("run", "same", value="21")
    file.replace("x = x", "(x, y) = (x, y)")
    assert (await file.ask("prepareRun", "same"))["value"].startswith("(")


async def test_a_value_is_checked_against_the_direction(vscode):
    file = vscode.open("wrap n = [suc n] : [].")

    async def problem(value, backward=False):
        return (await file.ask("checkValue", "wrap", value=value, backward=backward))["message"]

    assert await problem("3") is await problem("3 : []", backward=True) is None
    assert "list nat" in await problem("3", backward=True)
    assert "`)`" in await problem("(3")
    assert await problem("")


async def test_main_runs_what_it_names(vscode):
    file = vscode.open(f"{TWICE}main (invert twice).")
    forwards = await file.ask("run", "main", value="8")
    assert (forwards["term"], forwards["values"]) == ("(invert twice) 8", ["4"])
    assert (await file.ask("run", "main", value="8", backward=True))["values"] == ["16"]


async def test_each_outcome_shows_as_a_lens(vscode):
    vscode.configure({"run": {"timeLimit": 2}})
    file = vscode.open(TWICE + LOSSY + SPIN)
    for function, backward, value, title in [
        ("twice", False, "4", "● Result: twice 4 = 8"),
        ("twice", True, "5", "⊘ No answer: (invert twice) 5 — "),
        ("previous", True, "0", "⊘ Ambiguous: (invert previous) 0 = "),
        ("twice", False, "[]", "⊘ Error: twice [] — "),
        ("spin", False, "0", "⊘ Limit: spin 0 — "),
    ]:
        await file.ask("run", function, backward=backward, value=value)
        assert any(it.startswith(title) for it in await file.result_lenses(function))


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (TWICE + "\nsame x = x.", 2),
        (TWICE + "-- Does nothing.\nsame x = x.", 2),
        (TWICE + "same x = x.", 0),
        (TWICE + "-- >>> twice 1\n", 0),
        (TWICE.rstrip(), 0),
        (TWICE.replace("\n", "\n" * 30), 0),
    ],
)
async def test_a_result_is_below_its_function_if_that_is_near_and_free(vscode, text, line):
    file = vscode.open(text)
    await file.ask("run", "twice", value="4")
    [lens] = [
        it for it in await file.request("codeLens") if it["command"]["title"] == "● Result: twice 4 = 8"
    ]
    assert lens["range"]["start"]["line"] == line


async def test_a_result_is_run_the_other_way_kept_and_dismissed(vscode):
    file = vscode.open(COUNTING)
    await file.judged()
    vscode.refreshes.clear()
    await file.ask("run", "tally", value="(3,\n 4) -- seven")
    assert "codeLens" in vscode.refreshes
    await file.follow((await file.result_lenses("tally"))["⇄ Other way"])
    assert "● Result: (invert tally) (3, 7) = (3, 4)" in await file.result_lenses("tally")
    await file.follow((await file.result_lenses("tally"))["Keep"])
    assert "\n-- >>> (invert tally) (3, 7)\n-- (3, 4)\ntally (m" in file.text
    await file.follow((await file.result_lenses("tally"))["✕"])
    assert await file.ask("result", "tally") is None


async def test_a_result_lasts_until_something_that_it_ran_is_edited(vscode):
    file = vscode.open(COUNTING)
    await file.ask("run", "tally", value="(3, 4)")
    file.replace("= 0.", "= 1.")
    assert "● Result: tally (3, 4) = (3, 7)" in await file.result_lenses("tally")
    file.replace("= n.", "= [suc n].")
    assert "✕" not in await file.result_lenses("tally")
    before = file.text
    await file.command("keepResult", "tally")
    assert (file.text, vscode.shown) == (before, ["‘tally’ has not been run since it was last edited."])
    assert (await file.ask("run", "tally", value="(3, 4)"))["values"] == ["(3, 8)"]


async def test_steps_point_at_their_branches(editor):
    file = editor.open("-- 😀\n" + TWICE)
    assert (await file.ask("run", "twice", value="1"))["steps"] == []
    [outer] = (await file.ask("run", "twice", trace=True))["steps"]
    [inner] = outer["steps"]
    assert [(it["argument"], it["result"]) for it in (outer, inner)] == [("1", "2"), ("0", "0")]
    assert [it["range"]["start"]["line"] for it in (outer, inner)] == [2, 1]


async def test_the_last_run_is_one_that_has_not_ended_yet(vscode):
    vscode.configure({"run": {"timeLimit": 1}})
    file = vscode.open(SPIN + "risk 0 = 0.\nrisk [suc n] = spin n.\n")
    await file.ask("run", "risk", value="0")
    endless = asyncio.create_task(file.ask("run", "risk", value="1"))
    repeated = asyncio.create_task(file.ask("run", "risk", trace=True))
    await asyncio.gather(endless, repeated, return_exceptions=True)
    assert (repeated.result()["value"], repeated.result()["outcome"]) == ("1", "limit")


async def test_large_values_and_deep_traces_cross_to_the_editor(vscode):
    file = vscode.open(TWICE + "same x = x.")
    long = "1 : " * 200_000 + "[]"
    assert (await file.ask("run", "same", value=long))["values"] == [long]
    assert max(map(len, await file.result_lenses("same"))) < 120
    traced = await file.ask("run", "twice", value="100000", trace=True)
    assert traced["values"] == ["200000"]
    assert "cut short" in str(traced["steps"])


async def test_an_endless_run_holds_up_nothing_and_ends_when_cancelled(vscode):
    file, run = await spinning(vscode)
    workers = children(vscode.process.pid)
    file.append("slip n = m.")
    assert "unbound-variable" in await file.codes()
    assert (await file.ask("run", "twice", value="2"))["values"] == ["4"]
    vscode.notify("$/cancelRequest", {"id": "spin"})
    with pytest.raises(JsonRpcRequestCancelled):
        await run
    await all_end(workers)
    assert "Running… Cancel" not in await file.result_lenses("spin")
    assert (await file.ask("run", "twice", value="3"))["values"] == ["6"]


@pytest.mark.parametrize("how", ["its lens", "closing", "another run"])
async def test_an_endless_run_is_ended_by(vscode, how):
    file, run = await spinning(vscode)
    workers = children(vscode.process.pid)
    if how == "its lens":
        await file.follow((await file.result_lenses("spin"))["Running… Cancel"])
    elif how == "closing":
        file.close()
    else:
        file.replace("spin [suc n]", "n")
        assert (await file.ask("run", "spin", value="1"))["values"] == ["1"]
    with pytest.raises(JsonRpcRequestCancelled):
        await run
    await all_end(workers)


async def test_a_killed_worker_is_reported_and_replaced(vscode):
    file, run = await spinning(vscode)
    [worker] = children(vscode.process.pid)
    os.kill(worker, signal.SIGKILL)
    assert "killed by signal 9" in (await run)["message"]
    assert vscode.logged == ["The worker was killed by signal 9, and is replaced."]
    vscode.log_messages.clear()
    assert (await file.ask("run", "twice", value="2"))["values"] == ["4"]


async def test_a_worker_that_died_while_idle_costs_no_run(vscode):
    file = vscode.open(TWICE)
    await file.ask("run", "twice", value="1")
    [worker] = children(vscode.process.pid)
    os.kill(worker, signal.SIGKILL)
    await all_end([worker])
    assert (await file.ask("run", "twice", value="2"))["values"] == ["4"]
    assert "is replaced" in vscode.log_messages.pop().message


async def test_a_worker_that_hangs_is_ended_at_the_time_limit(vscode):
    vscode.configure({"run": {"timeLimit": 0.1}})
    file = vscode.open("-- >>> twice 1\n-- 99\n" + TWICE)
    # Background jobs come first, or one of them would meet the hung worker instead of the run.
    await file.diagnostics("stale-example")
    await file.ask("run", "twice", value="1")
    [worker] = children(vscode.process.pid)
    os.kill(worker, signal.SIGSTOP)
    assert (await file.ask("run", "twice", value="2"))["outcome"] == "limit"
    await all_end([worker])


async def test_running_out_of_memory_is_a_limit(start):
    file = (await start(settings={"run": {"memoryLimit": 64, "timeLimit": 3600}})).open(HOARD + TWICE)
    result = await file.ask("run", "hoard", value="[]")
    assert result["outcome"] == "limit"
    assert "memory" in result["message"]
    assert (await file.ask("run", "twice", value="2"))["values"] == ["4"]


async def test_there_is_nothing_to_repeat_before_the_first_run(vscode):
    with pytest.raises(JsonRpcException, match="has not been run"):
        await vscode.open(TWICE).ask("run", "twice", trace=True)
