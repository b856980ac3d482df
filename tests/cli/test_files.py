"""Files as people save them, name them and mislay them."""

import re
import unicodedata

import pytest

from tests.cli.terminal import jeopardy, save

CLEAN = """\
-- semantics: reversible
data côté = [gauche] [droite].

-- >>> échange [gauche]
-- [droite]
échange c =
  case c of
  ; [gauche] -> [droite]
  ; [droite] -> [gauche].

perd (a, b) = a.

main échange.
"""
FORMS = {
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no BOM": CLEAN.encode("utf-16-le"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "mixed line ends": CLEAN.replace(".\n", ".\r\n").replace("]\n", "]\r").encode(),
    "no final newline": CLEAN.rstrip().encode(),
    "tabs": CLEAN.replace(" ", "\t").encode(),
    "no-break spaces": CLEAN.replace(" ", "\xa0").encode(),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN).encode(),
}
COMMANDS = [["check"], ["test"], ["fmt"], ["run", "0"], ["eval", "0"], ["invert", "f"]]


def results(data):
    path = save("mes données/été 1.jeo", data)
    return [
        jeopardy("check", "--json", path),
        # Without the lines that it quotes, which are spaced as the file is.
        (tested := jeopardy("test", path))._replace(out=re.sub(r".*\|.*\n", "", tested.out)),
        jeopardy("run", "--trace", path, "[droite]"),
        jeopardy("invert", path, "échange").out.strip(),
    ]


@pytest.mark.parametrize("form", FORMS)
def test_any_form_gives_what_a_clean_file_does(form):
    clean = results(CLEAN.encode())
    assert [finished.status for finished in clean[:3]] == [1, 1, 0]
    assert results(FORMS[form]) == clean


@pytest.mark.parametrize("data", [b"", b"\xef\xbb\xbf", b"\xff\xfe"])
def test_an_empty_file(data):
    save("a.jeo", data)
    assert jeopardy("check", "a.jeo") == (0, "Checked 1 file: no errors, no warnings.\n", "")
    assert jeopardy("fmt", "--check", "a.jeo").status == 0
    assert jeopardy("eval", "a.jeo", "(1, [])").out == "(1, [])\n"
    assert jeopardy("run", "a.jeo", "1") == (2, "", "jeopardy: a.jeo has no function to run\n")


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
@pytest.mark.parametrize(
    ("path", "complaint"),
    [
        ("gone.jeo", "cannot read gone.jeo: no such file or directory"),
        ("image.jeo", "image.jeo is a binary file, not Jeopardy text"),
        ("", "the name of a file is empty"),
    ],
)
def test_an_unreadable_file_is_one_line(command, path, complaint):
    save("image.jeo", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    assert jeopardy(command[0], path, *command[1:]) == (2, "", f"jeopardy: {complaint}\n")


def test_an_unreadable_file_does_not_stop_the_rest():
    finished = jeopardy("check", "--json", "gone.jeo", "tally.jeo")
    assert (finished.status, [each["path"] for each in finished.json[0]["files"]]) == (2, ["tally.jeo"])


def test_a_folder_gives_its_visible_jeo_files_in_order_and_each_once():
    for name in ("d/b.jeo", "d/A.JEO", "d/sub/c.jeo", "d/notes.txt", "d/.#b.jeo", "d/.git/e.jeo"):
        save(name, "")
    (report,) = jeopardy("check", "--json", "d", "d/b.jeo").json
    assert [each["path"].replace("\\", "/") for each in report["files"]] == [
        "d/A.JEO",
        "d/b.jeo",
        "d/sub/c.jeo",
    ]


def test_a_folder_with_nothing_to_check_is_misuse():
    save("d/notes.txt", "")
    assert jeopardy("check", "d") == (2, "", "jeopardy: there is no .jeo file in d\n")
