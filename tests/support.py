"""Inline sources for tests.

A source is dedented. `$0` marks the cursor. A line of carets marks a range of the line above, and may
carry a label:

    twice n = dobule n.
              ^^^^^^ unknown-function
"""

import os
import re
import textwrap
from typing import NamedTuple

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.modules import Modules
from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax.source import File, SourceError

_CARETS = re.compile(r"( *)(\^+) *(.*)\n?")


class Marked(NamedTuple):
    text: str
    marks: list[tuple[Span, str]]
    cursor: int | None


def marked(source):
    text, marks, cursor, line_start = "", [], None, 0
    for line in textwrap.dedent(source).removeprefix("\n").splitlines(keepends=True):
        if carets := _CARETS.fullmatch(line):
            marks.append((Span(*carets.span(2)).shifted(line_start), carets[3]))
            continue
        line_start = len(text)
        if "$0" in line:
            cursor = line_start + line.index("$0")
        text += line.replace("$0", "")
    return Marked(text, marks, cursor)


def analyse(source, semantics="invertible"):
    return Analyser().update(marked(source).text, semantics)


FOLDER = os.path.abspath("/project")  # noqa: PTH100


def path_of(name):
    return os.path.normpath(f"{FOLDER}/{name}")


def analyser_with(files, name="main.jeo"):
    """For a file beside others, given by name. It sees later changes to the dictionary."""

    def read(path):
        for each, source in files.items():
            if path_of(each) == path:
                return File(path, marked(source).text)
        raise SourceError(f"cannot read {path}: no such file or directory")

    return Analyser(path=path_of(name), modules=Modules(read))


def check(source, semantics="invertible", ignore=("missing-case",), files=None):
    """Asserts that the first pass reports exactly the marked ranges and codes. Returns those diagnostics."""
    text, marks, _ = marked(source)
    analyser = Analyser() if files is None else analyser_with(files)
    found = [each for each in analyser.update(text, semantics).diagnostics if each.code not in ignore]
    assert underlined(text, [(each.span, each.code) for each in found]) == underlined(text, marks), found
    return found


def underlined(text, marks):
    """The text with carets under each range, up to the end of the range's first line."""
    out, start = [], 0
    for line in text.split("\n"):
        out.append(line)
        for span, label in sorted(marks):
            if start <= span.start <= start + len(line):
                width = max(min(span.end, start + len(line)) - span.start, 1)
                out.append(f"{' ' * (span.start - start)}{'^' * width} {label}")
        start += len(line) + 1
    return "\n".join(out)


def edited(text, edits):
    for span, new in sorted(edits, key=lambda edit: edit.span, reverse=True):
        text = text[: span.start] + new + text[span.end :]
    return text
