"""Which functions look like written inverses. It is cheap, so it decides whether to look closer."""

from jeopardy_core.analysis.snapshot import Snapshot


def marked_as_inverses(snapshot: Snapshot, function: str) -> list[str]:
    """Those, other than `function`, that still have the name or the comment that an inverse is given."""

    def is_marked(name: str) -> bool:
        first = snapshot.checked[name].clauses[0].declaration
        return "-inverse" in name or "The inverse of" in snapshot.doc(first)

    return [name for name in snapshot.functions if name != function and is_marked(name)]
