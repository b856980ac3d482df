import pytest

from tests.cli.terminal import ENDLESS, TALLY, jeopardy, lines, save


def test_main_both_ways():
    assert jeopardy("run", "tally.jeo", "5") == (0, "(5, 10)\n", "")
    assert jeopardy("run", "-b", "tally.jeo", "(5, 10)") == (0, "5\n", "")


def test_a_named_function():
    assert jeopardy("run", "-f", "double", "--backward", "tally.jeo", "6").out == "3\n"


def test_the_name_may_have_a_decomposed_accent():
    assert jeopardy("run", "-f", "e\u0301", save("a.jeo", "\xe9 x = x."), "6").out == "6\n"


def test_an_inverted_main_runs_backwards_by_default():
    save("a.jeo", TALLY.replace("main tally", "main (invert double)"))
    assert jeopardy("run", "a.jeo", "6").out == "3\n"
    assert jeopardy("run", "-b", "a.jeo", "6").out == "12\n"


def test_without_main_it_offers_the_entry_points():
    status, _, err = jeopardy("run", save("a.jeo", TALLY.replace("main tally.", "")), "1")
    assert status == 2
    assert "choose one with -f (double, tally)" in err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_value_from_standard_input(encoding):
    assert jeopardy("run", "-b", "tally.jeo", "-", stdin="(5,\r\n 10)\r\n".encode(encoding)).out == "5\n"


@pytest.mark.parametrize(
    ("arguments", "status", "outcome", "count"),
    [
        (["-f", "double", "tally.jeo", "2"], 0, "value", 1),
        (["-f", "add", "-b", "tally.jeo", "2"], 1, "ambiguous", 2),
        (["-f", "double", "-b", "tally.jeo", "3"], 1, "no-answer", 0),
        (["-f", "spin", "--time-limit", "0.1", "endless.jeo", "0"], 1, "limit", 0),
        (["-f", "grow", "--memory-limit", "8", "--time-limit", "100", "endless.jeo", "[]"], 1, "limit", 0),
        (["tally.jeo", "[]"], 1, "error", 0),
        (["-f", "triple", "tally.jeo", "1"], 1, "error", 0),
    ],
)
def test_each_outcome_as_json(arguments, status, outcome, count):
    save("endless.jeo", ENDLESS)
    finished = jeopardy("run", "--json", *arguments)
    (result,) = finished.json
    assert (finished.status, finished.err, list(result)) == (status, "", ["outcome", "values", "message"])
    assert (result["outcome"], len(result["values"]), bool(result["message"])) == (
        outcome,
        count,
        bool(status),
    )
    assert ("memory" in result["message"]) == ("--memory-limit" in arguments)


def test_two_answers_are_listed():
    first, *answers = jeopardy("run", "-f", "add", "-b", "tally.jeo", "1").out.splitlines()
    assert first.startswith("ambiguous: ")
    assert sorted(answers) == ["  (0, 1)", "  (1, 0)"]


def test_no_answer_quotes_where_it_failed():
    first, quoted, marks = jeopardy("run", "-f", "double", "-b", "tally.jeo", "3").out.splitlines()
    assert first.startswith("no answer: ")
    assert (quoted, marks[:7]) == ("  4 | double 0       = 0.", "    | ^")


def test_a_mistake_in_the_value_is_underlined():
    status, out, err = jeopardy("run", "-b", "tally.jeo", "(5, [])")
    first, *excerpt = err.splitlines()
    assert (status, out) == (1, "")
    assert first.startswith("<value>:1:5: error: ")
    assert excerpt[:2] == ["  1 | (5, [])", "    |     ^^"]


def test_an_unknown_function_is_one_line():
    (line,) = jeopardy("run", "-f", "dobule", "tally.jeo", "1").err.splitlines()
    assert "`double`" in line


def test_what_is_whole_runs_in_a_file_with_errors():
    save("a.jeo", TALLY + "odd x = (x.\n")
    assert jeopardy("run", "a.jeo", "1") == (0, "(1, 2)\n", "")
    status, _, err = jeopardy("run", "-f", "odd", "a.jeo", "1")
    assert status == 1
    assert "line 12" in err


def test_the_semantics_flag():
    save("a.jeo", "f 0 = 0.\nf [suc n] = n.\nmain f.")
    assert jeopardy("run", "a.jeo", "1").out == "0\n"
    assert jeopardy("run", "--semantics", "reversible", "a.jeo", "1").out.startswith("no answer: ")


def test_a_trace_is_a_tree_of_calls():
    save(
        "a.jeo",
        "next n = [suc n].\nhop n = next n.\nboth (a, xs) = (hop a, keep xs).\nkeep xs = xs.\nmain both.",
    )
    assert jeopardy("run", "--trace", "a.jeo", "(1, 7 : [])").out == lines(
        """
        both (1, 7 : []) = (2, 7 : [])  line 3
        ├ hop 1 = 2  line 2
        │ └ next 1 = 2  line 1
        └ keep (7 : []) = 7 : []  line 4
        (2, 7 : [])
        """
    )


def test_a_trace_leads_to_the_failure():
    out = jeopardy("run", "--trace", "-f", "double", "-b", "tally.jeo", "3").out.splitlines()
    assert out[:2] == ["(invert double) 3 has no answer  line 5", "└ (invert double) 1 has no answer  line 4"]
    assert out[2].startswith("    no branch")


def test_a_long_trace_is_cut_short_and_says_so():
    out = jeopardy("run", "--trace", "-f", "double", "tally.jeo", "5000").out
    assert "cut short" in out
    assert out.count("\n") < 400
    assert out.endswith("\n10000\n")


def test_a_trace_as_json():
    (result,) = jeopardy("run", "--trace", "--json", "-f", "double", "-b", "tally.jeo", "2").json
    step = {"function": "double", "backward": True, "note": None}
    inner = step | {"argument": "0", "result": "0", "line": 4, "steps": []}
    assert result["steps"] == [step | {"argument": "2", "result": "1", "line": 5, "steps": [inner]}]


def test_a_part_of_the_input_can_be_given():
    save("a.jeo", "import nat (add).\nimport list (append).\nmain add.")
    assert jeopardy("run", "-b", "--given", "3", "a.jeo", "5") == (0, "(3, 2)\n", "")
    assert jeopardy("run", "-b", "--given", "6", "a.jeo", "5").out.startswith("no answer: ")
    text = jeopardy("run", "-b", "-f", "append", "--raw-input", "--given", '"ink"', "a.jeo", "inkwell")
    assert text.out == '("ink", "well")\n'
    status, _, err = jeopardy("run", "-b", "--given", "[]", "a.jeo", "5")
    assert status == 1 and "Expected `nat` for `m`" in err
    save("b.jeo", "import nat (add).\nmain (invert add).")
    assert jeopardy("run", "--given", "3", "b.jeo", "5").out == "(3, 2)\n"
