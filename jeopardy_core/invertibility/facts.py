"""The facts that are proved of a program. Each is tried on the forms that the theories give its relation."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from jeopardy_core.invertibility.collisions import undetermined
from jeopardy_core.invertibility.plans import Procedure
from jeopardy_core.invertibility.proofs import Proof
from jeopardy_core.invertibility.prover import BUDGET, STEPS_PER_GUESS, Prover
from jeopardy_core.invertibility.theories.registry import THEORIES
from jeopardy_core.invertibility.trials import THOROUGH, refuted
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.functions import is_parameter
from jeopardy_core.logic.groups import Family, family_of, members
from jeopardy_core.logic.knowledge import Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Key, Mode
from jeopardy_core.logic.relations import Derived, Together, Unknowable, summary
from jeopardy_core.rewrites.forms import Rewritten
from jeopardy_core.rewrites.sequences.joins import joins
from jeopardy_core.rewrites.sequences.parsers import Parsed, Parser
from jeopardy_core.rewrites.simplify import recurs, simplified

_STEPS_FOR_A_GUESS = 500


def determined(knowledge: Knowledge, mode: Mode) -> int:
    """The parts that the known ones are proved to determine, those included."""
    return (
        summary(knowledge, mode.key).everything if is_given(knowledge, mode) else _determined(knowledge, mode)
    )


def is_given(knowledge: Knowledge, mode: Mode) -> bool:
    """It needs no proof: all is known, or the input of an ordinary function is, or a side of a parameter."""
    shape = summary(knowledge, mode.key)
    if is_parameter(knowledge, mode.key):
        return not shape.inputs & ~mode.known or not shape.outputs & ~mode.known
    return mode.known == shape.everything or (shape.functional and not shape.inputs & ~mode.known)


@remembered
def _determined(knowledge: Knowledge, mode: Mode) -> int:
    """Callers depend on this and not on the proof, so that an edit stops where the facts stay the same."""
    return mode.known if isinstance(mode.key, Unknowable) else proof(knowledge, mode).determined


def determines_all(knowledge: Knowledge, mode: Mode) -> bool:
    return determined(knowledge, mode) == summary(knowledge, mode.key).everything


def readily_determines_all(knowledge: Knowledge, mode: Mode) -> bool:
    """For one guess among many: a true fact rarely needs a whole budget, and a false one often takes it."""
    everything = summary(knowledge, mode.key).everything
    return (
        _best_proof(knowledge, mode, _STEPS_FOR_A_GUESS).determined
        == everything
        == determined(knowledge, mode)
    )


def is_absurd(knowledge: Knowledge, state: Conjunction) -> bool:
    """Whether the calls and guards are proved never to hold together."""
    mark = state.mark()
    try:
        return Prover(knowledge, determined).refutes(state)
    except Exhausted:
        return False
    finally:
        state.undo(mark)


@remembered
def proof(knowledge: Knowledge, mode: Mode) -> Proof:
    """Of as much as can be proved, which may be nothing."""
    leader = _leader(knowledge, mode)
    if leader is not None and leader != mode:
        found, everything = proof(knowledge, leader), summary(knowledge, mode.key).everything
        key = replace(found.mode.key, key=mode.key) if isinstance(found.mode.key, Rewritten) else mode.key
        lemma = found.lemmas.get(Mode(key, mode.known))
        if lemma is not None and lemma.determined == everything:
            return replace(lemma, lemmas=found.lemmas)
    return _best_proof(knowledge, mode, STEPS_PER_GUESS if isinstance(mode.key, Together) else BUDGET)


def _leader(knowledge: Knowledge, mode: Mode) -> Mode | None:
    """The fact whose induction most likely takes this one along, so that a group is gone through once."""
    key = mode.key
    if family_of(knowledge, mode):
        return None
    if isinstance(key, Parser) and key.grammar.lookahead:
        first: Key = Parsed(key.grammar.start.key, key.grammar)
    elif isinstance(key, str) and len(knowledge.group(key)) > 1 and not joins(knowledge, key):
        first = knowledge.group(key)[0]
    else:
        return None
    return Mode(first, summary(knowledge, first).outputs)


def _shared_proof(knowledge: Knowledge, mode: Mode) -> Proof | None:
    family = family_of(knowledge, mode)
    return _proofs_in_family(knowledge, family).get(mode) if family else None


@remembered
def _proofs_in_family(knowledge: Knowledge, family: Family) -> dict[Mode, Proof]:
    modes = [mode for mode in members(knowledge, family, simplified) if not is_given(knowledge, mode)]
    return Prover(knowledge, determined, modes[0]).prove_all(modes) if modes else {}


def prover_for(knowledge: Knowledge, mode: Mode, steps: int) -> Prover:
    return Prover(knowledge, determined, mode, steps, _shared_proof)


def method(knowledge: Knowledge, mode: Mode) -> tuple[str, Procedure] | None:
    return next(filter(None, (theory.method(knowledge, mode) for theory in THEORIES)), None)


def forms(knowledge: Knowledge, mode: Mode) -> Iterator[Key]:
    """The promising ones, the key itself, and then the others. None is worked out before it is wanted."""
    theories = () if isinstance(mode.key, Derived) else THEORIES
    if theories and not _only_hands_on(knowledge, mode.key):
        yield from (key for theory in theories for key in theory.forms(knowledge, mode, True))
    yield mode.key
    yield from (key for theory in theories for key in theory.forms(knowledge, mode, False))


def _only_hands_on(knowledge: Knowledge, key: Key) -> bool:
    """Each path has at most one call, and that does not recur. The callee's own proof is the one to use."""
    calls = [path.calls for path in simplified(knowledge, key).paths if path.calls]
    callees = [each[0].key for each in calls if len(each) == 1 and isinstance(each[0].key, str)]
    return len(callees) == len(calls) and not any([recurs(knowledge, callee) for callee in callees])


def _best_proof(knowledge: Knowledge, mode: Mode, steps: int) -> Proof:
    everything = summary(knowledge, mode.key).everything
    best = Proof(mode, mode.known)

    def outright() -> Proof | None:
        found = method(knowledge, mode)
        return Proof(mode, everything, method=found[0]) if found else None

    # Where a recursion is a method's business, comparing its paths would only spend the budget.
    if recurs(knowledge, mode.key) and (found := outright()):
        return found

    def attempt(key: Key, steps: int) -> Proof:
        form = Mode(key, mode.known)
        with suppress(Exhausted):
            found = _shared_proof(knowledge, form) or prover_for(knowledge, form, steps).prove(form)
            return max(best, found, key=lambda each: each.determined.bit_count())
        return best

    for number, key in enumerate(forms(knowledge, mode)):
        # What a whole group shares costs less than a test of one member.
        is_shared = family_of(knowledge, Mode(key, mode.known)) or (
            isinstance(key, Parsed) and key.grammar.leader
        )
        # A fact that is false of some parts is still worth proving of the others, in one form.
        if not is_shared and (number or key != mode.key) and undetermined(knowledge, mode):
            return best if number else attempt(mode.key, steps)
        if not is_shared and number and refuted(knowledge, mode, THOROUGH):
            return best
        best = attempt(key, steps)
        if best.determined == everything:
            return best
    return best if undetermined(knowledge, mode) else outright() or best
