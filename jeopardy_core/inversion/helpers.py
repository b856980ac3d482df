"""What the function that stands for a mode is called, and what its comment says."""

from jeopardy_core.invertibility.theories.bisection import Bisection
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.loops import Exit, Rewind
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import Together, function_of, relation, restated
from jeopardy_core.rewrites.sequences.fusion import Fused
from jeopardy_core.rewrites.sequences.lengths import Cut, Length
from jeopardy_core.rewrites.sequences.parsers import Parser, Reversal, Starts
from jeopardy_core.rewrites.sequences.phrases import Items, Tail, owner
from jeopardy_core.verdicts.naming import describe_parts
from jeopardy_core.verdicts.wording import quoted

_STOCK: dict[type, tuple[str, str]] = {
    Length: ("count-items", "The length of a list."),
    Cut: ("cut-at", "That many items of a list, and the others."),
    Reversal: ("turn-onto", "The first list back to front, and then the second."),
    Starts: ("check-next", "Has an answer if the text may go on as it does."),
}


def name_and_comment(knowledge: Knowledge, mode: Mode) -> tuple[str, str]:
    key, known = restated(mode.key), mode.known
    name = function_of(key)
    found = relation(knowledge, key)
    if type(key) in _STOCK:
        return _STOCK[type(key)]
    if isinstance(key, Bisection):
        what = f"`{key.function}`" if isinstance(key.function, str) else "the formula"
        return (
            "bisect" if key.doubles else "count-up",
            f"The last of `start`, `start + step`, … at which {what} is within `limit`.",
        )
    if isinstance(key, Parser):
        return _of_parser(key, is_printing=not found.inputs & ~known)
    if isinstance(key, Rewind):
        return (
            f"{name}-rewind",
            f"Steps the loop `{name}` backwards until it is in the state it was called in.",
        )
    if isinstance(key, Exit):
        return f"{name}-last-state", f"The state in which the loop `{name}` ended, from its result."
    if isinstance(key, Together):
        names = [function_of(base) for base in key.bases()]
        how = "side by side" if len(names) > 1 else "for one shape of call"
        return f"{'-and-'.join(names)}-inverse", f"Undoes {quoted(names)} {how}."
    if not isinstance(key, str):
        is_forwards = not found.inputs & ~known
        return (
            f"{name}-part{'' if is_forwards else '-inverse'}",
            f"{'Does' if is_forwards else 'Undoes'} a part of `{name}`.",
        )
    if known == found.outputs:
        return f"{name}-inverse", f"The inverse of `{name}`."
    if known == found.inputs:
        return name, f"The same as `{name}`."
    given = describe_parts(knowledge, name, known & found.inputs)
    stem = "-".join([name, "inverse-given", *given.names])
    what = "its result" if not found.outputs & ~known else "a part of its result"
    if not given.names:
        return f"{name}-inverse-from-part", f"Undoes `{name}` from {what}."
    call = given.pattern if given.pattern[0] in "([" else f"({given.pattern})"
    return stem, f"Undoes `{name} {call}`, given {quoted(given.names)} and {what}."


def _of_parser(key: Parser, is_printing: bool) -> tuple[str, str]:
    phrase = key.phrase.phrase if isinstance(key.phrase, Tail) else key.phrase
    written = owner(phrase)
    name = written.consumer if isinstance(written, Fused) else function_of(written)
    stem, what = name, f"what `{name}` writes"
    if isinstance(phrase, Items):
        stem, what = f"{name}-items", f"the items that `{name}` copies"
    elif not isinstance(written, str | Fused):
        stem, what = f"{name}-part", f"a part of what `{name}` writes"
    what += ", back to front" if key.grammar.mirrored else ""
    if is_printing:
        return f"{stem}-onto", f"Puts {what} in front of a text."
    if isinstance(key.phrase, Tail):
        return f"parse-more-{stem}", f"Goes on reading {what}, from the part that has been read already."
    return f"parse-{stem}", f"Reads {what}, and gives the rest of the text too."
