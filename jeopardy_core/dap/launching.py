"""From the arguments of `launch` to a session."""

import math
import os
from typing import NamedTuple

from jeopardy_core import core, library
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.modules import Modules
from jeopardy_core.dap.client import Client, identity, path_of
from jeopardy_core.dap.messages import Fields, Refused
from jeopardy_core.dap.sources import Sources, library_name
from jeopardy_core.debugging.session import CannotStart, Session
from jeopardy_core.limits import LARGEST_LIMIT, Limits
from jeopardy_core.syntax.source import File, SourceError, read_import


class Launch(NamedTuple):
    client: Client
    session: Session
    sources: Sources
    stops_on_entry: bool | None
    """None: only if the program has no breakpoint."""
    is_debugged: bool


def launch(arguments: Fields, client: Client) -> Launch:
    program, term = arguments.text("program", ""), arguments.term("term", "")
    if not program:
        raise Refused("There is no `program` to debug: give the path of a .jeo file.")
    if not term.strip():
        raise Refused("There is no `term` to run: give one such as `f 3` or `(invert f) 3`.")
    is_left_open = arguments.flag("stopUnlessBreakpoints") and "stopOnEntry" not in arguments
    stops_on_entry = None if is_left_open else arguments.flag("stopOnEntry")
    is_debugged = not arguments.flag("noDebug")
    given, library_scheme = arguments.term("given", "") or None, arguments.text("libraryScheme", "")
    limits, semantics = _limits(arguments), _semantics(arguments)
    texts = arguments.part("texts")
    unsaved = {identity(written): texts.text(written) for written in texts}

    def read(path: str) -> File:
        real = path if "\0" in path else os.path.realpath(path)
        return File(real, unsaved[real]) if real in unsaved else read_import(path)

    in_library = {library_name(path, library_scheme): path for path in library.PATHS if library_scheme}
    try:
        if (path := in_library.get(program) or path_of(program)) or program not in unsaved:
            home, text = read(str(path or program))
            snapshot = Analyser(path=home, modules=Modules(read)).update(text, semantics)
        else:
            snapshot = Analyser().update(unsaved[program], semantics)
        session = Session(snapshot, term, limits, given)
    except SourceError as error:
        raise Refused(f"The program cannot be debugged: {error}.") from None
    except CannotStart as error:
        raise Refused(str(error)) from None
    sources = Sources(client, snapshot, program, library_scheme)
    return Launch(client, session, sources, stops_on_entry, is_debugged)


def _limits(arguments: Fields) -> Limits:
    seconds = arguments.positive("timeLimit", Limits().seconds)
    megabytes = arguments.positive("memoryLimit", Limits().megabytes)
    return Limits(min(seconds, LARGEST_LIMIT), math.ceil(min(megabytes, LARGEST_LIMIT)))


def _semantics(arguments: Fields) -> core.Semantics:
    chosen = arguments.choice("semantics", ("invertible", "reversible"), "invertible")
    return "reversible" if chosen == "reversible" else "invertible"
