import uuid

import pytest

from jeopardy_core.limits import Limits
from jeopardy_server.settings import Configuration, Settings, read_settings
from tests.server.editor import eventually
from tests.server.programs import TWICE

DROPPING = "first (a, b) = a.\n"
CHANGED = "workspace/didChangeConfiguration"


async def dropping_is_an_error(file):
    return (await file.diagnostics("dropped-variable"))[0]["severity"] == 1


@pytest.mark.parametrize("nothing", [None, {}, [], {"run": []}, {"python": 3, "inlayHints": None}])
def test_the_defaults(nothing):
    assert read_settings(nothing) == (Settings("invertible", Limits(10, 2048), True, False, True), [])


@pytest.mark.parametrize(
    ("section", "named"),
    [
        ("fast", "`jeopardy` must be an object"),
        ({"run": 5}, "`jeopardy.run` must be an object"),
        ({"semantics": "Reversible"}, "`jeopardy.semantics` must be"),
        ({"semantics": ["reversible"]}, "`jeopardy.semantics` must be"),
        *[({"run": {"timeLimit": it}}, "timeLimit` must be") for it in (0, -1, "5", True, float("nan"))],
        *[({"run": {"memoryLimit": it}}, "memoryLimit` must be") for it in (63, {}, float("inf"))],
        ({"inlayHints": {"signatures": 0}}, "`jeopardy.inlayHints.signatures` must be true or false"),
    ],
)
def test_an_invalid_setting_gives_one_sentence_and_its_default(section, named):
    settings, [problem] = read_settings(section)
    assert settings == Settings()
    assert named in problem


async def test_an_invalid_setting_is_reported_once_and_spares_the_others(start):
    settings = {"semantics": "reversible", "run": {"timeLimit": "soon"}}
    editor = await start(settings=settings)
    editor.configure(settings)
    assert await dropping_is_an_error(editor.open(DROPPING))
    assert editor.shown == [
        '‘jeopardy.run.timeLimit’ must be a number of seconds above 0, not "soon". Using 10.'
    ]


async def test_absurdly_large_limits_still_let_programs_run(start):
    editor = await start(settings={"run": {"timeLimit": 1e300, "memoryLimit": 10**30}})
    assert (await editor.open(TWICE).ask("run", "twice", value="2"))["values"] == ["4"]


async def test_the_semantics_applies_at_once_to_files_that_choose_none(editor):
    file, chosen = editor.open(DROPPING), editor.open("-- semantics: invertible\n" + DROPPING)
    assert not await dropping_is_an_error(file)
    editor.configure({"semantics": "reversible"})
    assert await dropping_is_an_error(file)
    assert not await dropping_is_an_error(chosen)


async def test_settings_are_asked_for_when_a_notification_does_not_bring_them(editor):
    file = editor.open(DROPPING)
    editor.set_configuration({"semantics": "reversible"}, section="jeopardy")
    editor.notify("workspace/didChangeConfiguration", {"settings": {}})
    await eventually(lambda: dropping_is_an_error(file))


async def test_inlay_hints_are_refreshed_when_their_settings_change(start):
    editor = await start("neovim")
    await editor.open("").diagnostics()
    editor.configure({"inlayHints": {"variableTypes": True}})
    await eventually(lambda: "inlayHint" in editor.refreshes)


def test_a_section_is_laid_over_the_initial_settings_and_not_over_the_last():
    told = []
    configuration = Configuration({"semantics": "reversible", "run": {"timeLimit": 3}}, told.append)
    initial = Settings("reversible", Limits(3, 2048))
    assert configuration.laid_over({"run": {"memoryLimit": 100}}) == Settings("reversible", Limits(3, 100))
    for nothing in ({}, None, [], {"run": {"timeLimit": None}}, {"run": {"timeLimit": -1}}):
        assert configuration.laid_over(nothing) == initial
    assert told == ["`jeopardy.run.timeLimit` must be a number of seconds above 0, not -1. Using 3."]


async def start_reversible(wire, capabilities):
    options = {"settings": {"semantics": "reversible"}}
    await wire.initialize(capabilities=capabilities, initializationOptions=options)


async def is_reversible(wire):
    wire.open(uri := f"untitled:{uuid.uuid4()}", DROPPING)
    published = await wire.receive(lambda it: it.get("params", {}).get("uri") == uri)
    return published["params"]["diagnostics"][0]["severity"] == 1


async def question(wire):
    return (await wire.receive(lambda it: it.get("method") == "workspace/configuration"))["id"]


async def test_every_reply_is_laid_over_the_initial_settings(wire):
    await start_reversible(wire, {"workspace": {"configuration": True}})
    results = [[{}], [None], [], None, [{"run": {"timeLimit": 1}}]]
    for reply in [*[{"result": it} for it in results], {"error": {"code": 2**40, "message": None}}]:
        wire.notify(CHANGED, {"settings": {"jeopardy": {"semantics": "invertible"}}})
        assert not await is_reversible(wire)
        wire.notify(CHANGED, {"settings": None})
        wire.send({"id": await question(wire), **reply})
        assert await is_reversible(wire), reply


async def test_a_late_reply_does_not_undo_a_later_change(wire):
    await start_reversible(wire, {"workspace": {"configuration": True}})
    wire.notify("initialized", {})
    asked = await question(wire)
    wire.notify(CHANGED, {"settings": {"jeopardy": {"semantics": "invertible"}}})
    wire.send({"id": asked, "result": [None]})
    assert not await is_reversible(wire)


async def test_an_editor_that_cannot_be_asked_can_remove_a_setting(wire):
    await start_reversible(wire, {})
    for settings in ({"jeopardy": {}}, {}):
        wire.notify(CHANGED, {"settings": {"jeopardy": {"semantics": "invertible"}}})
        wire.notify(CHANGED, {"settings": settings})
        assert await is_reversible(wire)
