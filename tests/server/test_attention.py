"""What the user is looking at is judged first. Here one proof far away from it never ends."""

import pytest
from lsprotocol import types as lsp

from tests.server.editor import PROBED_SERVER, eventually

_LOSSY = "lossy (a, _) = a.\n"


def _program(count=700, lossy_at=500):
    lines = [f"step-{number} n = [suc n].\n" for number in range(count)]
    return "".join([*lines[:lossy_at], _LOSSY, *lines[lossy_at:]])


@pytest.fixture
async def file(start):
    # This profile cannot be told to ask again, so these hints would wait for the pass that is held.
    settings = {"inlayHints": {"availableArguments": False}}
    editor = await start(extension=True, command=PROBED_SERVER, settings=settings)
    await editor.request("test/holdFunctions", {"names": ["step-100"]})
    file = editor.open(_program())
    await eventually(lambda: "codeLens" in editor.refreshes)
    return file


async def _verdicts(file):
    listed = await file.editor.request("jeopardy/functions", {"uri": file.uri})
    return {it["name"]: it["verdict"] for it in listed["functions"] if it["verdict"]}


def _refuted(file):
    return [
        file.under(it["range"])
        for it in file.publications[-1]["diagnostics"]
        if it["code"] == "not-invertible"
    ]


def _view(file):
    start = file.text.index(_LOSSY)
    return file.range(start - 200, start + 200)


async def _resolve_lens(file):
    line = file.at(_LOSSY)["line"]
    lens = next(it for it in await file.request("codeLens") if it["range"]["start"]["line"] == line)
    await file.editor.request(lsp.CODE_LENS_RESOLVE, lens)


async def _type(file):
    file.replace("lossy (a,", "lossy (a, ")


_SIGNS = {
    "hints": lambda file: file.request("inlayHint", range=_view(file)),
    "colours": lambda file: file.request("semanticTokens/range", range=_view(file)),
    "hover": lambda file: file.request("hover", position=file.at(_LOSSY)),
    "cursor": lambda file: file.editor.request(
        "jeopardy/functions", {"uri": file.uri, "position": file.at(_LOSSY)}
    ),
    "lens": _resolve_lens,
    "edit": _type,
}


@pytest.mark.parametrize("sign", _SIGNS)
async def test_any_sign_of_where_the_user_is_brings_the_verdicts_there(file, sign):
    assert "lossy" not in await _verdicts(file)
    await _SIGNS[sign](file)
    assert await eventually(lambda: _refuted(file)) == ["lossy"]

    async def neighbours_are_judged():
        return {"step-495", "lossy", "step-505"} <= (await _verdicts(file)).keys()

    await eventually(neighbours_are_judged)
    assert "step-300" not in await _verdicts(file)
    assert file.editor.statuses == []


async def test_a_verdict_is_explained_without_waiting_for_the_others_and_the_pass_goes_on(file):
    assert "step-0" in await _verdicts(file)
    await file.ask("explain", "lossy")
    assert _refuted(file) == ["lossy"]
    await file.editor.request("test/holdFunctions", {"names": []})
    await eventually(lambda: file.editor.statuses)
    assert len(await _verdicts(file)) == 701
    assert _refuted(file) == ["lossy"]


async def test_an_early_verdict_takes_the_place_of_the_diagnostics_of_the_one_before(file):
    await file.ask("explain", "lossy")
    file.replace("(a, _) = a.", "(a, b) = (b, a).")
    await file.ask("explain", "lossy")
    assert file.publications[-1]["diagnostics"] == []
