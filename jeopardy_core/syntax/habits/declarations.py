"""Declarations that are another language's from their first word. To repair them would only add noise."""

import re

from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Span
from jeopardy_core.syntax.habits.hints import IMPORT_FORMS, TO_EVALUATE
from jeopardy_core.syntax.messages import syntax_error
from jeopardy_core.syntax.source import LINE_END
from jeopardy_core.syntax.tokens import MAIN, NAME, Tokens

_CLAUSE = "Write a clause as `swap (a, b) = (b, a).`, and a constant as `two = 2.`"
_DATA = "Write `data tree 'a = [leaf] [node (tree 'a) 'a (tree 'a)].` There are no aliases or records."

# A program may name a function `type` or `open`, so what follows the word must look foreign too.
_DEFINER = re.compile(
    r"(?:let\s+rec|(?:pub\s+)?fn|def|fun|func|function)\s+(?=[\w'-]++\s*+[^\s=.])"
    r"|let\s+(?=\w[^=]*=(?![\s\S]*\sin\s))|(?:val|var|const)\s+(?=\w[^.]*+\Z)"
)
_TYPE = re.compile(
    r"(?:(?:data|new)?type|enum|struct)(?=\s+(?:[A-Z']|alias\s|\w[^.]*[|{]))"
    r"|type(?=\s[\w'\s-]++=\s*+\[[^][.]*+\]\s*+\[)"
)
_CLASS = re.compile(r"(?:class|instance|trait|impl|interface)(?=\s+[A-Z(])")
_IMPORT = re.compile(r"(?:open|use|using|include|require)(?=\s+(?:[A-Z]|\w+::))")
_PROLOG = re.compile(r"[^=:]*+(:-)\s")
_UNCOMMENTED = re.compile(r">>>|(?i:semantics(?=\s*:\s*(?:rever|inver)))")


def foreign_declaration(tokens: Tokens) -> Diagnostic | None:
    text, kinds = tokens.text, tokens.kinds
    if kinds.startswith(MAIN):
        return _foreign_main(tokens)
    if found := _DEFINER.match(text):
        word = " ".join(found[0].split())
        fix = Fix(f"Remove `{word}`", (Edit(Span(*found.span()), ""),))
        return syntax_error(
            f"a declaration starts with its own name, with no `{word}`", tokens.span(0), _CLAUSE, fix
        )
    if found := _TYPE.match(text):
        fix = Fix("Replace with `data`", (Edit(tokens.span(0), "data"),))
        return syntax_error(f"a type is declared with `data`, not `{found[0]}`", tokens.span(0), _DATA, fix)
    if found := _CLASS.match(text):
        hint = "A type is declared with `data`, and a function can take functions as parameters."
        return syntax_error(f"Jeopardy has no `{found[0]}`", tokens.span(0), hint)
    if "=" not in kinds and _IMPORT.match(text):
        return syntax_error("an import starts with `import`", tokens.span(0), IMPORT_FORMS)
    if kinds.startswith(NAME) and (found := _PROLOG.match(text)):
        hint = "A clause gives a result: `add ([suc m], n) = [suc (add (m, n))].`"
        return syntax_error("Jeopardy has no `:-`", Span(*found.span(1)), hint)
    if found := _UNCOMMENTED.match(text):
        line = LINE_END.split(text)[0]
        fix = Fix("Start the line with `--`", (Edit(Span(0, len(line)), f"-- {line}"),))
        return syntax_error(f"`{found[0]}` is read only in a comment", Span(*found.span()), fix=fix)
    if "=" not in kinds and kinds.startswith(NAME) and tokens.written(0) in ("print", "println", "assert"):
        return syntax_error("a term cannot stand by itself", tokens.span(0), TO_EVALUATE)
    return None


def _foreign_main(tokens: Tokens) -> Diagnostic | None:
    kinds = tokens.kinds
    has_type = len(kinds) > 2 and tokens.written(1) in (":", "::")
    if not has_type and not re.match(r"M[n()]*=.|M[n(V)]++[0ct]", kinds):
        return None
    is_named = re.fullmatch(r"M=[n(V)]+\.?", kinds)
    fix = Fix("Remove `=`", (Edit(Span(tokens.ends[0], tokens.starts[2]), " "),)) if is_named else None
    at = 1 if has_type else kinds.index("=") if "=" in kinds else 2
    return syntax_error(
        "`main` only names the function to run", tokens.span(at), f"Write `main f.` {TO_EVALUATE}", fix
    )
