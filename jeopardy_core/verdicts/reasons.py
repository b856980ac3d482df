"""A proof, in words."""

from collections.abc import Iterator

from jeopardy_core.arithmetic.polynomials import Polynomial
from jeopardy_core.invertibility.proofs import Argument, Proof, Step
from jeopardy_core.invertibility.refutation import Shape
from jeopardy_core.invertibility.theories import calls, constructors, numbers, sequences, stores
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.loops import Entered
from jeopardy_core.logic.paths import Choice, Key, Mode
from jeopardy_core.logic.relations import Together, function_of, relation, restated, summary
from jeopardy_core.logic.sketches import fill
from jeopardy_core.logic.terms import Unknown, printable
from jeopardy_core.results import Place, Reason
from jeopardy_core.rewrites.forms import Rewritten
from jeopardy_core.rewrites.numbers.ranges import AtLeast, Within, enumerate_few
from jeopardy_core.rewrites.sequences.describing import describe_kinds
from jeopardy_core.rewrites.sequences.fusion import Fused
from jeopardy_core.rewrites.sequences.lengths import cut_by_length
from jeopardy_core.rewrites.sequences.lookahead import END, lookahead
from jeopardy_core.rewrites.sequences.parsers import Parsed, Parser
from jeopardy_core.rewrites.sequences.phrases import Items, Tail, owner
from jeopardy_core.rewrites.simplify import Table
from jeopardy_core.runtime.derivations import diverging
from jeopardy_core.runtime.failures import sides
from jeopardy_core.values import OPEN, Value, show
from jeopardy_core.verdicts.formulas import formulas
from jeopardy_core.verdicts.wording import listing, place_of_branch, quoted

NEXT_ITEMS = "the items that come next in the text"

_WIDTH = 40

_REWRITES = {
    stores.undo_writes: "Each write to a list is undone by writing back the value that it replaced.",
    cut_by_length: "The joined list is cut at a place that follows from the lengths.",
    enumerate_few: "Its checks leave few numbers, so each was tried, and no two give the same result.",
}


def _arguments(proof: Proof) -> Iterator[tuple[Mode, Argument]]:
    for each in dict.fromkeys([proof, *proof.lemmas.values()]):
        yield from ((each.mode, argument) for argument in each.arguments)


def main_reasons(knowledge: Knowledge, proof: Proof) -> Iterator[Reason]:
    """The sentences about the function as a whole."""
    key = proof.mode.key
    if proof.method == numbers.GROWTH:
        yield Reason(_grows(key))
    if isinstance(key, Parsed):
        ahead = "one item" if key.grammar.lookahead == 1 else "two items"
        start = "starts at the end and " * key.grammar.mirrored
        yield Reason(f"Backwards it is a parser that {start}looks {ahead} ahead.")
    if isinstance(key, Rewritten) and key.rewrite in _REWRITES:
        yield Reason(_REWRITES[key.rewrite])
    for mode, argument in _arguments(proof):
        if isinstance(key, Parsed) or function_of(mode.key) == function_of(key):
            for step in argument.steps:
                if text := _about_step(knowledge, mode, argument, step):
                    yield Reason(text, _place_of_step(knowledge, mode, argument, step))


def _place_of_step(knowledge: Knowledge, mode: Mode, argument: Argument, step: Step) -> Place | None:
    """The function whose text ends, the call that a fact is used on, or else the branch at hand."""
    if step.rule == sequences.LOOKAHEAD and isinstance(mode.key, Parser):
        return relation(knowledge, _writer(mode.key)).place
    name = function_of(mode.key)
    if step.rule in (calls.FACT, calls.READING):
        used = function_of(step.subject.key)
        origins = [
            call.origin.place
            for path in (argument.one, argument.other, *relation(knowledge, name).paths)
            for call in path.calls
            if call.origin and function_of(call.key) == used
        ]
        if origins:
            return next((each for each in origins if each.function == name), origins[0])
    own = [choice for choice in argument.one.choices if choice.function == name]
    return place_of_branch(own[-1]) if own else relation(knowledge, name).place


def _writer(parser: Parser) -> str:
    written = owner(parser.phrase)
    return written.consumer if isinstance(written, Fused) else function_of(written)


def _grows(key: Key) -> str:
    where = " on the numbers that it gets here" if isinstance(key, AtLeast) else ""
    grows = f"`{function_of(key)}` strictly increases in the number that is sought{where}"
    return f"{grows}, so running it forwards on guesses finds that number."


