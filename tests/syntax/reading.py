"""What the parser makes of a text, in forms that a test can compare."""

from functools import lru_cache
from pathlib import Path

from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import parse_declaration
from jeopardy_core.syntax.scan import declared_type, split

PROGRAM = Path(__file__).with_name("program.jeo").read_text(encoding="utf-8")


@lru_cache(maxsize=2)
def parse(text):
    """Each declaration's start and what it parses to."""
    scan = split(text)
    types = {"nat", "list", "pair", *map(declared_type, scan.texts)}
    return [
        (start, parse_declaration(each, types.__contains__))
        for start, each in zip(scan.starts, scan.texts, strict=True)
    ]


def errors(text):
    return [error.shifted(start) for start, parsed in parse(text) for error in parsed.errors]


def outline(node):
    """A tree without its spans: `Call(f x)`."""
    match node:
        case tree.Name(_, word) | tree.Variable(_, word) | tree.TypeVariable(_, word):
            return word
        case tree.Numeral(_, value):
            return str(value)
        case tree.Character(_, value):
            return f"'{value}'"
        case tree.Text(_, value):
            return f'"{value}"'
        case tree.FunctionRef(_, name, inversions, arguments):
            given = f"<{' '.join([outline(each) for each in arguments])}>" if arguments else ""
            return name.text + given + "⁻¹" * inversions
        case tree.NamedType(_, name, ()):
            return f"Type({name.text})"
    inside = " ".join([outline(child) for child in tree.children(node)])
    kind = "Type" if isinstance(node, tree.NamedType) else type(node).__name__
    return f"{kind}({inside})" if inside else kind


def outlines(text):
    return [outline(parsed.tree) for _, parsed in parse(text)]
