"""What must hold of any text at all. The property tests and the fuzzer both use these."""

import logging
import re

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.comments import declared_semantics, find_examples
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.formatter import format_source
from jeopardy_core.syntax.scan import split
from jeopardy_core.syntax.source import LINE_END
from jeopardy_core.syntax.tokens import LITERALS, tokenize
from tests.syntax.reading import outlines, parse


def check_all(text):
    check_parser(text)
    check_rescan(text[: len(text) // 3] + text[len(text) // 2 :], text)
    check_formatter(text)
    check_analysis(text)


def check_parser(text):
    for span, (start, parsed) in zip(split(text), parse(text), strict=True):
        length = span.end - start
        for node in tree.walk(parsed.tree):
            assert 0 <= node.span.start <= node.span.end <= length, "a node lies outside its declaration"
            assert parsed.errors or not isinstance(node, tree.Hole), "a hole has no error"
        for error in parsed.errors:
            _check_diagnostic(error, length)


def check_rescan(before, after):
    """Scanning only near an edit finds what scanning everything does."""
    old = split(before)
    new, fresh = split(after, old), split(after)
    assert (new.starts, new.texts) == (fresh.starts, fresh.texts), "a rescan differs"
    start, old_end, new_end = new.change
    assert (old.texts[:start], old.texts[old_end:]) == (new.texts[:start], new.texts[new_end:])


def check_formatter(text):
    formatted = format_source(text)
    if formatted == text:
        return
    assert format_source(formatted) == formatted, "formatting is not idempotent"
    assert outlines(formatted) == outlines(text), "formatting changed a tree"
    assert _broken(formatted) == _broken(text), "formatting touched a broken declaration"
    assert _literals(formatted) == _literals(text), "formatting changed a literal"
    assert _comments(formatted) == _comments(text), "formatting changed the comments"
    assert _examples(formatted) == _examples(text), "formatting changed an example"
    assert declared_semantics(formatted) == declared_semantics(text), "formatting changed the semantics"
    assert set(LINE_END.findall(formatted)) <= (set(LINE_END.findall(text)) or {"\n"}), "a new line end"


def check_analysis(text):
    log, handler = logging.getLogger("jeopardy_core"), _Remembering()
    log.addHandler(handler)
    try:
        snapshot = Analyser().update(text)
        report = Judge().report(snapshot)
        diagnostics = [*snapshot.diagnostics, *report.diagnostics]
    finally:
        log.removeHandler(handler)
    for record in handler.records:
        raise record.exc_info[1] if record.exc_info else AssertionError(record.getMessage())
    for diagnostic in diagnostics:
        _check_diagnostic(diagnostic, len(text))
    for name, function in snapshot.functions.items():
        verdict = report.verdicts[name]
        assert not function.broken or verdict.kind == "unknown", "a broken function has a verdict"
        assert (verdict.kind == "not-invertible") == bool(verdict.counterexample)


def _check_diagnostic(diagnostic, length):
    edits = [edit for fix in diagnostic.fixes for edit in fix.edits]
    for start, end in [diagnostic.span, *(each.span for each in [*diagnostic.related, *edits])]:
        assert 0 <= start <= end <= length, f"{diagnostic.code} points outside the text"
    assert diagnostic.message, f"{diagnostic.code} has no message"
    assert not re.search("[\r\n]", diagnostic.message), f"{diagnostic.code} has a message of several lines"


def _broken(text):
    pairs = zip(split(text).texts, parse(text), strict=True)
    return [declaration for declaration, (_, parsed) in pairs if parsed.errors]


def _literals(text):
    tokens = tokenize(text)
    return [tokens.written(index) for index, kind in enumerate(tokens.kinds) if kind in LITERALS]


def _comments(text):
    return [text[start:end].rstrip() for start, end in tokenize(text).comments]


def _examples(text):
    return [(example.term, example.result) for example in find_examples(text)]


class _Remembering(logging.Handler):
    """An internal error is caught and logged, so it shows only here."""

    def __init__(self):
        super().__init__(logging.ERROR)
        self.records = []

    def emit(self, record):
        self.records.append(record)
