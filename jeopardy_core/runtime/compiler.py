"""Python functions for the modes that have plans all the way down."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from jeopardy_core.invertibility.availability import runnable
from jeopardy_core.invertibility.plans import Procedure, callees, nodes
from jeopardy_core.invertibility.procedures import procedure
from jeopardy_core.invertibility.termination import is_bounded
from jeopardy_core.logic.knowledge import TERM, Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import function_of
from jeopardy_core.rewrites.sequences.parsers import Parser
from jeopardy_core.runtime import codegen
from jeopardy_core.runtime.calculated import Compiled
from jeopardy_core.runtime.failures import NoAnswer, OutOfFuel
from jeopardy_core.values import equal

_LARGEST_WRITTEN_OUT = 80


class Compiler:
    """Good for one version of a program."""

    def __init__(self, knowledge: Knowledge, metered: bool = False) -> None:
        self._knowledge = knowledge
        self._is_metered = metered
        self.metered: Compiler = self if metered else Compiler(knowledge, metered=True)
        """For calls that are guesses: a recursion that is not known to end stops when its `fuel` does."""
        self.fuel = 0
        self._globals: dict[str, Any] = {
            "NoAnswer": NoAnswer,
            "OutOfFuel": OutOfFuel,
            "equal": equal,
            "meter": self,
        }
        self._names: dict[Mode, str] = {}
        self._constants: dict[int, str] = {}
        self._compiled: dict[Mode, Compiled | None] = {}
        self._chosen: dict[Mode, Compiled | None] = {}

    def compiled(self, mode: Mode) -> Compiled | None:
        """Code for a call of which at least the mode's parts are known."""
        if mode in self._chosen:
            return self._chosen[mode]
        chosen = None if function_of(mode.key) == TERM else runnable(self._knowledge, mode)
        if chosen is None:
            return None
        if chosen not in self._compiled:
            self._compile_all(chosen)
        return self._chosen.setdefault(mode, self._compiled[chosen])

    def _compile_all(self, first: Mode) -> None:
        procedures = self._reached(first)
        self._compiled[first] = None
        # Python's own compiler refuses code that is nested very deeply.
        with suppress(SyntaxError, RecursionError, MemoryError):
            self._compiled |= {each.mode: self._compile(each) for each in procedures}

    def _reached(self, first: Mode) -> list[Procedure]:
        """The procedures still to compile for a mode; none if any of them cannot be."""
        modes = [first]
        seen = {first}
        procedures = []
        for mode in modes:
            found = procedure(self._knowledge, mode)
            if found is None:
                return []
            procedures.append(found)
            fresh = [
                each for each in callees(found.body) if each not in seen and not self._compiled.get(each)
            ]
            seen.update(fresh)
            modes += fresh
        return procedures

    def _compile(self, found: Procedure) -> Compiled:
        metered = self._is_metered and not is_bounded(self._knowledge, found.mode)
        source = codegen.source(found, self, metered)
        exec(compile(source, "<jeopardy>", "exec"), self._globals)
        name = self.name_of(found.mode)
        if not found.parameters:
            self._globals[name] = _run_once(self._globals[name])
        if _starts_parser(found):
            self._globals[name] = _blamed_whole(found.mode, self._globals[name])
        return Compiled(found.mode.known, self._globals[name])

    def small_procedure(self, mode: Mode) -> Procedure | None:
        found = None if self._is_metered else procedure(self._knowledge, mode)
        is_small = (
            found
            and found.parameters
            and len(nodes(found.body)) <= _LARGEST_WRITTEN_OUT
            and mode not in callees(found.body)
        )
        return found if found and is_small and not _starts_parser(found) else None

    def name_of(self, mode: Mode) -> str:
        return self._names.setdefault(mode, f"f{len(self._names)}")

    def constant(self, value: object) -> str:
        name = self._constants.setdefault(id(value), f"c{len(self._constants)}")
        self._globals[name] = value
        return name

    def has_siblings(self, constructor: str) -> bool:
        owners = self._knowledge.owners(constructor)
        return not owners or any(len(each.constructors) > 1 for each in owners)


def _starts_parser(found: Procedure) -> bool:
    return isinstance(found.mode.key, str) and any(
        isinstance(each.key, Parser) for each in callees(found.body)
    )


def _run_once(run: Callable[[], Any]) -> Callable[[], Any]:
    """For a constant. They may nest deeply, and `functools.cache` would recurse through C."""
    results: list[Any] = []

    def remembered() -> Any:
        if not results:
            results.append(run())
        return results[0]

    return remembered


def _blamed_whole(mode: Mode, run: Callable[..., Any]) -> Callable[..., Any]:
    """A parser that fails sees only the rest of its text, and the reader wants the place in all of it."""

    def blamed(*parts: Any) -> Any:
        try:
            return run(*parts)
        except NoAnswer as failure:
            if isinstance(failure.args[0].key, str):
                raise
            raise NoAnswer(mode, *parts) from failure

    return blamed
