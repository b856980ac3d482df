"""A program whose plans pass characters on whole, where others would pass on their codes."""

from dataclasses import replace

from jeopardy_core.core import Program
from jeopardy_core.types import NAT, Constructor
from jeopardy_core.values import CHAR

_UNUSED = Constructor("'other", (NAT,))


def with_whole_characters(program: Program) -> Program:
    """Only a type with one constructor falls into parts, so `char` gets a second, which no run makes."""
    (char,) = program.owners[CHAR]
    whole = replace(char, constructors=(*char.constructors, _UNUSED))
    return replace(program, datatypes={**program.datatypes, char.key: whole})
