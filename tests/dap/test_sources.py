"""What files are called, where their lines are, and edits during a run."""

from pathlib import Path

import pytest

MAIN = 'import "parts/wrap.jeo".\nimport list.\n\nboth n = reverse (wrap n).\n'
WRAP = "-- é\nwrap n = n : [].\n"


def write_project(folder):
    (folder / "parts").mkdir(parents=True)
    (folder / "main.jeo").write_text(MAIN, encoding="utf-16", newline="\r\n")
    (folder / "parts/wrap.jeo").write_text(WRAP, encoding="cp1252")


def test_files_keep_the_clients_spelling_through_a_link(client, tmp_path):
    write_project(tmp_path / "real")
    (link := tmp_path / "link").symlink_to(tmp_path / "real")
    client.enter(link / "main.jeo", "both 1")
    client.move("stepIn")
    paths = [each["source"]["path"] for each in client.frames(levels=2)]
    assert paths == [str(link / "parts/wrap.jeo"), str(link / "main.jeo")]
    assert client.set_lines(tmp_path / "real/parts/wrap.jeo", 2)[0]["verified"]
    assert "no part of the program" in client.set_lines(tmp_path / "other.jeo", 1)[0]["message"]
    client.ask("setFunctionBreakpoints", breakpoints=[{"name": "reverse"}])
    client.move("continue")
    assert "\nreverse " in Path(client.top()["source"]["path"]).read_text(encoding="utf-8")


def test_a_client_may_count_from_0_and_use_uris(client, tmp_path):
    write_project(folder := tmp_path / "a b")
    wrap = (folder / "parts/wrap.jeo").as_uri()
    conventions = {"linesStartAt1": False, "columnsStartAt1": False, "pathFormat": "uri"}
    client.launch((folder / "main.jeo").as_uri(), "both 1", conventions)
    assert client.set_lines(wrap, 1)[0]["line"] == 1
    client.begin()
    top, caller = client.frames(levels=2)
    assert (top["source"]["path"], top["line"]) == (wrap, 1)
    assert (caller["line"], caller["column"], caller.get("endColumn")) == (3, 18, None)
    assert {each["line"] for each in client.ask("jeopardy/inlineValues", frameId=top["id"])["values"]} == {1}


def test_unsaved_texts_and_the_library_have_the_editors_names(client):
    name, library = "untitled:Untitled-1", "jeopardy-library:/list.jeo"
    texts = {name: "import list.\nflip xs = reverse xs.\n"}
    client.launch(name, "flip (1 : 2 : [])", texts=texts, libraryScheme="jeopardy-library")
    lines = client.ask("source", source={"path": library}, sourceReference=0)["content"].splitlines()
    line = max(at for at, text in enumerate(lines, 1) if text.startswith("reverse "))
    assert client.set_lines(library, line)[0]["verified"]
    client.begin()
    assert [each["source"]["path"] for each in client.frames(levels=2)] == [library, name]


def test_after_an_edit_the_run_follows_the_old_text(client, program):
    old = program.read_text()
    program.write_text("-- Not yet saved over.\n")
    client.enter(program, "tag 3", texts={str(program): old})
    program.write_text(old)
    assert "sourceReference" not in client.top()["source"]
    assert not client.ask("jeopardy/inlineValues", frameId=client.top()["id"])["edited"]

    program.write_text("-- Two\n-- more.\n" + old.replace("twice 0 ", "twice 1 "))
    source = client.top()["source"]
    assert client.ask("source", source=source, sourceReference=source["sourceReference"])["content"] == old
    moved, changed = client.set_lines(program, 6, 3)
    assert (moved["verified"], moved["line"], changed["verified"]) == (True, 6, False)
    client.move("continue")
    assert client.top()["line"] == 4

    client.ask("jeopardy/edited", path=str(program), text=old)
    assert "sourceReference" not in client.top()["source"]
    client.ask("jeopardy/edited", path=str(program))
    assert client.top()["source"] == source
    assert client.ask("jeopardy/inlineValues", frameId=client.top()["id"])["edited"]
    assert client.console.count("main.jeo has changed") == 1


@pytest.mark.parametrize(("file", "reason"), [("parts/wrap.jeo", "breakpoint"), ("other.jeo", "entry")])
def test_only_a_breakpoint_in_the_program_saves_the_stop_on_entry(client, tmp_path, file, reason):
    write_project(tmp_path)
    client.launch(tmp_path / "main.jeo", "both 1", stopUnlessBreakpoints=True)
    client.set_lines(tmp_path / file, 2)
    assert client.begin()["reason"] == reason


def test_a_file_of_the_library_can_be_the_program(client):
    name = "jeopardy-library:/list.jeo"
    client.enter(name, 'reverse "ab"', libraryScheme="jeopardy-library")
    assert (client.top()["name"], client.top()["source"]["path"]) == ('reverse "ab"', name)
    client.move("stepIn")
    assert client.top()["name"].startswith("reverse-onto")
