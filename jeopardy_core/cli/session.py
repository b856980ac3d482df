"""What `eval` does with a line: evaluate a term, or carry out a command such as `:type`."""

import json
import re
from argparse import Namespace
from collections.abc import Iterable
from unicodedata import normalize

from jeopardy_core.analysis.analyser import file_analyser
from jeopardy_core.analysis.queries import find_callee
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.checking.declaration import written_name
from jeopardy_core.cli import status
from jeopardy_core.cli.arguments import limits_of
from jeopardy_core.cli.console import Console, count, inert
from jeopardy_core.cli.excerpts import Listing
from jeopardy_core.cli.inputs import STDIN, read_program
from jeopardy_core.cli.outcomes import Outcomes
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.ide.examples import abbreviate
from jeopardy_core.results import RunResult
from jeopardy_core.syntax.source import SourceError
from jeopardy_core.syntax.tokens import INVERT, NAME, tokenize
from jeopardy_core.types import UNIT_TYPE, Signature

COMMANDS = (":help", ":quit", ":reload", ":type")
_TERM_WIDTH = 60
_MISREAD = {"unbound-variable", "wrong-arity"}
"""What comes of reading a function as a term."""
_FUNCTION_TOKENS = re.compile(f"[{NAME}{INVERT}()]+")
_HELP = """\
TERM        evaluate it, as in `(invert f) 3`
:type TERM  show the type of a term or a function
:reload     read the file and its imports again
:help       show this
:quit       leave
A command can be shortened, as in `:t`."""


def has_content(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith("--")


class Session:
    def __init__(self, options: Namespace, console: Console) -> None:
        self._options, self._console = options, console
        self._runner = Runner()
        self._load()
        self.has_ended = False

    def answer(self, line: str) -> int:
        """Returns the exit status."""
        if not line.lstrip().startswith(":"):
            return self._evaluate(line)
        word, operand = [*line.split(None, 1), ""][:2]
        meant = [command for command in COMMANDS if command.startswith(word)]
        if len(meant) != 1:
            return self._refuse(f"There is no command `{word}`. The commands are {', '.join(COMMANDS)}.")
        (command,) = meant
        if command == ":type":
            return self._type(operand)
        if has_content(operand):
            return self._refuse(f"Nothing may follow `{command}`.")
        if command == ":reload":
            return self._reload()
        if command == ":help":
            return self._tell(_HELP)
        self.has_ended = True
        return status.SUCCESS

    def names(self) -> Iterable[str]:
        """Those that a term may use."""
        return [
            *map(written_name, self._snapshot.scope.keys()),
            *self._snapshot.catalogue.constructors,
            "invert",
        ]

    def report_errors(self) -> int:
        """Shows the file's errors, if this is not JSON, and counts them."""
        errors = [each for each in self._snapshot.diagnostics if each.severity == "error"]
        listing = Listing(self._name, self._snapshot.text, self._console.err)
        for error in () if self._options.json else errors:
            listing.report(error)
        return len(errors)

    def _load(self) -> None:
        options = self._options
        self._name, source = read_program(options, self._console)
        self._snapshot = file_analyser(self._name).update(source.text, options.semantics)
        self._outcomes = Outcomes(self._snapshot, self._console, options.json)

    def _evaluate(self, term: str) -> int:
        query = self._snapshot.term(term)
        try:
            result = self._runner.run(self._snapshot, query, limits_of(self._options), self._options.trace)
        except KeyboardInterrupt:
            self._runner = Runner()  # It may have been stopped in the middle of its bookkeeping.
            raise
        return self._outcomes.show(result, query)

    def _type(self, text: str) -> int:
        if not has_content(text):
            return self._refuse("Give `:type` a term or a function, as in `:type (1, [])`.")
        tokens, query = tokenize(text), self._snapshot.term(text)
        written = normalize("NFC", text[: tokens.ends[-1]]) if tokens.kinds else text
        catalogue, types = self._snapshot.catalogue, []
        # A name may be both a function's and a constant's.
        if _FUNCTION_TOKENS.fullmatch(tokens.kinds):
            found = self._function_type(written)
            if isinstance(found, str):
                types.append(found)
            elif found.code == "unknown-function" and _MISREAD & {it.code for it in query.diagnostics}:
                return self._refuse(found.message)
        if query.function:
            types.append(catalogue.show_signature(Signature(UNIT_TYPE, query.function.signature.output)))
        if not types:
            return self._outcomes.show(RunResult("error", (), query.message), query)
        symbol = self._snapshot.lookup(written)
        doubt = f"`{written}` has an error, so its type may be wrong" * bool(
            symbol and not symbol.function.function
        )
        if not self._options.json:
            types = ["\n".join([f"{abbreviate(written, _TERM_WIDTH)} : {each}" for each in types])]
        return self._outcomes.show(RunResult("value", tuple(types), doubt))

    def _function_type(self, written: str) -> str | Diagnostic:
        scope = self._snapshot.scope
        if interface := scope.interface(written):
            return scope.catalogue.show_signature(interface.signature, parameters=interface.parameters or ())
        callee = find_callee(written, False, scope)
        if isinstance(callee, Diagnostic):
            return callee
        return scope.catalogue.show_signature(callee.signature, callee.inverted)

    def _reload(self) -> int:
        if self._options.file == STDIN:
            return self._refuse("Standard input cannot be read again.")
        try:
            self._load()
        except SourceError as error:
            return self._refuse(f"{error}. The version read before stays in use.")
        self._runner = Runner()
        if errors := self.report_errors():
            return self._refuse(f"Reloaded {self._options.file}, which has {count(errors, 'error')}.")
        return self._tell(f"Reloaded {inert(self._options.file)}.")

    def _tell(self, text: str) -> int:
        fields = {"outcome": "value", "values": [], "message": text}
        self._console.out.line(json.dumps(fields) if self._options.json else text)
        return status.SUCCESS

    def _refuse(self, message: str) -> int:
        return self._outcomes.show(RunResult("error", (), message))
