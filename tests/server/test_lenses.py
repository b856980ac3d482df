"""The rows of lenses, and the verdicts and inverses behind them."""

import pytest
from pygls.exceptions import JsonRpcException

from tests.server.editor import eventually
from tests.server.programs import COUNTING, LOSSY, SPIN, TWICE

RUNS = ["▶ Run", "◀ Run backwards"]


async def test_each_function_and_main_has_a_row_led_by_its_verdict(vscode):
    file = vscode.open(COUNTING + LOSSY + "forget _ = 0.\n")
    assert list(await file.lenses("twice 0")) == ["✓ invertible", "nat -> nat", *RUNS, "Show inverse"]
    assert list(await file.lenses("main")) == ["✓ invertible", *RUNS, "Show inverse"]
    assert list(await file.lenses("total (0")) == [
        "✗ not invertible (invertible given m in (m, n))",
        "(nat, nat) -> nat",
        "▶ Run",
        "◀ Backwards",
    ]
    assert list(await file.lenses("forget")) == ["✗ not invertible", "'a -> nat", *RUNS]
    assert await file.lenses("twice [suc") == {}


async def test_without_the_extension_every_lens_is_a_command_of_the_server(editor):
    lenses = await editor.open(COUNTING + "-- >>> twice 1\n").request("codeLens")
    commands = {it["command"]["command"] for it in lenses}
    assert len(commands) >= 3
    assert commands <= set(editor.server_capabilities["executeCommandProvider"]["commands"])


async def test_an_editor_that_cannot_refresh_gets_verdicts_in_its_first_answer(start):
    file = (await start("emacs")).open(TWICE)
    assert (await file.request("codeLens"))[0]["command"]["title"] == "✓ invertible"
    assert file.editor.refreshes == []


async def test_a_broken_function_costs_the_others_nothing(vscode):
    file = vscode.open("slip (n = \n" + TWICE)
    assert "✓ invertible" in await file.lenses("twice 0")
    with pytest.raises(JsonRpcException, match="until its error is fixed"):
        await file.ask("prepareRun", "slip")


async def test_listing_lenses_runs_nothing(vscode):
    vscode.configure({"run": {"timeLimit": 3600}})
    file = vscode.open(f"{SPIN}-- >>> spin 0\n\n-- >>> spin 1\n-- limit\n")
    assert list(await file.lenses("spin 0")) == ["Evaluate", "Debug"]
    assert list(await file.lenses("spin 1")) == ["Refresh", "Debug"]


async def test_a_large_file_has_its_lenses_resolved_on_demand(vscode):
    file = vscode.open("".join(f"same{n} x = x.\n" for n in range(400)))
    assert list(await file.lenses("same399")) == ["✓ invertible", "'a -> 'a", *RUNS, "Show inverse"]
    last = (await file.request("codeLens"))[-1]
    assert "command" not in last
    file.replace("same399 x = x.", "")
    with pytest.raises(JsonRpcException, match="gone"):
        await vscode.request("codeLens/resolve", last)


async def test_the_functions_are_listed_for_the_palette(vscode):
    file = vscode.open(f"wrap n = n : [].\n{TWICE}\nmain (invert wrap).")
    await file.judged()
    listed = await vscode.request("jeopardy/functions", {"uri": file.uri, "position": file.at("[suc n]")})
    assert [(it["name"], it["type"]) for it in listed["functions"]] == [
        ("main", "list 'a -> 'a"),
        ("wrap", "'a -> list 'a"),
        ("twice", "nat -> nat"),
    ]
    assert listed["current"] == "twice"


async def test_a_counterexample_is_explained_and_kept_as_two_examples(vscode):
    file = vscode.open(LOSSY)
    explained = await file.ask("explain", "previous")
    assert "both give `0`" in " ".join(explained["explanation"])
    [keep] = explained["actions"]
    await file.follow(keep)
    assert file.text.endswith(LOSSY)
    assert sorted(file.text.removesuffix(LOSSY).split("-- >>> ")) == [
        "",
        "previous 0\n-- 0\n",
        "previous 1\n-- 0\n",
    ]


async def test_one_input_with_two_outputs_is_kept_as_two_backward_runs(vscode):
    file = vscode.open("data bit = [o] [i].\ncoin (0 : nat) : bit = _.\n")
    await file.command("keepCounterexample", "coin")
    assert "-- >>> (invert coin) [o]\n-- 0\n" in file.text
    assert "-- >>> (invert coin) [i]\n-- 0\n" in file.text


