"""`jeopardy fmt`: formats files in place, each in the encoding it was read in."""

from argparse import Namespace
from dataclasses import replace

from jeopardy_core.cli import status
from jeopardy_core.cli.console import Console, count, inert
from jeopardy_core.cli.excerpts import Listing
from jeopardy_core.cli.inputs import Sources
from jeopardy_core.syntax.formatter import format_with_errors
from jeopardy_core.syntax.source import SourceError, write_source


def execute(options: Namespace, console: Console) -> int:
    sources = Sources(options.paths, console)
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
                write_source(path, replace(source, text=text))
            except SourceError as error:
                sources.refuse(str(error))
                continue
            console.out.line(f"Formatted {inert(path)}")
        if errors:
            failed = True
            # The lines may have moved.
            is_rewritten = text != source.text and not options.check
            listing = Listing(path, text if is_rewritten else source.text, console.err)
            for diagnostic in format_with_errors(text).errors if is_rewritten else errors:
                listing.report(diagnostic)
            console.complain(f"in {path}, a declaration that has an error is left as it is")
    if unchanged:
        console.out.line(f"{count(unchanged, 'file')} already formatted.")
    return max(sources.status, status.FAILURE if failed else status.SUCCESS)
