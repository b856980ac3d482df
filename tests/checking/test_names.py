"""Name resolution, and its suggestions."""

import pytest

from tests.support import analyse, check, edited


@pytest.mark.parametrize(
    ("wrong", "right", "code", "source"),
    [
        ("tiwce", "twice", "unknown-function", "twice x = (x, x). f x = {} x."),
        ("tiwce", "twice", "unknown-function", "twice x = (x, x). main (invert {})."),
        ("gren", "green", "unknown-constructor", "data light = [green]. f [green] = [{}]."),
        ("lsit", "list", "unknown-type", "data row = [row ({} nat)]."),
        ("totl", "total", "unbound-variable", "f total = [suc {}]."),
    ],
)
def test_a_slip_costs_one_message_which_offers_the_name(wrong, right, code, source):
    text = source.format(wrong)
    (found,) = analyse(text).diagnostics
    assert (found.code, text[slice(*found.span)]) == (code, wrong)
    assert f"Did you mean `{right}`?" in found.message
    assert edited(text, found.fixes[0].edits) == source.format(right)


def test_nothing_is_suggested_for_a_name_that_is_like_no_other():
    (found,) = analyse("f x = elephant x.").diagnostics
    assert "Did you mean" not in found.message


def test_a_variable_ends_with_its_branch():
    check(
        """
        f n = case n of ; [suc k] -> k ; 0 -> k.
                                              ^ unbound-variable
        """
    )


def test_the_order_of_declarations_does_not_matter():
    check("main f. f x = g [wrap x]. g [wrap x] = x. data wrap = [wrap nat].")


@pytest.mark.parametrize(
    "source",
    [
        "f x = x. g x = x. f y = y.",
        "data a = [x]. data a = [y].",
        "data a = [x]. data b = [x].",
        "data a 'p 'p = [x 'p].",
        "f x = x. main f. main f.",
    ],
)
def test_a_second_definition(source):
    assert [each.code for each in analyse(source).diagnostics] == ["duplicate-definition"]


@pytest.mark.parametrize("source", ["f x = (x, [suc]).", "f x = [zero x].", "data a = [a list]."])
def test_a_wrong_number_of_fields_or_arguments(source):
    assert [each.code for each in analyse(source).diagnostics] == ["wrong-arity"]


@pytest.mark.parametrize(("name", "is_mended"), [("after", True), ("before", True), ("missing", False)])
def test_the_fix_for_a_call_as_a_field_does_not_depend_on_the_order_of_checking(name, is_mended):
    source = f"before n = n.\nbetween n = [suc {name} n].\nafter n = before n.\n"
    (found,) = analyse(source).diagnostics
    mended = source.replace(f"{name} n]", f"({name} n)]")
    assert [edited(source, fix.edits) for fix in found.fixes] == [mended] * is_mended


def test_a_call_in_square_brackets_may_be_a_list_of_one():
    (found,) = analyse("single f x = [f x].").diagnostics
    assert "`[f x,]`" in found.message