def _about_step(knowledge: Knowledge, mode: Mode, argument: Argument, step: Step) -> str | None:
    if step.rule == sequences.LOOKAHEAD:
        follows = any(each.follows for each in step.subject)
        return _where_it_ends(knowledge, mode.key) if follows and isinstance(mode.key, Parser) else None
    if step.rule == numbers.ARITHMETIC and argument.one is argument.other and not step.refutes:
        shown = formulas(argument.one, mode.known & summary(knowledge, mode.key).outputs)
        return (
            f"Given the result, {listing(shown)} can hold in only one way."
            if shown
            else "Its equations have at most one solution."
        )
    used = step.subject.key if step.rule in (calls.FACT, calls.READING) else None
    if isinstance(used, AtLeast):
        return _grows(used)
    if isinstance(used, Within):
        limits = [
            show(bound.constant + 1, _WIDTH)
            for bound in map(Polynomial, used.bounds)
            if len(bound.variables()) == 1
        ]
        below = f"below {listing(limits)}" if limits else "below its modulus"
        return f"`{function_of(used)}` is called with numbers {below}, and keeps them so all the way round."
    if isinstance(used, Entered) and used.tests:
        callees = [name for test, _ in used.tests if (name := function_of(test))]
        test = f"the test by {quoted(callees)}" if callees else "a comparison"
        return f"The loop `{function_of(used)}` is undone until {test} shows that it is back at its entry."
    if isinstance(used, Table) and step.subject.known != summary(knowledge, used).inputs:
        return f"No two of the entries that `{used.key}` can find in its table give the same result."
    if isinstance(used, Together) and isinstance(mode.key, Parser) and len(used.calls) > 1:
        names = quoted(map(function_of, used.bases()))
        return f"{names} are undone side by side, which tells where a piece ends."
    return None


def _where_it_ends(knowledge: Knowledge, parser: Parser) -> str | None:
    ahead, phrase = lookahead(knowledge, parser.grammar), parser.phrase
    assert ahead is not None
    name = _writer(parser)
    kinds = {prefix[0] for prefix in ahead.follow[phrase]}
    what = f"The list that `{name}` copies" if isinstance(phrase, Items) else f"What `{name}` writes"
    if kinds == {END} or parser.grammar.mirrored:
        return None
    ends = f"{what} ends at {describe_kinds(ahead, kinds)}"
    if parser.grammar.lookahead > 1:
        return f"{ends}, and the item after that shows that it does not go on."
    if isinstance(phrase, Tail):
        more = describe_kinds(ahead, {prefix[0] for prefix in ahead.first[phrase] if prefix})
        return (
            f"`{name}` groups to the left: it goes on at {more}, and ends at {describe_kinds(ahead, kinds)}."
        )
    return f"{ends}, with which it never goes on."


def what_tells_apart(knowledge: Knowledge, proof: Proof, branches: tuple[Choice, Choice]) -> list[str]:
    """To follow "told apart by"."""
    return [
        reason
        for mode, argument in _arguments(proof)
        if diverging(argument.one, argument.other) == branches
        for reason in refutations(knowledge, mode, argument)
    ]


def refutations(knowledge: Knowledge, mode: Mode, argument: Argument) -> list[str]:
    return [_about_refutation(knowledge, mode, argument, step) for step in argument.steps if step.refutes]


def _about_refutation(knowledge: Knowledge, mode: Mode, argument: Argument, step: Step) -> str:
    if step.rule == sequences.LOOKAHEAD:
        return NEXT_ITEMS
    if step.rule == numbers.ARITHMETIC:
        outputs = mode.known & summary(knowledge, mode.key).outputs
        one, other = (formulas(path, outputs) for path in argument[:2])
        own = [[each for each in mine if each not in theirs] for mine, theirs in ((one, other), (other, one))]
        return (
            f"arithmetic: one needs {listing(own[0])}, and the other {listing(own[1])}"
            if all(own)
            else "arithmetic"
        )
    if step.rule == numbers.SIZES:
        names = quoted(map(function_of, step.subject))
        return f"counting: the sizes of what goes into and comes out of {names} would not add up"
    if step.rule == constructors.SHAPE:
        return _never(knowledge, step.subject)
    if step.rule == constructors.UNFOLDING:
        return f"the patterns of `{function_of(step.subject)}`, none of which fits both"
    key, known = step.subject
    if not summary(knowledge, key).inputs & ~known and summary(knowledge, key).functional:
        return f"running `{function_of(key)}`, of which they need different answers"
    return f"undoing `{function_of(key)}`, whose one answer cannot fit both"


def _never(knowledge: Knowledge, shape: Shape) -> str:
    found, name = relation(knowledge, shape.key), function_of(shape.key)
    if not isinstance(restated(shape.key), str):
        return f"a state that `{name}` never gets into"
    holes: dict[int, Unknown] = {}
    parts = [
        printable(fill(knowledge, *each, holes)) for each in zip(shape.sketches, found.parts, strict=True)
    ]
    input_, output = sides(found, parts)
    source = "" if input_ is OPEN else f" for `{show(input_, _WIDTH)}`"
    if output is OPEN or sum(map(_open_parts, parts)) > len(holes):
        return f"the fact that no run of `{name}` fits both"
    return f"the fact that `{name}` never gives `{show(output, _WIDTH)}`{source}"


def _open_parts(value: Value) -> int:
    pending = [value]
    for part in pending:
        pending += () if isinstance(part, int) else part[1:]
    return sum(part is OPEN for part in pending)
