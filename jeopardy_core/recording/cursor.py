"""A place in a run. It never changes, so one that is kept leads back to exactly that place."""

from jeopardy_core.recording.calls import Call, Moment
from jeopardy_core.recording.variables import bound_variables
from jeopardy_core.values import Value


class Cursor:
    __slots__ = ("call", "caller", "depth", "index", "moments")

    def __init__(self, call: Call, moments: list[Moment], index: int, caller: "Cursor | None") -> None:
        self.call = call
        self.moments = moments
        self.index = index
        self.caller = caller
        self.depth: int = caller.depth + 1 if caller else 0
        """0 in the term."""

    @property
    def moment(self) -> Moment:
        return self.moments[self.index]

    @property
    def is_entry(self) -> bool:
        """This is the call's first stop."""
        earlier = self.moments[: self.index]
        return not self.moment.quiet and all(each.quiet and each.kind == "branch" for each in earlier)

    def variables(self) -> dict[int, Value]:
        """By their numbers in the function, in the order in which they are bound."""
        environment = self.moment.environment
        if environment is not None:
            return {index: value for index, value in environment.items() if index}
        return {index: value for index, (value, _) in self._bound().items()}

    def is_whole(self, variable: int) -> bool:
        """It has no `OPEN` part."""
        return self.moment.environment is not None or not self.call.fails or self._bound()[variable][1]

    def finished(self) -> list[Moment]:
        """This call's inner calls that have returned."""
        return [each for each in self.moments[: self.index] if each.inner]

    def _bound(self) -> dict[int, tuple[Value, bool]]:
        return bound_variables(self.call, self.moments, self.index)
