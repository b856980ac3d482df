"""What imports bring, what is said of bad ones, and what another file's faults look like from this one."""

import os

import pytest

from jeopardy_core import analyse
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.limits import MAX_SOURCE_BYTES
from tests.support import analyser_with, check, edited, marked, underlined

FILES = {
    "lib/coins.jeo": """
        data coin = [heads] [tails].
        flip [heads] = [tails].
        flip [tails] = [heads].
        start = [heads].
        size _ = 1.
        main size.
    """,
    "lib/purse.jeo": """
        import "coins.jeo".
        import list (map).
        data purse = [purse (list coin)].
        shake [purse coins] = [purse (map flip coins)].
        size _ = 2.
    """,
    "other.jeo": "data coin = [heads]. lone [heads] = 0.",
    "broken.jeo": "fine x = x.\nwrong x = y.\n",
    "far.jeo": 'import "broken.jeo".',
    "ping.jeo": 'import "pong.jeo". ping x = x.',
    "pong.jeo": 'import "main.jeo". pong x = x.',
}


def run(source, term):
    result = Runner().evaluate(analyser_with(FILES).update(source), term)
    return result.values[0] if result.outcome == "value" else result.message


@pytest.mark.parametrize(
    ("source", "term", "value"),
    [
        ('import "lib/coins.jeo".', "flip start", "[tails]"),
        ('import "lib/purse.jeo" (shake).', "shake [purse [[heads],]]", "[purse ([tails] : [])]"),
        ('import "lib/purse.jeo". flip x = x.', "shake [purse [flip [heads],]]", "[purse ([tails] : [])]"),
        (
            'import "lib/purse.jeo". import "./lib/../lib/coins.jeo".',
            "[purse [start,]]",
            "[purse ([heads] : [])]",
        ),
        ('import "lib/coins.jeo". f (c : coin) = c.', "f [heads]", "[heads]"),
        ('import "broken.jeo".', "fine 1", "1"),
        ("import nat (less).", "case less (1, 2) of [true] -> 1; [false] -> 0", "1"),
        ("import list. data nat = [zero] [one].", 'length "abc"', "3"),
        # Here `[heads]` has no siblings, which compiled code must not assume of the other `[heads]`.
        ('import "lib/coins.jeo". data one = [heads].', "flip (flip start)", "[heads]"),
    ],
)
def test_what_an_import_brings(source, term, value):
    assert run(source, term) == value


def test_names_that_are_not_brought_or_are_brought_twice():
    found = check(
        """
        import "lib/purse.jeo" (shake, size, sahke, tails).
                                             ^^^^^ unknown-function
                                                    ^^^^^ unknown-function
        import "lib/coins.jeo" (size).
        import "other.jeo".
        a x = map shake x.
              ^^^ unknown-function
        b x = size x.
              ^^^^ ambiguous-name
        c x = (x, [heads]).
                   ^^^^^ ambiguous-name
        d x = lone [tails].
                   ^^^^^^^ type-mismatch
        e x = flip x.
              ^^^^ unknown-function
        data wrapped = [wrapped coin].
                                ^^^^ ambiguous-name
        """,
        ignore=("dropped-variable",),
        files=FILES,
    )
    assert "purse.jeo and coins.jeo" in found[3].message
    assert "`other.coin`" in found[5].message and "`coins.coin`" in found[5].message


@pytest.mark.parametrize(
    ("module", "code", "words"),
    [
        ("lsit", "unknown-module", "Did you mean `list`?"),
        ("prelude", "unknown-module", "no module `prelude`"),
        ('"list"', "unknown-module", "without quotes"),
        ('"gone.jeo"', "unknown-module", "Cannot read `gone.jeo`: no such file"),
        ('"notes.txt"', "unknown-module", "Only a `.jeo` file"),
        ('"lib\\\\coins.jeo"', "unknown-module", "with `/`"),
        ('"/lib/coins.jeo"', "unknown-module", "absolute"),
        ('"main.jeo"', "import-cycle", "itself"),
        ('"ping.jeo"', "import-cycle", "main.jeo → ping.jeo → pong.jeo → main.jeo"),
    ],
)
def test_a_bad_import_is_one_error_and_the_names_it_might_bring_are_quiet(module, code, words):
    (found,) = check(
        f"import {module}.\n       {'^' * len(module)} {code}\nf x = helper [some x].", files=FILES
    )
    assert words in found.message


