"""Warnings for comments that look meant for the tools, but that the tools do not read.

Prose must stay quiet, so the less a comment has of the right form, the more else must speak for it.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache

from jeopardy_core.analysis.comments import BLANK, Directive, directives, line_start
from jeopardy_core.checking.spelling import nearest
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Label, Span
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import parse_term
from jeopardy_core.syntax.tokens import tokenize

_SEMANTICS = ("reversible", "invertible")
_CHOICES = "Write `-- semantics: reversible` or `-- semantics: invertible`."
_OWN_LINE = "Move it to a line of its own."
_LONGEST_TERM = 500
_MOST_WARNINGS = 100

# Other languages' documentation comments start so. A second `--` has switched the comment off on purpose.
_OPENING = rf"-*+{BLANK}(?:[|^*#!@/]++{BLANK})?"
_PROMPT = rf"(?P<prompt>\w{{0,8}}+[>»›≫＞](?:{BLANK}[>»›≫＞])*+){BLANK}(?P<term>[^\r\n]*)"
_SETTING = (
    rf"(?P<key>[^\W\d_]{{4,12}}+)(?P<mark>{BLANK}(?:[:=：;]++>?|->?|is\b)?{BLANK})"
    r"[\"'`]?(?P<value>[\w-]*+)[\"'`]?(?P<rest>[^\r\n]*)"
)
# These two spare a keystroke the work on ordinary comments and examples.
_MAY_BE_SETTING = rf"(?=(?i:\w{{7,12}}+|mode){BLANK}(?i:[:=：;-]|(?:is\s++)?[\"'`]?(?:rev|inv|sem)))"
_NO_PLAIN_EXAMPLE = r"(?:(?<=[^\r\n]--)|(?! >>> [\w(]))"
_SUSPECT = re.compile(rf"--(?<!---){_NO_PLAIN_EXAMPLE}{_OPENING}(?:{_PROMPT}|{_MAY_BE_SETTING}{_SETTING})")
_INDENT = re.compile(BLANK)
_COMMENT_BELOW = re.compile(rf"(?:\r\n|\r|\n){BLANK}--")


def near_misses(text: str, is_function: Callable[[str], bool]) -> list[Diagnostic]:
    read = directives(text)
    found = [_repeated(each, read[0]) for each in read[1 : _MOST_WARNINGS + 1]]
    read_at = {each.span.start for each in read}
    for comment in _SUSPECT.finditer(text):
        if len(found) >= _MOST_WARNINGS:
            break
        if comment["prompt"]:
            found += _as_example(comment, is_function)
        elif comment.start() not in read_at:
            found += _as_directive(comment, has_directive=bool(read))
    return found


def _repeated(directive: Directive, first: Directive) -> Diagnostic:
    why = "already says so" if directive.semantics == first.semantics else f"says `{first.semantics}`"
    warning = _warning(directive.span, f"This comment is ignored, as another {why}.", "Keep only one.")
    return replace(warning, related=(Label(first.span, "this one counts"),))


def _as_example(comment: re.Match[str], is_function: Callable[[str], bool]) -> Iterator[Diagnostic]:
    prompt, term = comment["prompt"], comment["term"].rstrip()
    opening = comment.string[comment.start() : comment.start("prompt")]
    is_spelt = prompt == ">>>" and _INDENT.fullmatch(opening, 2) is not None
    is_alone = _stands_alone(comment)
    if (is_spelt and is_alone) or not term or (prompt.count(">") < 2 and not is_alone):
        return
    is_strong = len(prompt) > 1 and not prompt[0].isalnum()
    if not _is_code(term, is_function, is_strong) or not _is_comment(comment):
        return
    span = Span(comment.start(), comment.end("prompt"))
    if is_spelt:
        yield _warning(span, "This example is not run, as it shares its line with code.", _OWN_LINE)
    else:
        message = "This is not run as an example, as it does not start with `-- >>>`."
        yield _respelt(span, message, "-- >>>", is_alone)


def _is_code(term: str, is_function: Callable[[str], bool], is_strong: bool) -> bool:
    """Any run of words has the form of a call, so the form alone tells little."""
    if not is_strong and term[0] != "(" and not is_function(re.split(r"[\s(\[]", term)[0]):
        return False
    node = _parsed(term[:_LONGEST_TERM].removesuffix("."))
    if node is None:
        return is_strong and len(term) > _LONGEST_TERM and is_function(term.split()[0])
    if not isinstance(node, tree.Call):
        return is_strong and (not isinstance(node, tree.Variable) or is_function(node.name))
    names = [each.name.text for each in (node.function, *node.function.arguments)]
    has_value = not isinstance(node.argument, tree.Variable) or is_function(node.argument.name)
    if is_strong:
        return is_function(names[0]) or (has_value and len(names) == 1)
    return has_value and all(map(is_function, names))


@lru_cache(maxsize=4096)
def _parsed(term: str) -> tree.Term | None:
    """Each keystroke meets the same comments again."""
    parsed = parse_term(term, lambda _: False)
    return None if parsed.errors else parsed.tree


def _as_directive(comment: re.Match[str], has_directive: bool) -> Iterator[Diagnostic]:
    key, value, rest = comment["key"].lower(), comment["value"].lower(), comment["rest"].strip()
    is_marked = any(mark in comment["mark"] for mark in ":=：")
    has_remark = re.search(r"\w", rest) is not None
    if key == "reversible" and value == "semantics":
        # As a heading, or as the end of a sentence, it is prose.
        if has_directive or rest or _has_comment_beside(comment):
            return
        key, value = value, key
    if key != "semantics" and (key, value) != ("mode", "reversible") and not nearest(key, ["semantics"]):
        return
    meant = _semantics_meant(value)
    if meant:
        is_prose = has_remark and (not is_marked or (rest[0].isalpha() and len(rest.split()) > 2))
    else:
        is_prose = key != "semantics" or not is_marked or bool(rest)
        is_prose |= not value and _has_comment_beside(comment)
    if is_prose or not _is_comment(comment):
        return
    span, ignored = (
        Span(comment.start(), comment.start() + len(comment[0].rstrip())),
        "This comment is ignored",
    )
    if meant is None:
        why = f"there is no semantics `{comment['value']}`" if value else "it names no semantics"
        yield _warning(span, f"{ignored}, as {why}.", _CHOICES)
        return
    right, is_alone = f"-- semantics: {meant}", _stands_alone(comment)
    if has_remark:
        hint = f"Write `{right}` on a line of its own, and the rest on another."
        yield _warning(span, f"{ignored}, as more follows `{comment['value']}`.", hint)
    elif directives(comment[0]):
        yield _warning(span, f"{ignored}, as it shares its line with code.", _OWN_LINE)
    else:
        yield _respelt(span, f"{ignored}. Did you mean `{right}`?", right, is_alone)


def _semantics_meant(word: str) -> str | None:
    if word.startswith(("ir", "un", "non")):
        return None
    starts = [each for each in _SEMANTICS if len(word) > 2 and each.startswith(word[:6])]
    return starts[0] if starts else nearest(word, _SEMANTICS)


def _stands_alone(comment: re.Match[str]) -> bool:
    text, start = comment.string, comment.start()
    return _INDENT.fullmatch(text, line_start(text, start), start) is not None


def _is_comment(comment: re.Match[str]) -> bool:
    """Its dashes may be inside a text, a name or another comment."""
    start = line_start(comment.string, comment.start())
    comments = tokenize(comment.string[start : comment.end()]).comments
    return bool(comments) and start + comments[0].start == comment.start()


def _has_comment_beside(comment: re.Match[str]) -> bool:
    text = comment.string
    start = line_start(text, comment.start())
    above = line_start(text, max(start - 1 - text.endswith("\r\n", 0, start), 0))
    return text[above:start].lstrip().startswith("--") or bool(_COMMENT_BELOW.match(text, comment.end()))


def _respelt(span: Span, message: str, right: str, is_alone: bool) -> Diagnostic:
    if not is_alone:
        return _warning(span, message, _OWN_LINE)
    return replace(_warning(span, message), fixes=(Fix(f"Change to `{right}`", (Edit(span, right),)),))


def _warning(span: Span, message: str, hint: str | None = None) -> Diagnostic:
    return Diagnostic("ignored-comment", "warning", message, span, hint=hint)
