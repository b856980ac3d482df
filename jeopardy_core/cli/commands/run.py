"""`jeopardy run`: one function on one value, in either direction."""

from argparse import Namespace
from unicodedata import normalize

from jeopardy_core.analysis.analyser import file_analyser
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.cli.arguments import limits_of
from jeopardy_core.cli.console import Console
from jeopardy_core.cli.inputs import read_text
from jeopardy_core.cli.outcomes import Outcomes
from jeopardy_core.cli.status import Misuse
from jeopardy_core.syntax.source import read_source

_NAMES_OFFERED = 5


def execute(options: Namespace, console: Console) -> int:
    snapshot = file_analyser(options.file).update(read_source(options.file).text, options.semantics)
    if options.function is not None:
        name, backward = normalize("NFC", options.function), options.backward
    elif snapshot.main:
        name, backward = snapshot.main.name, options.backward != snapshot.main.inverted
    else:
        raise Misuse(_without_main(options.file, snapshot))
    value = read_text(console.input) if options.value == "-" else options.value
    result = Runner().call(snapshot, name, value, backward, limits_of(options), options.trace)
    outcomes = Outcomes(options.file, snapshot, console, options.json)
    return outcomes.show(result, "<value>", value, lambda: snapshot.call(name, backward, value))


def _without_main(path: str, snapshot: Snapshot) -> str:
    names = list(snapshot.entry_points or snapshot.functions)
    if not names:
        return f"{path} has no function to run"
    offered = ", ".join(names[:_NAMES_OFFERED]) + ", …" * (len(names) > _NAMES_OFFERED)
    return f"{path} has no `main` that names a function: choose one with -f ({offered})"