def test_a_broken_import_names_the_first_error_however_far_it_is():
    near, far = (analyser_with(FILES).update(f'import "{name}.jeo".') for name in ("broken", "far"))
    cause = "broken.jeo has an error on line 2: There is no variable `y` here. Did you mean `x`?"
    assert [(each.code, each.message) for each in near.diagnostics] == [("broken-import", cause)]
    assert [each.message for each in far.diagnostics] == [f"far.jeo has an error on line 1: {cause}"]
    assert run('import "broken.jeo".', "wrong 1").startswith("`wrong` has an error on line 2 of broken.jeo")


def test_files_that_all_import_each_other_or_form_a_long_chain():
    everyone = "".join(f'import "{n}.jeo".\n' for n in range(40))
    tangle = analyser_with({f"{n}.jeo": everyone for n in range(40)}).update('import "0.jeo".')
    assert [each.code for each in tangle.diagnostics] == ["broken-import"]
    chain = {f"{n}.jeo": f'import "{n + 1}.jeo". f{n} x = f{n + 1} x.' for n in range(300)}
    snapshot = analyser_with(chain | {"300.jeo": "f300 x = [suc x]."}).update('import "0.jeo".')
    assert Runner().evaluate(snapshot, "f0 1").values == ("2",)


def test_what_is_on_the_disk(tmp_path):
    (tmp_path / "folder.jeo").mkdir()
    (tmp_path / "binary.jeo").write_bytes(bytes(range(256)))
    (tmp_path / "huge.jeo").write_bytes(b" " * (MAX_SOURCE_BYTES + 1))
    (tmp_path / "wide.jeo").write_text("data t = [é].", encoding="utf-16")
    names = {
        "folder": "is a folder",
        "binary": "binary file",
        "huge": "larger than 10 MB",
        "a\\u{0}": "such a name",
    }
    source = 'import "wide.jeo". k = [é].\n'
    if os.name == "posix":
        os.mkfifo(tmp_path / "pipe.jeo")
        (tmp_path / "link.jeo").symlink_to("wide.jeo")
        names["pipe"], source = "not a regular file", f'import "link.jeo". {source}'
    source += "".join(f'import "{name}.jeo".\n' for name in names)
    program = analyse(source, path=tmp_path / "unsaved.jeo")
    assert [each.line for each in program.diagnostics] == list(range(2, len(names) + 2))
    for (name, words), found in zip(names.items(), program.diagnostics, strict=True):
        assert words in found.message and str(tmp_path) not in found.message
        assert found.code == ("too-large" if name == "huge" else "unknown-module")
    assert program.evaluate("k").values == ("[é]",)


def test_a_text_with_no_path_has_the_library_alone():
    program = analyse('import list.\nimport "a.jeo".')
    assert [(each.line, each.code) for each in program.diagnostics] == [(2, "unknown-module")]
    assert program.evaluate('reverse "ab"').values == ('"ba"',)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("f x = reverse x.\n", "import list (reverse).\n\nf x = reverse x.\n"),
        (
            "-- Top.\r\n\r\n-- Doc.\r\nk = [true].",
            "-- Top.\r\n\r\nimport bool (bool).\r\n\r\n-- Doc.\r\nk = [true].",
        ),
        ("import list (map).\nf x = zip x.", "import list (map, zip).\nf x = zip x."),
        ("import nat. -- Sums.\nf x = zip x.", "import nat. -- Sums.\nimport list (zip).\nf x = zip x."),
        ('import "lib/coins.jeo" (flip). k = start.', 'import "lib/coins.jeo" (flip, start). k = start.'),
    ],
)
def test_the_fix_that_adds_an_import(before, after):
    (found,) = analyser_with(FILES).update(before).diagnostics
    assert edited(before, found.fixes[0].edits) == after
    assert analyser_with(FILES).update(after).diagnostics == ()


