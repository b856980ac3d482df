"""`jeopardy fmt`: formats files in place, or standard input as a filter, each in its own encoding."""

from argparse import Namespace
from collections.abc import Sequence

from jeopardy_core.cli import status
from jeopardy_core.cli.console import Console, count, inert
from jeopardy_core.cli.excerpts import Listing
from jeopardy_core.cli.inputs import STDIN, Sources, read_piped, stdin_name
from jeopardy_core.cli.saving import rewrite
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.syntax.formatter import format_with_errors
from jeopardy_core.syntax.source import SourceError, as_source


def execute(options: Namespace, console: Console) -> int:
    if STDIN in options.paths and not options.check:
        return _filter(options, console)
    sources = Sources(options, console)
    unchanged = 0
    failed = False
    for path, source in sources:
        text, errors = format_with_errors(source.text)
        if text == source.text:
            unchanged += not errors
        elif options.check:
            console.out.line(f"Would format {inert(path)}")
            failed = True
        else:
            try:
                rewrite(path, source.encoded(text))
            except SourceError as error:
                sources.refuse(str(error))
                continue
            console.out.line(f"Formatted {inert(path)}")
        if errors:
            failed = True
            _report(path, source.text, source.text if options.check else text, errors, console)
    if unchanged:
        console.out.line(f"{count(unchanged, 'file')} already formatted.")
    return max(sources.status, status.FAILURE if failed else status.SUCCESS)


def _filter(options: Namespace, console: Console) -> int:
    if len(options.paths) > 1:
        raise status.Misuse("`fmt -` prints the formatted text, so it takes no other path")
    name, data = stdin_name(options), read_piped(console.input)
    try:
        source = as_source(data, name)
        text, errors = format_with_errors(source.text)
        if text != source.text:
            data = source.encoded(text)
    finally:
        # Whatever has gone wrong, an editor may put this in place of its text.
        console.out.write_bytes(data)
    if errors:
        _report(name, source.text, text, errors, console)
    return status.FAILURE if errors else status.SUCCESS


def _report(path: str, before: str, after: str, errors: Sequence[Diagnostic], console: Console) -> None:
    listing = Listing(path, after, console.err)
    # The lines may have moved.
    for diagnostic in errors if after == before else format_with_errors(after).errors:
        listing.report(diagnostic)
    console.complain(f"in {path}, a declaration that has an error is left as it is")
