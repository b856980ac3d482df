"""`jeopardy test`."""

import pytest

from tests.cli.terminal import ENDLESS, TALLY, jeopardy, lines, save


def with_examples(examples):
    return save("a.jeo", lines(examples) + "\n" + TALLY)


def test_every_kind_of_record():
    path = with_examples(
        """
        -- >>> double 1
        -- [suc [suc [zero]]]
        -- >>> (invert add) 3
        -- ambiguous: any details
        -- >>> (invert double) 3
        -- no answer
        """
    )
    assert jeopardy("test", path) == (0, "Ran 4 examples in 1 file: 4 passed.\n", "")


def test_a_wrong_record_fails_and_shows_the_result():
    status, out, _ = jeopardy("test", with_examples("-- >>> double 2\n-- 5\n"), "tally.jeo")
    first, quoted, marks, _, summary = out.splitlines()
    assert status == 1
    assert first.startswith("a.jeo:2:4: ")
    assert "`double 2` gives `4`" in first
    assert (quoted, marks) == ("  2 | -- 5", "    |    ^")
    assert summary == "Ran 3 examples in 2 files: 2 passed, 1 failed."


def test_an_example_with_no_record_shows_what_to_add():
    status, out, _ = jeopardy("test", with_examples("-- >>> double 2\n"))
    assert status == 0
    assert "add this line below: `-- 4`" in out
    assert out.endswith("1 passed, 1 not recorded.\n")


def test_an_example_that_cannot_run_fails_even_with_no_record():
    status, out, _ = jeopardy("test", with_examples("-- >>> dobule 2\n"))
    assert status == 1
    assert "`double`" in out


def test_a_limit_confirms_only_a_recorded_limit():
    save("a.jeo", "-- >>> spin 0\n-- limit\n-- >>> spin 0\n-- 0\n" + ENDLESS)
    status, out, _ = jeopardy("test", "--time-limit", "0.1", "a.jeo")
    assert (status, out.splitlines()[-1]) == (1, "Ran 2 examples in 1 file: 1 passed, 1 reached a limit.")
    assert out.startswith("a.jeo:3:8: limit: time ran out (the limit is 0.1 s)")
    assert "stale" not in out and "no longer" not in out


@pytest.mark.parametrize(
    ("source", "code"),
    [
        ("f x = (x.", "syntax-error"),
        (TALLY + "odd x = y.", "unbound-variable"),
        ('import "gone.jeo".', "unknown-module"),
        ('import "broken.jeo".', "broken-import"),
        ("-- semantics: reversible\nf (a, b) = a.", "dropped-variable"),
    ],
)
def test_an_error_fails_though_no_example_reaches_it(source, code):
    save("broken.jeo", "g x = y.")
    status, out, _ = jeopardy("test", save("a.jeo", source))
    assert (status, f"[{code}]" in out, out.endswith("The code has 1 error.\n")) == (1, True, True)


def test_an_example_that_reaches_an_error_is_not_called_outdated():
    status, out, _ = jeopardy("test", save("a.jeo", "-- >>> f 1\n-- 1\nf x = y."))
    assert (status, "cannot run" in out, "no longer" in out) == (1, True, False)


def test_verdicts_and_warnings_are_left_to_check():
    path = save("a.jeo", "-- >>> f (1, 2)\n-- 1\nf (a, b) = a. g x = todo. main f.")
    assert jeopardy("test", path) == (0, "Ran 1 example in 1 file: 1 passed.\n", "")


def test_no_examples():
    assert jeopardy("test", save("a.jeo", "f x = x.")) == (0, "Found 0 examples in 1 file.\n", "")


def test_a_value_that_is_cut_short_is_not_offered_as_a_record():
    _, out, _ = jeopardy("test", with_examples(f"-- >>> {'1 : ' * 100}[]\n"))
    assert "…`" in out and "add this line" not in out
