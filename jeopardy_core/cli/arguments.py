"""The commands, their flags and their help."""

import argparse
import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NoReturn

from jeopardy_core.cli import status
from jeopardy_core.limits import LARGEST_LIMIT, Limits

_OVERVIEW = """\
examples:
  jeopardy check examples/                   errors, types and verdicts
  jeopardy run tally.jeo 5                   run main
  jeopardy run -b tally.jeo '(5, 10)'        run it backwards
  jeopardy eval tally.jeo '(invert add) 3'   evaluate any term
  jeopardy invert tally.jeo double           write the inverse out

`jeopardy COMMAND --help` describes a command.
Exit status: 0 for success, 1 for an error in the program or a run with no
single value, 2 for misuse."""

_COMMANDS = {
    "check": (
        "report errors, types and whether each function is invertible",
        "jeopardy check tally.jeo",
        "jeopardy check --explain tally.jeo",
        "jeopardy check --strict --json examples/",
    ),
    "run": (
        "run a function on a value, forwards or backwards",
        "jeopardy run tally.jeo 5",
        "jeopardy run -f double --backward --trace tally.jeo 4",
        "jeopardy run tally.jeo 5 | jeopardy run -b tally.jeo -",
        "jeopardy run -b --raw-input json.jeo - < data.json",
    ),
    "eval": (
        "evaluate a term, or each line of standard input",
        "jeopardy eval tally.jeo 'add (2, 3)'",
        "jeopardy eval tally.jeo 'let (2, n) = (invert add) 5 in n'",
        "jeopardy eval --json tally.jeo < terms.txt",
    ),
    "test": (
        "run the `-- >>>` examples and compare their recorded results",
        "jeopardy test tally.jeo",
        "jeopardy test --time-limit 60 examples/",
    ),
    "fmt": (
        "format files in place",
        "jeopardy fmt tally.jeo",
        "jeopardy fmt --check examples/",
        "jeopardy fmt - < tally.jeo",
    ),
    "invert": (
        "print a function's inverse as Jeopardy",
        "jeopardy invert tally.jeo double",
        "jeopardy invert tally.jeo double >> tally.jeo",
    ),
    "debug": ("serve an editor's debugger, by the Debug Adapter Protocol",),
}
_DEBUG_HELP = """\
An editor starts this command, and talks to it on standard input and output.
Its `launch` request says what to run:
  {"program": "tally.jeo", "term": "(invert double) 4", "stopOnEntry": true}"""
_HELP_WIDTH = 79


class Reply(Exception):
    """The command line is answered by a text alone: help, the version, or what is wrong with it."""

    def __init__(self, text: str, exit_status: int) -> None:
        self.text, self.status = text.rstrip(), exit_status


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        formatter = partial(argparse.RawDescriptionHelpFormatter, width=_HELP_WIDTH)
        # An abbreviation that works today would break with the next flag.
        super().__init__(formatter_class=formatter, allow_abbrev=False, **settings)

    def print_help(self, file: object = None) -> NoReturn:
        raise Reply(self.format_help(), status.SUCCESS)

    def error(self, message: str) -> NoReturn:
        raise Reply(f"{self.prog}: {message}\nSee `{self.prog} --help`.", status.MISUSE)


def read_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    if not arguments or arguments[0] not in _COMMANDS:
        _without_command(arguments)
    command, *rest = arguments
    parser = _parser_of(command)
    # Intermixed parsing lets a flag stand between two operands, but mishandles `--`.
    parse = parser.parse_known_args if "--" in rest else parser.parse_known_intermixed_args
    options, extra = parse(rest, argparse.Namespace(command=command))
    if flags := [each for each in extra if each.startswith("-") and each[1:].lstrip("-")[:1].isalpha()]:
        parser.error(f"there is no option {flags[0]}")
    if extra and command == "debug":
        parser.error(f"unexpected argument `{extra[0]}`; an editor starts this command, and says what to run")
    if extra:
        advice = "; put a term with spaces in quotes" if command in ("run", "eval") else ""
        parser.error(f"unexpected argument `{extra[0]}`{advice}")
    if command != "debug":
        _check_use_of_stdin(options, parser)
    return options


def _check_use_of_stdin(options: argparse.Namespace, parser: _Parser) -> None:
    is_piped = "-" in (options.paths if "paths" in options else [options.file])
    if options.stdin_filename is not None and not is_piped:
        parser.error("--stdin-filename names a program on standard input, so give - as the file")
    if is_piped and options.command == "run" and options.value == "-":
        parser.error("standard input can give FILE or VALUE, but not both")
    if is_piped and options.command == "eval" and options.term in (None, "-"):
        parser.error("standard input can give FILE or the terms, but not both: give a TERM")


