"""`jeopardy eval`: a term, a term on each line of standard input, or a prompt on a terminal."""

from argparse import Namespace

from jeopardy_core.cli import status
from jeopardy_core.cli.console import Console
from jeopardy_core.cli.inputs import STDIN, read_lines
from jeopardy_core.cli.prompt import converse
from jeopardy_core.cli.session import Session, has_content


def execute(options: Namespace, console: Console) -> int:
    session = Session(options, console)
    if options.term not in (None, STDIN):
        return session.answer(options.term)
    if console.input.isatty() and console.out.stream.isatty() and not options.json:
        return converse(session, console)
    worst = status.SUCCESS
    for line in filter(has_content, read_lines(console.input)):
        worst = max(worst, session.answer(line))
        if session.has_ended:
            break
    return worst
