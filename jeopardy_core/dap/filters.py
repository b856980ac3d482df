"""The stops that a client shows as it would an exception, and its filters for them."""

from typing import NamedTuple

from jeopardy_core.dap.messages import Fields, Json


class Exceptional(NamedTuple):
    filter: str
    name: str
    description: str


EXCEPTIONAL = {
    "failure": Exceptional("no-answer", "No answer", "Paused where the run fails"),
    "limit": Exceptional("no-answer", "Limit", "Paused at a limit"),
    "fork": Exceptional("ambiguous", "Ambiguous", "Ambiguous"),
}
_OFFERED = {
    "no-answer": ("No answer", "Stop where a run fails, or reaches a limit"),
    "ambiguous": ("Ambiguous", "Stop where two answers part"),
}
FILTERS = [
    {"filter": key, "label": label, "description": description, "default": True}
    for key, (label, description) in _OFFERED.items()
]


class Filters:
    def __init__(self) -> None:
        self._chosen = list(_OFFERED)

    def choose(self, arguments: Fields) -> Json:
        self._chosen = arguments.items("filters", str)
        unknown = {"verified": False, "message": f"The filters are {' and '.join(_OFFERED)}."}
        return {"breakpoints": [{"verified": True} if it in _OFFERED else unknown for it in self._chosen]}

    def passes_over(self, reason: str) -> bool:
        return reason in EXCEPTIONAL and EXCEPTIONAL[reason].filter not in self._chosen