def _without_command(arguments: Sequence[str]) -> NoReturn:
    listing = "\n".join(f"  {name:8}{summary}" for name, (summary, *_) in _COMMANDS.items())
    parser = _Parser(
        prog="jeopardy",
        usage="jeopardy COMMAND [OPTIONS] ...",
        description=f"Check Jeopardy programs, and run them forwards and backwards.\n\ncommands:\n{listing}",
        epilog=_OVERVIEW,
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    if not arguments:
        raise Reply(parser.format_help(), status.MISUSE)
    word = arguments[0]
    if word in ("-h", "--help", "help"):
        (_parser_of(arguments[1]) if arguments[1:] and arguments[1] in _COMMANDS else parser).print_help()
    if word == "--version":
        from importlib.metadata import version

        raise Reply(f"jeopardy {version('jeopardy-lang')}", status.SUCCESS)
    from difflib import get_close_matches

    close = get_close_matches(word, [*_COMMANDS, "format"], 1)
    if word.endswith(".jeo"):
        parser.error(f"a command comes first, as in `jeopardy check {word}`")
    if close:
        parser.error(f"there is no command `{word}`; did you mean `{close[0].replace('format', 'fmt')}`?")
    parser.error(f"expected a command ({', '.join(_COMMANDS)}), found `{word}`")


def _parser_of(command: str) -> _Parser:
    summary, *examples = _COMMANDS[command]
    parser = _Parser(
        prog=f"jeopardy {command}",
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog="\n  ".join(["examples:", *examples]) if examples else _DEBUG_HELP,
    )
    if command == "debug":
        return parser
    add = parser.add_argument
    if command in ("check", "test", "fmt"):
        add(
            "paths",
            nargs="+",
            metavar="PATH",
            help="a file, a folder to search for .jeo files, or - for standard input",
        )
    else:
        add("file", metavar="FILE", help="the program, or - for standard input")
    if command == "check":
        add("--explain", action="store_true", help="give the reason for each verdict, and show hints too")
        add("--strict", action="store_true", help="fail on a warning too")
        add("--json", action="store_true", help="print one JSON object")
    elif command == "run":
        add("value", metavar="VALUE", help="the value to start from, or - to read it from standard input")
        add(
            "-f",
            "--function",
            metavar="NAME",
            help="the function to run, such as inc or 'map inc' (default: main's)",
        )
        add("-b", "--backward", action="store_true", help="find the input that gives VALUE")
        add("--given", metavar="PART", help="with -b: the part of the input that its verdict names")
        add("--raw-input", action="store_true", help="take VALUE as a text, character for character")
        add("--raw-output", action="store_true", help="print a text as it is, with nothing added")
    elif command == "eval":
        add("term", nargs="?", metavar="TERM", help="without it, a term on each line of standard input")
    elif command == "fmt":
        add("--check", action="store_true", help="change nothing, and fail if a file would change")
    elif command == "invert":
        add("name", metavar="NAME", help="a function that is proved invertible")
    if command in ("run", "eval"):
        add("--trace", action="store_true", help="show the tree of calls")
        add("--json", action="store_true", help="print one JSON object for each result")
    if command in ("run", "eval", "test"):
        _add_limits(parser)
    add("--stdin-filename", metavar="PATH", help="the file that - stands for, in messages and for imports")
    if command != "fmt":
        add(
            "--semantics",
            choices=("invertible", "reversible"),
            default="invertible",
            help="for files with no `-- semantics:` line (default: %(default)s)",
        )
    return parser


def _add_limits(parser: _Parser) -> None:
    for flag, unit, default, what in (
        ("--time-limit", "SECONDS", Limits().seconds, "time"),
        ("--memory-limit", "MB", Limits().megabytes, "memory"),
    ):
        text = f"the {what} that one run may take (default: {default:g})"
        parser.add_argument(flag, type=_positive, default=default, metavar=unit, help=text)


def limits_of(options: argparse.Namespace) -> Limits:
    return Limits(options.time_limit, math.ceil(options.memory_limit))


def _positive(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = 0
    if not number > 0:
        raise argparse.ArgumentTypeError(f"expected a number above 0, found `{text}`")
    return min(number, LARGEST_LIMIT)
