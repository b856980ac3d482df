"""Keeps a passing mistake from spreading through thousands of callers.

A mistake usually leaves less known about a function's type, and so about the types of all that reach
it. But what was well typed stays so under a more general signature, and nothing that reaches a broken
function can run or be judged. So those callers need not be checked again: their diagnostics are those
of a fresh analysis, and they show their last known types until the mistake is mended.
"""

from collections.abc import Collection
from itertools import islice

from jeopardy_core.analysis.call_graph import CallGraph
from jeopardy_core.checking.written_types import matches
from jeopardy_core.types import Signature, Type

MANY_CALLERS = 100
"""Up to this many are simply checked again."""


class HeldSignatures:
    def __init__(self, graph: CallGraph) -> None:
        self.signatures: dict[str, Signature] = {}
        """For some functions of broken groups, the signature that their callers go on seeing."""
        self._graph = graph

    def offer(self, name: str, seen: Signature, actual: Signature) -> None:
        """Holds what callers have seen of a function whose group is broken, if that is safe and pays."""
        arguments: dict[int, Type] = {}
        looser = matches(actual.input, seen.input, arguments) and matches(
            actual.output, seen.output, arguments
        )
        if (
            looser
            and seen != actual
            and next(
                islice(self._graph.dependents(self._graph.groups[name], [name]), MANY_CALLERS, None), None
            )
        ):
            self.signatures[name] = seen

    def may_mislead(self, ill_typed: Collection[str]) -> bool:
        """Whether a held signature might be to blame for one of these functions' type errors."""
        groups = self._graph.groups
        return any(
            any(groups[each] != groups[name] for each in ill_typed)
            and any(each in ill_typed for each in self._graph.dependents(groups[name], [name]))
            for name in self.signatures
        )

    def release(self) -> set[str]:
        """Returns the callers, which must be checked again."""
        callers = {caller for name in self.signatures for caller in self._graph.callers(name)}
        self.signatures.clear()
        return callers
