"""How to say where a run found that it has no answer."""

from jeopardy_core.core import as_callee
from jeopardy_core.logic.knowledge import TERM, Knowledge
from jeopardy_core.logic.loops import Entered, Exit, Rewind
from jeopardy_core.logic.paths import CaseOf
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Together, function_of, relation
from jeopardy_core.logic.terms import spine
from jeopardy_core.results import Place
from jeopardy_core.rewrites.sequences.describing import describe_kinds
from jeopardy_core.rewrites.sequences.lookahead import END, lookahead
from jeopardy_core.rewrites.sequences.parsers import Parser
from jeopardy_core.runtime.failures import WIDTH, Failure, sides
from jeopardy_core.runtime.misreadings import grammar_of, misreading
from jeopardy_core.values import OPEN, UNIT, Name, Value, equal, show


def describe(knowledge: Knowledge, failure: Failure) -> tuple[str, Place | None]:
    key, parts, instead, origin, is_summary, _ = failure
    name = function_of(key)
    found = relation(knowledge, key)
    place = None if name == TERM else found.place
    if instead and isinstance(key, str) and name != TERM:
        called = origin.place if origin and origin.place.function != TERM else place
        return _misfit(name, sides(found, parts), sides(found, instead)), called
    if misread := _misread(knowledge, failure):
        return misread, place
    if isinstance(key, Together | Entered):
        names = " and ".join(
            f"`{function_of(base)}`" for base in (key.bases() if isinstance(key, Together) else [key.key])
        )
        known = ", ".join(_quote(part) for part in parts if part is not OPEN)
        return f"no run of {names} fits {known}", place
    base = relation(knowledge, name) if isinstance(key, Rewind | Exit) else found
    if isinstance(key, Rewind):
        state, _ = sides(base, [*parts[found.input_count :], *[OPEN] * len(bits(base.outputs))])
        return (
            f"undoing the loop `{name}` leads to {_quote(state)}, which no run from its start reaches",
            place,
        )
    input_, output = sides(base, parts)
    if isinstance(key, CaseOf):
        input_ = input_[1] if isinstance(input_, tuple) and input_ is not OPEN else OPEN
    elif name == TERM:
        return "a pattern in the term does not match", None
    if equal(input_, UNIT) and output is OPEN:
        return f"the constant `{name}` has no value", place
    subject = (
        f"`{name}`" if not isinstance(key, CaseOf) else f"the `case` in `{name}`" if name else "the `case`"
    )
    if is_summary and input_ is OPEN:
        return f"no input of {subject} gives {_quote(output)}", place
    if is_summary:
        return f"{subject} " + (
            f"has no answer for {_quote(input_)}"
            if output is OPEN
            else f"never takes {_quote(input_)} to {_quote(output)}"
        ), place
    if output is OPEN:
        return f"no branch of {subject} accepts {_quote(input_)}", place
    if input_ is OPEN:
        return f"no branch of {subject} gives {_quote(output)}", place
    return f"no branch of {subject} takes {_quote(input_)} to {_quote(output)}", place


def _misread(knowledge: Knowledge, failure: Failure) -> str | None:
    """At which item a printer's text goes wrong, and what could have stood there."""
    known = sum(1 << index for index, part in enumerate(failure.parts) if type(spine(part)[1]) is not Name)
    grammar = grammar_of(knowledge, failure.key, known)
    ahead = grammar and lookahead(knowledge, grammar)
    if grammar is None or not ahead:
        return None
    items = spine(failure.parts[grammar.start.text])[0][:: -1 if grammar.mirrored else 1]
    name, direction = failure.key, ", read from its end," if grammar.mirrored else ""

    def item(position: int) -> str:
        return f"item {len(items) - position if grammar.mirrored else position + 1:,}"

    if found := misreading(ahead, grammar.start, items):
        expected = describe_kinds(ahead, found.expected)
        if found.position == len(items):
            stops = f"stops after {len(items):,} item{'s' * (len(items) > 1)}" if items else "is empty"
            return f"the text{direction} {stops}, where `{name}` would go on with {expected}"
        wrong = _quote(items[found.position])
        expected = "stop" if found.expected == {END} else f"have {expected}"
        return f"the text{direction} has {wrong} as {item(found.position)}, where `{name}` would {expected}"
    inside = failure.inside
    if inside is None or not isinstance(inside.key, Parser) or not spine(inside.parts[-1])[0]:
        return None
    position = len(items) - len(spine(inside.parts[-1])[0])
    writer = function_of(inside.key)
    if inside.key.phrase == grammar.start or (position == 0 and writer == name):
        return None
    return f"the text{direction} goes on from {item(position)} in a way that `{writer}` never writes"


def _misfit(name: str, needed: tuple[Value, Value], real: tuple[Value, Value]) -> str:
    backward = not equal(needed[0], real[0])
    function = as_callee(name, backward)
    call = name if equal(real[0], UNIT) else f"{function} {show(real[backward], WIDTH, atom=True)}"
    run = f"`{call}` gives {_quote(real[not backward])}"
    if needed[not backward] is OPEN or equal(needed[not backward], real[not backward]):
        return f"{run}, which an earlier pattern would have taken"
    return f"{run}, but {_quote(needed[not backward])} is needed"


def _quote(value: Value) -> str:
    return f"`{show(value, WIDTH)}`"
