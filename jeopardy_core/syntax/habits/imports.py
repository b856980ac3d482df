"""Imports and module headers as other languages write them."""

import re
from dataclasses import replace

from jeopardy_core.syntax.habits.atoms import Atoms
from jeopardy_core.syntax.habits.hints import IMPORT_FORMS
from jeopardy_core.syntax.habits.rewrite import Habit, rewrite
from jeopardy_core.syntax.messages import explain, syntax_error
from jeopardy_core.syntax.repair import Fault
from jeopardy_core.syntax.tokens import IMPORT

_HASKELL = re.compile(r"import\s+(?:qualified\s|[A-Z]\w*\.[A-Z])")
_PATH = re.compile(r"'?([\w./-]+\.jeo)'?")


def foreign_import(reader: Atoms, fault: Fault) -> Habit | None:
    tokens, kinds = reader.tokens, reader.kinds
    if "=" in kinds or not tokens.kinds or not reader.is_declaration:
        return None
    words = [tokens.written(index) for index in range(min(len(tokens.kinds), 3))]
    last = len(tokens.kinds) - tokens.kinds.endswith(".")
    if words[0] == "module":
        hint = "Every file is a module, and offers all that it declares."
        error = syntax_error("Jeopardy has no `module`", tokens.span(0), hint)
    elif words[::2] == ["from", "import"]:
        error = syntax_error("an import starts with `import`", tokens.span(0), IMPORT_FORMS)
    elif kinds[0] != IMPORT:
        return None
    elif last > 1 and (path := _PATH.fullmatch(reader.text(range(1, last)))):
        written = f'"{path[1]}"' + "." * (last == len(tokens.kinds))
        error = rewrite(reader, "a path goes in double quotes", 1, range(1, last), written).diagnostic
    elif _HASKELL.match(tokens.text):
        message = "a module is one plain name from the library, or a path in quotes"
        error = syntax_error(message, reader.span(range(1, last)), IMPORT_FORMS)
    else:
        error = explain(tokens, fault)
        # Dropping a word would parse, but not mean what was meant.
        if fault.repair.end > fault.repair.start or not error.fixes:
            error = replace(error, hint=IMPORT_FORMS, fixes=error.fixes if fault.repair.inserted else ())
    return Habit(error, len(kinds))
