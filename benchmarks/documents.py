"""The large files that are edited, and the keystrokes that edit them."""

import random
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple

from jeopardy_core import library
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.diagnostics import Edit, Span

EXAMPLES = Path(__file__).parents[1] / "examples"
RELEASED = Path(__file__).parents[1] / "tests" / "released"
"""These import nothing and never change, so figures stay comparable."""
IMPORTS = "".join(f"import {module}.\n" for module in library.MODULES)
_USES = (
    "step-{0} n = add (n, {0}).",
    "all-{0} xs = map step-{0} (reverse xs).",
    "rows-{0} xss = map (map step-{0}) xss.",
    'show-{0} n = append ("item {0}: ", decimal n).',
    "page-{0} ns = map show-{0} (all-{0} ns).",
)
_LINKS = (
    "link-{} (a, b) = link-{} (b, [suc a]).",
    "link-{} (a, b) = let (c, d) = link-{} (a, b) in (d, c).",
    "link-{} pair = link-{} pair.",
)


class Template(NamedTuple):
    """An example, cut after each name that it defines, so that joining the pieces renames them."""

    pieces: list[str]
    lines: int


def realistic(lines: int) -> str:
    """Renamed copies of the released examples, with their comments. With no `main`, each has entry points."""
    templates = [_template(path.read_text(encoding="utf-8")) for path in sorted(RELEASED.glob("*.jeo"))]
    copies = []
    for number in count():
        template = templates[number % len(templates)]
        copies.append(f"-{number}".join(template.pieces))
        lines -= template.lines
        if lines <= 0:
            break
    return "".join(copies)


def chain(lines: int) -> str:
    """A function on each line, which calls the one above."""
    links = [_LINKS[number % len(_LINKS)].format(number, number - 1) for number in range(1, lines)]
    return "\n".join(["link-0 (a, b) = ([suc a], [suc b]).", *links, ""])


def library_uses(lines: int) -> str:
    """A function on each line. Each calls the library, and most need an instance of their own."""
    return IMPORTS + "".join(
        f"{use.format(number)}\n" for number in range(lines // len(_USES)) for use in _USES
    )


def importers(text: str, name: str, wanted: int) -> list[str]:
    """Each imports the text, which has that name, and has 100 lines that call ten of its functions."""
    functions, choose = list(Analyser().update(text).functions), random.Random(0).sample
    calls = [
        [f"via-{number} x = {each} x.\n" for number, each in enumerate(choose(functions, 10) * 10)]
        for _ in range(wanted)
    ]
    return ["".join([f'import "{name}".\n', *own]) for own in calls]


def _template(source: str) -> Template:
    text = re.sub(r"^(main .*|-- semantics:.*)\n", "", source, flags=re.MULTILINE)
    snapshot = Analyser().update(text)
    facts = [(snapshot.start_of(each), snapshot.facts(each)) for each in snapshot.declarations]
    for example in snapshot.examples:
        facts.append((example.span.start, snapshot.term_facts(example.term)))
        if example.result and example.result_span:
            facts.append((example.result_span.start, snapshot.term_facts(example.result)))
    names = [(start, each) for start, found in facts for each in found.occurrences]
    names = [(start, each) for start, each in names if each.namespace in ("function", "type", "constructor")]
    defined = {(each.namespace, each.name) for _, each in names if each.defines}
    cuts = sorted(start + each.span.end for start, each in names if (each.namespace, each.name) in defined)
    pieces = [text[start:end] for start, end in zip([0, *cuts], [*cuts, len(text)], strict=True)]
    return Template(pieces, text.count("\n"))


def clauses(text: str, wanted: int) -> list[Span]:
    """A fixed random choice of the one-line clauses."""
    found = [Span(*match.span()) for match in re.finditer(r"^(?!data )\w.* = .*\.$", text, re.MULTILINE)]
    return random.Random(0).choices(found, k=wanted)


def keystrokes(text: str, places: int) -> Iterator[Edit]:
    """At each place: a space, a stray bracket, a lost final dot, a slip in a name, a line at the top.

    The keystroke after each undoes it.
    """
    for start, end in clauses(text, places):
        body = text.index(" = ", start) + 3
        name = re.compile(r"\b(?!let\b|case\b)\w|\]").search(text, body)
        assert name
        slip = (name.end(), "q")
        for at, typed in ((body, " "), (body, "("), slip, (0, "\n")):
            yield Edit(Span(at, at), typed)
            yield Edit(Span(at, at + 1), "")
        yield Edit(Span(end - 1, end), "")
        yield Edit(Span(end - 1, end - 1), ".")
