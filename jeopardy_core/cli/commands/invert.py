"""`jeopardy invert`: a function's inverse, as text that can be appended to its file."""

import os
from argparse import Namespace
from pathlib import Path
from unicodedata import normalize

from jeopardy_core.analysis.analyser import file_analyser
from jeopardy_core.analysis.inverse import NoInverse, write_inverse
from jeopardy_core.cli import status
from jeopardy_core.cli.console import Console, Output
from jeopardy_core.cli.inputs import read_program
from jeopardy_core.ide.examples import line_end_near


def execute(options: Namespace, console: Console) -> int:
    path, source = read_program(options, console)
    name = normalize("NFC", options.name)
    try:
        text = write_inverse(file_analyser(path).update(source.text, options.semantics), name)
    except NoInverse as refusal:
        console.complain(f"cannot write the inverse of `{name}`. {refusal}")
        return status.FAILURE
    out = console.out
    if out.stream.isatty():
        out.line(text.rstrip("\n"))
        return status.SUCCESS
    # Without a line end first, it could become part of a comment on the file's last line.
    lead = "" if source.text.endswith(("\n", "\r")) else "\n"
    if _leads_to(out, path):
        data = f"{lead}\n{text}".replace("\n", line_end_near(source.text, 0)).encode(source.encoding)
    else:
        data = (lead + text).encode()
    out.write_bytes(data)
    return status.SUCCESS


def _leads_to(out: Output, path: str) -> bool:
    try:
        return os.path.samestat(os.fstat(out.stream.fileno()), Path(path).stat())
    except OSError:
        return False
