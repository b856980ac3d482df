"""`jeopardy run`: one function on one value, in either direction."""

from argparse import Namespace
from unicodedata import normalize

from jeopardy_core.analysis.analyser import file_analyser
from jeopardy_core.analysis.queries import Query, text_query
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.long_values import admits_text
from jeopardy_core.cli.arguments import limits_of
from jeopardy_core.cli.console import Console
from jeopardy_core.cli.inputs import STDIN, read_program, read_raw, read_text
from jeopardy_core.cli.outcomes import Outcomes
from jeopardy_core.cli.status import Misuse
from jeopardy_core.runtime.evaluation import Writer
from jeopardy_core.values import Value, as_text, show

_NAMES_OFFERED = 5


def execute(options: Namespace, console: Console) -> int:
    if options.json and options.raw_output:
        raise Misuse("--json and --raw-output each say how to print the result: choose one")
    path, source = read_program(options, console)
    snapshot = file_analyser(path).update(source.text, options.semantics)
    if options.function is not None:
        name, backward = normalize("NFC", options.function), options.backward
    elif snapshot.main:
        name, backward = snapshot.main.name, options.backward != snapshot.main.inverted
    else:
        raise Misuse(_without_main(path, snapshot))
    if options.raw_input:
        query = text_query(name, backward, read_raw(options.value, console.input), snapshot.scope)
    else:
        query = snapshot.call(
            name, backward, read_text(console.input) if options.value == STDIN else options.value
        )
    write = _raw_writer(snapshot, query) if options.raw_output else show
    result = Runner().run(snapshot, query, limits_of(options), options.trace, write, options.given)
    return Outcomes(snapshot, console, options.json, options.raw_output).show(result, query, "<value>")


def _raw_writer(snapshot: Snapshot, query: Query) -> Writer:
    """Only its type tells the empty text from another empty list."""
    may_be_text = query.function and admits_text(query.function.signature.output, snapshot.catalogue)

    def write(value: Value) -> str:
        text = as_text(value) if may_be_text else None
        return show(value) + "\n" if text is None else text

    return write


def _without_main(path: str, snapshot: Snapshot) -> str:
    names = list(snapshot.entry_points or snapshot.functions)
    if not names:
        return f"{path} has no function to run"
    offered = ", ".join(names[:_NAMES_OFFERED]) + ", …" * (len(names) > _NAMES_OFFERED)
    return f"{path} has no `main` that names a function: choose one with -f ({offered})"
