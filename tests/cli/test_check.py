from jeopardy_core.limits import MAX_SOURCE_BYTES
from tests.cli.terminal import jeopardy, save

LOSSY = "data bit = [o] [i].\nclear [o] = [o].\nclear [i] = [o].\n"


def test_a_row_for_each_function_and_a_summary():
    status, out, err = jeopardy("check", "tally.jeo")
    title, add, *rest = out.splitlines()
    assert (status, err, title) == (0, "", "tally.jeo")
    assert add.startswith("  add    : (nat, nat) -> nat  ✗ not invertible (invertible given ")
    assert rest == [
        "  double : nat -> nat         ✓ invertible",
        "  tally  : nat -> (nat, nat)  ✓ invertible",
        "",
        "Checked 1 file: no errors, no warnings.",
    ]


def test_explain_adds_reasons_and_hints():
    plain, explained = jeopardy("check", "tally.jeo").out, jeopardy("check", "--explain", "tally.jeo").out
    for addition in ("`add` is not invertible", "[overlapping-results]"):
        assert addition in explained
        assert addition not in plain


def test_an_error_fails_and_a_warning_does_not():
    warned = jeopardy("check", save("a.jeo", LOSSY))
    assert (warned.status, warned.out.splitlines()[-1]) == (0, "Checked 1 file: 2 warnings.")
    failed = jeopardy("check", save("a.jeo", LOSSY + "main clear."))
    assert (failed.status, failed.out.splitlines()[-1]) == (1, "Checked 1 file: 1 error, 1 warning.")


def test_json_of_a_function():
    ((report,),) = [each["files"] for each in jeopardy("check", "--json", save("a.jeo", LOSSY)).json]
    (function,) = report["functions"]
    assert report["path"] == "a.jeo"
    assert "`clear` is not invertible" in function.pop("explanation")
    assert sorted(function.pop("counterexample"), key=str) == [
        {"input": "[i]", "output": "[o]"},
        {"input": "[o]", "output": "[o]"},
    ]
    assert function == {
        "name": "clear",
        "type": "bit -> bit",
        "linear": True,
        "verdict": "not-invertible",
        "given": None,
    }


def test_json_counts_lines_and_characters_from_one():
    finished = jeopardy("check", "--json", save("a.jeo", "-- note\r\n\t𝑓 x = (x ?"))
    (report,) = finished.json[0]["files"]
    error = report["diagnostics"][0]
    assert (finished.status, error["code"], error["severity"]) == (1, "syntax-error", "error")
    assert [error[key] for key in ("line", "column", "end_line", "end_column")] == [2, 11, 2, 12]
    assert finished.out.isascii()


def test_the_semantics_flag_is_a_default_that_a_file_overrides():
    def codes(text, *flags):
        (report,) = jeopardy("check", "--json", *flags, save("a.jeo", text)).json[0]["files"]
        return [each["code"] for each in report["diagnostics"]]

    copy = "copy x = (x, x)."
    assert codes(copy) == []
    assert "reused-variable" in codes(copy, "--semantics", "reversible")
    assert codes("-- semantics: invertible\n" + copy, "--semantics", "reversible") == []


def test_a_file_past_the_limit_is_too_large():
    finished = jeopardy("check", "--json", save("a.jeo", b" " * (MAX_SOURCE_BYTES + 1)))
    (report,) = finished.json[0]["files"]
    assert (finished.status, [each["code"] for each in report["diagnostics"]]) == (1, ["too-large"])
    for command in (["test", "a.jeo"], ["fmt", "a.jeo"], ["run", "a.jeo", "0"]):
        status, _, err = jeopardy(*command)
        assert (status, err) == (
            1,
            "jeopardy: a.jeo is larger than 10 MB, the limit for a file [too-large]\n",
        )


def test_strict_fails_on_a_warning_but_not_on_information():
    save("warns.jeo", "first (a, _) = a.")
    save("informs.jeo", "down [suc n] = n.")
    assert jeopardy("check", "warns.jeo").status == 0
    assert jeopardy("check", "--strict", "warns.jeo").status == 1
    assert jeopardy("check", "--strict", "--json", "warns.jeo").status == 1
    assert jeopardy("check", "--strict", "informs.jeo").status == 0
