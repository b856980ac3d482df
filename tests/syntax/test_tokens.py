import pytest

from jeopardy_core.syntax.tokens import is_name, tokenize


def words(text):
    tokens = tokenize(text)
    return [tokens.written(index) for index in range(len(tokens.kinds))]


@pytest.mark.parametrize(
    "name", ["fib-pair", "n-1", "xs'", "_", "_k", "2nd", "größe", "λ", "数", "a--b", "Data"]
)
def test_a_name(name):
    assert is_name(name)
    assert words(f"({name})") == ["(", name, ")"]


@pytest.mark.parametrize(
    "text", ["", "data", "in", "12", "'a", "a b", "a.b", "--a", "a->b", "\u0301a", "a🙂", "a→"]
)
def test_not_a_name(text):
    assert not is_name(text)


def test_a_name_ends_before_an_arrow():
    assert words("n-1->k-->m") == ["n-1", "->", "k-", "->", "m"]


def test_a_comment_starts_only_where_a_token_could():
    text = "a--b (-- one. two\r c -- three"
    assert words(text) == ["a--b", "(", "c"]
    assert [text[start:end] for start, end in tokenize(text).comments] == ["-- one. two", "-- three"]


@pytest.mark.parametrize("separator", ["\x0c", "\x85", "\u2028"])
def test_only_a_line_end_ends_a_comment(separator):
    assert words(f"-- one{separator}two\nthree") == ["three"]


@pytest.mark.parametrize("space", ["\t", "\xa0", "\u2009", "\u202f", "\u3000", "\u200b", "\ufeff", "\x0c"])
def test_any_space_separates(space):
    assert words(f"f{space}x") == ["f", "x"]


def test_names_are_compared_composed():
    tokens = tokenize("cafe\u0301 caf\xe9")
    assert tokens.word(0) == tokens.word(1) == "caf\xe9"
    assert tokens.written(0) == "cafe\u0301"
