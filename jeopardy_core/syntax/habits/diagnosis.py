"""One message for each fault, or for each run of faults that one habit explains."""

import re
from dataclasses import replace

from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Span
from jeopardy_core.syntax.habits import calls, terms
from jeopardy_core.syntax.habits.atoms import Atoms
from jeopardy_core.syntax.habits.brackets import list_with_rest, mixed_brackets
from jeopardy_core.syntax.habits.characters import single_quotes
from jeopardy_core.syntax.habits.data import foreign_data
from jeopardy_core.syntax.habits.hints import with_hint
from jeopardy_core.syntax.habits.imports import foreign_import
from jeopardy_core.syntax.messages import explain, syntax_error
from jeopardy_core.syntax.repair import BORROWED, Fault
from jeopardy_core.syntax.source import LINE_END
from jeopardy_core.syntax.tokens import STRAY, Tokens

_RULES = (
    foreign_import,
    single_quotes,
    foreign_data,
    list_with_rest,
    mixed_brackets,
    *terms.RULES,
    *calls.RULES,
)
_LONG_MARKS = ("//", "{-", "/*", "(*", '"""')
_COMMENT_MARKS = r'\A(?:#+|%+|//+|\{-|[/(]\*+|"""|-?[^\x00-\x7f][^\w\s]?)|(?:-\}|\*[/)]|""")\Z'


def diagnose(rule: str, tokens: Tokens, faults: list[Fault]) -> list[Diagnostic]:
    diagnostics: dict[int | str, Diagnostic] = {}
    keys: dict[str, str] = {}
    explained = -1
    reader = Atoms(tokens, rule == "declaration")
    for fault in faults:
        at = fault.noticed
        if at <= explained:
            continue
        habit = next((found for each in _RULES if (found := each(reader, fault))), None)
        explained = habit.end if habit else -1
        diagnostic = habit.diagnostic if habit else with_hint(explain(tokens, fault), tokens, fault)
        # Another language's mark is one mistake, however often a declaration has it.
        key: int | str = len(diagnostics)
        if not habit and reader.kinds[at] == STRAY:
            key = (diagnostic.hint and keys.setdefault(tokens.written(at), diagnostic.hint)) or (
                diagnostic.message if tokens.written(at) in BORROWED else key
            )
        diagnostics[key] = _merged(diagnostics[key], diagnostic) if key in diagnostics else diagnostic
    return list(diagnostics.values())


def _merged(first: Diagnostic, later: Diagnostic) -> Diagnostic:
    pairs = zip(first.fixes, later.fixes, strict=False)
    return replace(first, fixes=tuple(Fix(one.title, one.edits + other.edits) for one, other in pairs))


def foreign_comment(text: str) -> Diagnostic:
    """For a text that is all one comment of another language, or one whose dashes were pasted."""
    inner = re.sub(_COMMENT_MARKS, "", text).rstrip()
    plain = "--" + LINE_END.sub(lambda end: end[0] + "--", inner)
    mark = next((each for each in _LONG_MARKS if text.startswith(each)), text[: 1 + (text[0] == "-")])
    fix = Fix("Start the comment with `--`", (Edit(Span(0, len(text)), plain),))
    message = f"a comment starts with two plain hyphens, `--`, not `{mark}`"
    return syntax_error(message, Span(0, len(mark)), fix=fix)
