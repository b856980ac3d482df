"""Programs that look like what a rewrite expects, and are not."""

import pytest

from jeopardy_core import analyse
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.inverse import write_inverse
from tests.meaning.library import LIBRARY

ARITHMETIC = """
add (0, n) = n. add ([suc m], n) = [suc (add (m, n))].
times (0, _) = 0. times ([suc m], n) = add (n, times (m, n)).
"""


def there_and_back(source, value):
    program = analyse(source)
    (result,) = program.run("f", value).values
    assert program.run("f", result, backward=True).values == (value,)
    return result


def test_a_list_of_its_own_kind_is_not_cut_by_its_size():
    source = f"""
        data cell = [nil] [cons cell cell]. {ARITHMETIC}
        append ([], b) = b. append (x : a, b) = x : append (a, b).
        cells [] = 0. cells (a : b) = [suc (add (cells a, cells b))].
        f (a, b) = (cells a, append (a, b)).
    """
    assert there_and_back(source, "(([] : []) : [], [] : [])") == "(2, ([] : []) : [] : [])"


def test_a_function_that_hands_over_after_one_item_is_not_append():
    source = f"""{LIBRARY}
        plainly 0 = [false].
        glue ([], ys) = ys.
        glue (x : xs, ys) = case plainly 0 of [true] -> x : glue (xs, ys); [false] -> x : onto (xs, ys).
        bump [] = []. bump (x : xs) = [suc x] : bump xs.
        f xs = glue (bump xs, 0 : []).
    """
    assert there_and_back(source, "1 : 2 : 3 : []") == "2 : 4 : 3 : 0 : []"


def test_a_write_that_spoils_its_cell_blocks_later_reads():
    source = """
        data pair 'a 'b = [pair 'a 'b] [gone 'a 'b].
        data two 'a 'b = [two 'a 'b].
        find [two k ((k, v) : _)] = v. find [two k ((_, _) : r)] = find [two k r].
        spoil [two k ((k, v) : r)] = [gone k v] : r. spoil [two k ((a, b) : r)] = (a, b) : spoil [two k r].
        f [two [two i j] s] = [two [two i j] [two (find [two j s]) (spoil [two i s])]].
    """
    there_and_back(source, "[two [two 0 1] ((0, 5) : (1, 6) : [])]")


def test_a_loop_may_be_entered_with_what_its_caller_recurs_on():
    source = """
        turn ([], a, _) = a. turn (x : xs, a, c) = turn (xs, x : a, c).
        f [] = []. f (x : xs) = x : turn (f xs, [], xs).
    """
    assert "failed" not in analyse(source).functions["f"].explanation
    assert there_and_back(source, "1 : 2 : 3 : []") == "1 : 3 : 2 : []"


def test_a_row_of_polynomials_is_undone_one_by_one():
    source = f"{ARITHMETIC} step n = [suc (times (n, n))]. f n = {'step (' * 10}n{')' * 10}."
    assert analyse(source).functions["f"].verdict == "invertible"
    there_and_back(source, "3")


def test_a_constant_that_is_squared_again_and_again_is_left_alone():
    source = f"{ARITHMETIC} square n = times (n, n). f n = add (n, {'square (' * 30}3{')' * 30})."
    assert analyse(source).functions["f"].verdict != "not-invertible"


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("two 0 = 1. two [suc n] = times (2, two n). f 0 = 1. f [suc n] = two (f n).", "4"),
        ("f 0 = 1. f 1 = 2. f [suc [suc n]] = add (f n, f [suc n]).", "24"),
    ],
)
def test_a_steep_function_is_not_tried_far_beyond_its_answer(source, value):
    there_and_back(ARITHMETIC + source, value)


def test_a_numeral_of_thousands_of_digits_can_be_explained_and_undone():
    source = f"{ARITHMETIC} f n = add (times (n, 1{'0' * 5_000}), n)."
    assert analyse(source).functions["f"].verdict == "invertible"
    assert "(invert" not in write_inverse(Analyser().update(source), "f")
    there_and_back(source, "12")


def test_a_table_of_many_hundred_entries_has_a_plan():
    table = "".join(f"word {n} = {n // 30} : {n % 30} : [].\n" for n in range(700))
    source = f"{LIBRARY}{table}f [] = []. f (n : ns) = append (word n, f ns)."
    assert "search" not in analyse(source).functions["f"].explanation
    assert there_and_back(source, "699 : 31 : []") == "23 : 9 : 1 : 1 : []"


def test_a_list_of_lists_is_a_pattern_whether_or_not_its_tails_are_used():
    program = analyse("f ((x : xs) : xss) = x.")
    assert program.run("f", "(4 : []) : []").values == ("4",)
