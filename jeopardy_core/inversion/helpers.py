"""What the function that stands for a mode is called, and what its comment says."""

from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.loops import Exit, Rewind
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import Together, function_of, relation
from jeopardy_core.verdicts.given import describe_parts
from jeopardy_core.verdicts.wording import quoted


def name_and_comment(knowledge: Knowledge, mode: Mode) -> tuple[str, str]:
    key, known = mode
    name = function_of(key)
    found = relation(knowledge, key)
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
