"""Which functions cannot run for an error. The first pass knows that, so no row need wait for a verdict."""

from collections.abc import Mapping
from typing import NamedTuple
from weakref import WeakKeyDictionary

from jeopardy_core.analysis.snapshot import Snapshot


class Culprit(NamedTuple):
    key: str
    path: str | None = None
    """Of the file that declares it, if that is an imported one."""


_known: WeakKeyDictionary[Snapshot, Mapping[str, Culprit]] = WeakKeyDictionary()


def culprits(snapshot: Snapshot) -> Mapping[str, Culprit]:
    """For the key of each function or constant that reaches an error, the nearest with one."""
    found = _known.get(snapshot)
    if found is None:
        found = _known[snapshot] = _find(snapshot)
    return found


def _find(snapshot: Snapshot) -> dict[str, Culprit]:
    found = {key: Culprit(key) for key, it in snapshot.checked.items() if it.function is None}
    for key, path in snapshot.imports.functions.items():
        if key not in snapshot.checked and (culprit := culprits(snapshot.imports.modules[path]).get(key)):
            found[key] = Culprit(culprit.key, culprit.path or path)
    pending = sorted(found)
    for key in pending:
        for caller in snapshot.callers.get(key, ()):
            if caller not in found:
                found[caller] = found[key]
                pending.append(caller)
    return found