@pytest.mark.parametrize(
    "source",
    [
        """
        import list.
        f (a, b) = (length a, a, length b).
        ^ not-invertible
                                 ^^^^^^^^ lost-information
        """,
        """
        import nat.
        import list.
        main (map add).
        ^^^^^^^^^^^^^^^ not-invertible
        """,
        """
        import "lossy.jeo".
        f n = (0, outer n).
        ^ not-invertible
                  ^^^^^^^ overlapping-results
        """,
        """
        -- semantics: reversible
        import "lossy.jeo".
        f n = (0, outer n).
                  ^^^^^^^ overlapping-results
        """,
    ],
)
def test_a_reason_in_another_file_is_shown_at_the_call_that_leads_there(source):
    text, marks, _ = marked(source)
    snapshot = analyser_with({"lossy.jeo": "down 0 = 0. down [suc n] = n. outer n = down n."}).update(text)
    found = [(each.span, each.code) for each in Judge().report(snapshot).diagnostics]
    assert underlined(text, found) == underlined(text, marks)


def test_the_importing_file_decides_the_semantics():
    files = {"strict.jeo": "-- semantics: reversible\ncopy x = (x, x). twice x = copy x. same x = x."}
    check('import "strict.jeo". f x = twice x.', files=files)
    (found,) = check(
        """
        import "strict.jeo".
        f x = same x.
        g x = twice x.
              ^^^^^ reused-variable
        """,
        "reversible",
        files=files,
    )
    assert "`copy`, which it uses, is not linear: in strict.jeo, `x` is used more than once" in found.message
    snapshot = analyser_with(files).update('import "strict.jeo".', "reversible")
    assert [Runner().call(snapshot, name, "1").outcome for name in ("same", "twice")] == ["value", "error"]


def test_a_hole_in_another_file_silences_its_callers_here():
    snapshot = analyser_with({"half.jeo": "rest x = todo."}).update('import "half.jeo". f (a, b) = rest a.')
    report = Judge().report(snapshot)
    assert (snapshot.diagnostics, report.diagnostics, report.verdicts["f"].kind) == ((), (), "unknown")
    assert "line 1 of half.jeo" in Runner().evaluate(snapshot, "f (1, 2)").message


def test_an_edit_in_an_imported_file_checks_and_proves_only_what_it_changes():
    files = {"a.jeo": "up n = [suc n].\nother x = x."}
    analyser, judge = analyser_with(files), Judge()
    text = 'import "a.jeo". import list.\nf xs = map up xs.\ng x = other x.'
    judge.report(analyser.update(text))
    before = analyser.work, judge.work
    files["a.jeo"] += "\nmore x = x."
    judge.report(analyser.update(text))
    assert (analyser.work, judge.work) == before
    files["a.jeo"] = files["a.jeo"].replace("up n = [suc n]", "up _ = 0")
    assert judge.report(analyser.update(text)).verdicts["f"].kind == "not-invertible"
    assert analyser.work.checked == before[0].checked + 1


def test_types_of_one_name_are_told_apart_in_a_signature():
    files = {"deck.jeo": "data card = [ace]. top 0 = [ace]."}
    source = 'import "deck.jeo". data card = [joker]. swap [joker] = top 0. draw n = top n.'
    functions = analyser_with(files).update(source).functions
    assert [each.type for each in functions.values()] == ["card -> deck.card", "nat -> card"]


def test_an_annotation_that_lacks_its_import_is_offered_one():
    source = "keep (c : char) = c.\n"
    (found,) = [it for it in analyser_with({}).update(source).diagnostics if it.code == "dropped-variable"]
    mended = analyser_with({}).update(edited(source, found.fixes[0].edits))
    assert (mended.diagnostics, mended.functions["keep"].type) == ((), "char -> char")


def test_a_constructor_of_another_shape_in_another_file_changes_no_answer():
    files = {"rows.jeo": "data row = [cons row nat] [edge]. same n = n."}
    snapshot = analyser_with(files).update('import "rows.jeo" (same). import list. echo s = append (s, s).')
    assert Runner().call(snapshot, "echo", '"bonbon"', backward=True).values == ('"bon"',)