async def test_other_editors_explain_in_a_message_with_buttons_if_they_have_them(start):
    neovim, emacs = await start("neovim"), await start("emacs")
    neovim.choice = "Keep as examples"
    for editor in (neovim, emacs):
        await editor.open("forget _ = 0.").click("forget", "✗ not invertible")
    assert "both give" in neovim.offers[0]["message"]
    assert [file.text.count(">>>") for file in neovim.files.values()] == [2]
    assert "both give" in emacs.shown[0]


async def test_the_inverse_is_of_the_unsaved_text_or_refused_with_the_reason(vscode):
    file = vscode.open(TWICE + LOSSY)
    file.replace("= 0.", "= 1.")
    assert (await file.ask("inverse", "twice"))["text"].count("twice-inverse 1") == 1
    refusal = await file.ask("inverse", "previous")
    assert refusal["text"] is None
    assert "both give" in refusal["reason"]
    assert await file.ask("inverse", "gone") == {"text": None, "reason": "This file has no function `gone`."}


async def test_an_inserted_inverse_runs(editor):
    file = editor.open(COUNTING.replace("\n", "\r\n"))
    await file.click("tally (m", "Insert inverse")
    assert "\n" not in file.text.replace("\r\n", "")
    assert file.text.endswith("\r\n\r\nmain tally.\r\n")
    assert [it for it in await file.diagnostics() if it["severity"] == 1] == []
    assert (await file.ask("run", "tally-inverse", value="(3, 10)"))["values"] == ["(3, 7)"]


async def test_an_inverse_is_inserted_once_until_its_function_changes(vscode):
    file = vscode.open(TWICE)
    await file.command("insertInverse", "twice")
    assert (await file.ask("inverse", "twice"))["existing"]["name"] == "twice-inverse"
    await file.command("insertInverse", "twice")
    assert "already has the inverse" in (await eventually(lambda: vscode.shown))[0]
    assert "twice-inverse-2" not in file.text
    file.replace("= 0.", "= 1.")
    await file.command("insertInverse", "twice")
    assert "twice-inverse-2 1" in file.text


async def test_a_message_holds_no_link(vscode):
    file = vscode.open("-- >>> [a](command:quit)\n")
    await file.click(">>>", "Evaluate")
    [message] = await eventually(lambda: vscode.shown)
    assert "[a]\N{WORD JOINER}(command:quit)" in message


async def test_a_literal_looks_as_it_is_written_in_a_lens_and_a_message(vscode):
    file = vscode.open('same x = x.\n-- >>> nothing "`](1)"\n')
    await file.ask("run", "same", value='"`$(bug)"')
    shown = '"`$\N{WORD JOINER}(bug)"'
    assert f"● Result: same {shown} = {shown}" in await file.result_lenses("same")
    await file.click(">>>", "Evaluate")
    [message] = await eventually(lambda: vscode.shown)
    assert message.startswith('‘nothing "`](1)"’ did not run') and message.count("`") == 1


async def test_the_setting_for_signatures_governs_the_type_in_a_row(vscode):
    file = vscode.open(TWICE)
    assert "nat -> nat" in await file.lenses("twice 0")
    vscode.refreshes.clear()
    vscode.configure({"inlayHints": {"signatures": False}})
    assert list(await file.lenses("twice 0")) == ["✓ invertible", *RUNS, "Show inverse"]
    assert "codeLens" in vscode.refreshes


async def test_a_hover_leaves_the_counterexample_to_a_diagnostic_in_the_same_place(editor):
    file = editor.open("forget _ = 0.\nmain forget.\n")
    await file.diagnostics("not-invertible")
    at_main, at_clause = [await file.request("hover", position=file.at(it)) for it in ("forget.", "forget _")]
    assert "both give" not in at_main["contents"]["value"]
    assert at_clause["contents"]["value"].count("both give") == 1


async def test_a_row_follows_what_its_function_calls(vscode):
    file = vscode.open("inner x = x.\nouter x = inner x.\n")
    assert "'a -> 'a" in await file.lenses("outer")
    file.replace("= x.", "= [suc x].")
    assert "nat -> nat" in await file.lenses("outer")
    file.replace("[suc x]", "[suc y]")
    assert list(await file.lenses("outer")) == ["⚠ uses inner, which has an error"]


async def test_a_completed_inverse_takes_in_its_bracket(vscode):
    file = vscode.open("turn (a, b) = (b, a).\nback p = (invert tu$0).")
    [edit] = [it["textEdit"] for it in (await file.request("completion"))["items"] if it["label"] == "turn"]
    assert (file.under(edit["range"]), edit["newText"]) == ("tu)", "turn) (${1:b}, ${2:a})")
