from importlib.resources import files

from parsimonious.grammar import Grammar

from jeopardy_core.syntax.notation import read_rules


def test_the_grammar_is_read_as_parsimonious_reads_it():
    text = files("jeopardy_core.syntax").joinpath("grammar.peg").read_text(encoding="utf-8")
    own, theirs = [[it.as_rule() for it in rules.values()] for rules in (read_rules(text), Grammar(text))]
    assert own == theirs
