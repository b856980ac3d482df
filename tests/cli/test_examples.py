"""`jeopardy test`."""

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
    assert jeopardy("test", "--time-limit", "0.1", "a.jeo").out.endswith("1 passed, 1 failed.\n")


def test_errors_that_no_example_reaches_are_mentioned():
    status, _, err = jeopardy("test", save("a.jeo", TALLY + "odd x = y."))
    assert (status, err) == (0, "jeopardy: a.jeo has 1 error: see `jeopardy check`\n")


def test_no_examples():
    assert jeopardy("test", save("a.jeo", "f x = x.")) == (0, "Found 0 examples in 1 file.\n", "")
