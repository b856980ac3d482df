"""The known name that a mistyped one was most likely meant to be."""

import unicodedata
from collections.abc import Iterable


class Speller:
    """Remembers its answers, so it serves for as long as a program's names stay the same."""

    def __init__(self) -> None:
        self._answers: dict[tuple[str, str], str | None] = {}

    def suggest(self, namespace: str, name: str, known: Iterable[str]) -> str | None:
        if (namespace, name) not in self._answers:
            # Every letter is one slip from every other, which tells nothing.
            likely = known if len(name) > 1 else [other for other in known if name.lower() in other.lower()]
            self._answers[namespace, name] = nearest(name, likely)
        return self._answers[namespace, name]


def nearest(name: str, known: Iterable[str]) -> str | None:
    """Within a slip or two, whatever the case. Of equally near names, the first in the alphabet."""
    word = unicodedata.normalize("NFKC", name).lower()
    most = 1 if len(word) < 6 else 2
    letters = set(word)
    shortest, longest = len(word) - most, len(word) + most
    candidates = [
        other
        for other in known
        if shortest <= len(other) <= longest and len(letters.difference(other.lower())) <= most
    ]
    for slips in range(most + 1):
        found = [other for other in candidates if other != name and _within(word, other.lower(), slips)]
        if found:
            return min(found)
    return None


def _within(one: str, other: str, slips: int) -> bool:
    """A slip drops, adds or changes a letter, or swaps two."""
    if slips == 0 or abs(len(one) - len(other)) > slips:
        return one == other
    same = 0
    for mine, theirs in zip(one, other, strict=False):
        if mine != theirs:
            break
        same += 1
    one, other, slips = one[same:], other[same:], slips - 1
    return (
        _within(one[1:], other[1:], slips)
        or _within(one[1:], other, slips)
        or _within(one, other[1:], slips)
        or (one[:2] == other[1::-1] and _within(one[2:], other[2:], slips))
    )
