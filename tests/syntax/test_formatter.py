from textwrap import dedent

import pytest

from jeopardy_core.syntax.formatter import format_source, format_with_errors
from tests.syntax.properties import check_formatter
from tests.syntax.reading import PROGRAM


def formats(text, expected):
    text, expected = (dedent(each).removeprefix("\n") for each in (text, expected))
    assert format_source(text) == expected
    check_formatter(text)


def test_a_tidy_program_stays_as_it_is():
    assert format_source(PROGRAM) == PROGRAM


def test_spaces():
    formats(
        "  f( a,b:nat ):nat=[ c a(g b) ]:[ ] .main(invert f).",
        """
        f (a, b : nat) : nat = [c a (g b)] : [].
        main (invert f).
        """,
    )


def test_clauses_line_up_at_their_commas_and_equals_signs():
    formats(
        "join ([], ys) = ys. join (x:xs, []) = x:xs.\nless [zero] = 0. less [suc n] = n.",
        """
        join ([]    , ys) = ys.
        join (x : xs, []) = x : xs.
        less [zero ] = 0.
        less [suc n] = n.
        """,
    )


def test_data_lines_up_within_a_paragraph():
    formats(
        "data a=[a].\ndata longer 'x=[b 'x].\n\ndata c=[c].",
        """
        data a         = [a].
        data longer 'x = [b 'x].

        data c = [c].
        """,
    )


def test_wide_and_combining_letters_line_up_as_they_show():
    formats("f [語語] = 0. f e\u0301 = 1.", "f [語語] = 0.\nf e\u0301      = 1.\n")


def test_cases_and_lets_get_lines_of_their_own():
    formats(
        "f n = case n of 0->0;[suc k]->let a = f k in let b = case a of c->c in (a, b).",
        """
        f n =
          case n of
          ; 0       -> 0
          ; [suc k] ->
              let a = f k in
              let b =
                case a of
                ; c -> c
              in
              (a, b).
        """,
    )


def test_parentheses_that_close_a_case_stay():
    formats(
        "f (a, b) = case a of 0 -> (case b of 0 -> 1; n -> n); m -> m.",
        """
        f (a, b) =
          case a of
          ; 0 ->
              (case b of
               ; 0 -> 1
               ; n -> n)
          ; m -> m.
        """,
    )


def test_what_is_too_wide_is_broken():
    a, b, c = (letter * 40 for letter in "abc")
    formats(f"data t = [{a}] [{b}] [{c}].", f"data t =\n  [{a}]\n  [{b}]\n  [{c}].\n")
    formats(f"f x = ({a}, {b}, {c}).", f"f x =\n  ({a},\n   {b},\n   {c}).\n")
    formats(f"abc = [{a}, {b}, {c}].", f"abc =\n  [{a}, {b},\n   {c}].\n")
    formats(f"import m ({a}, {b}, {c}).", f"import m ({a}, {b},\n          {c}).\n")
    formats(f"f x = {a} : {b} : {c}.", f"f x =\n  {a} : {b} :\n  {c}.\n")


def test_constants_line_up_within_a_paragraph():
    formats(
        'import  list(map,fold) .import"a.jeo".\none=[ 1 , ].\nseveral=[1,2].\ndata t=[t].\n\nc="  ,( -- ".',
        """
        import list (map, fold).
        import "a.jeo".
        one     = [1,].
        several = [1, 2].
        data t = [t].

        c = "  ,( -- ".
        """,
    )


def test_function_parameters_stay_with_the_name():
    formats(
        "on f\ng[]=[].\non f g(x:xs)=on( invert f )g xs.",
        """
        on f g []       = [].
        on f g (x : xs) = on (invert f) g xs.
        """,
    )


@pytest.mark.parametrize("text", ["f (x : maybe nat) = x.", "f y =\n  let x : either nat t = y in\n  x."])
def test_a_type_may_come_from_an_import(text):
    assert format_with_errors(f'import "a.jeo".\n{text.replace(" : ", ":")}') == (
        f'import "a.jeo".\n{text}\n',
        [],
    )


def test_comments_stay_where_they_are():
    formats(
        """


           -- About f.
        f 0 = 0. -- base
        -- between
        f n = case n of -- why
           -- above a branch
           1 -> 1 -- first
         ; m -> m. -- second



        -- The end.

        """,
        """
        -- About f.
        f 0 = 0.  -- base
        -- between
        f n =
          case n of  -- why
          -- above a branch
          ; 1 -> 1   -- first
          ; m -> m.  -- second

        -- The end.
        """,
    )


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_line_ends_are_kept(end):
    assert format_source(f"f x=x.{end}g y=let z=y in z.") == end.join(
        ["f x = x.", "g y =", "  let z = y in", "  z.", ""]
    )


def test_mixed_line_ends_alone_change_nothing():
    text = "f x = x.\r\ng y = y.\nh z = z.\r\n"
    assert format_source(text) == text
    assert format_source(text.replace("h z", "h  z")) == "f x = x.\r\ng y = y.\r\nh z = z.\r\n"


@pytest.mark.parametrize(
    ("text", "expected"), [("", ""), (" \n\n", ""), ("\ufefff x=x.", "\ufefff x = x.\n")]
)
def test_edges(text, expected):
    assert format_source(text) == expected


def test_a_broken_declaration_is_left_untouched_and_reported():
    text = "f x=x.\n\nbad  ( a,b =\n\t a .  -- help\n\ng y=y."
    formatted, (error,) = format_with_errors(text)
    assert formatted == "f x = x.\n\nbad  ( a,b =\n\t a .  -- help\n\ng y = y.\n"
    assert text[: error.span.start].endswith("( a,b")
