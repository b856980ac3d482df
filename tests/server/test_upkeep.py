"""Freeing the files that no document needs."""

from jeopardy_server import upkeep
from jeopardy_server.sources import Sources
from tests.server.editor import eventually


async def test_a_file_is_let_go_though_its_importer_is_analysed_late(tmp_path, monkeypatch):
    monkeypatch.setattr(upkeep, "_EVERY_SECONDS", 0.001)
    monkeypatch.setattr(upkeep, "_IDLE_SECONDS", 0)
    file = tmp_path.resolve() / "inc.jeo"
    file.write_text("inc n = [suc n].\n")
    sources = Sources()
    sources.read(str(file))
    answers = iter([{str(file)}])
    keeper = upkeep.Upkeep(sources, lambda: next(answers, set()), lambda suspects: None)
    keeper.note_use()
    assert sources.disk
    await eventually(lambda: not sources.disk)
    keeper.close()
