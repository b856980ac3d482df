"""What a hover says of a call or a `case`: what is known there when the function runs backwards."""

from jeopardy_core.core import Site, as_callee
from jeopardy_core.invertibility.availability import Stage, stages
from jeopardy_core.invertibility.facts import determines_all, proof
from jeopardy_core.invertibility.proofs import Argument
from jeopardy_core.invertibility.theories.constructors import NO_RUNS
from jeopardy_core.logic.functions import definition, is_parameter, outline
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Call, Key, Mode, Path, Relation
from jeopardy_core.logic.patterns import bits, occurrences
from jeopardy_core.logic.relations import function_of, relation, summary
from jeopardy_core.results import CallNote, CaseNote, Given, Place, Reason
from jeopardy_core.rewrites.numbers.closed_forms import closed_form
from jeopardy_core.rewrites.sequences.parsers import Parsed
from jeopardy_core.rewrites.simplify import Unsimplified
from jeopardy_core.runtime.derivations import diverging
from jeopardy_core.verdicts.arguments import known_pieces
from jeopardy_core.verdicts.reasons import NEXT_ITEMS, main_reasons, refutations, what_tells_apart
from jeopardy_core.verdicts.survey import Difference, Rivals, survey
from jeopardy_core.verdicts.wording import branch_pair, listing, quoted

_MAX_PATHS = 200
_MAX_CALLS = 100
_MAX_REASONS = 3

_TOLD_APART_BY: dict[Difference, str] = {
    "shapes": "the constructors of their results",
    "order": "first match: a later branch never sees what an earlier pattern takes",
    "arguments": "arguments that are available",
    "callees": "the calls that they make, which cannot hold together",
}


class Notes:
    def __init__(self, knowledge: Knowledge, name: str, given_parts: int, given: Given | None) -> None:
        self._knowledge = knowledge
        self._name = name
        self._given = given
        self._calls: dict[Site, CallNote] = {}
        self._rivals: dict[Site, list[tuple[Mode, Rivals]]] = {}
        self._cases: set[Key] = set()
        self._forwards: set[Site] = set()
        self._solves_equations = False
        """Then no one call is what makes a value available."""
        self.highlights: list[Reason] = []
        """The steps of the argument for invertibility that are worth a sentence."""
        found = relation(knowledge, name)
        sources = dict.fromkeys(bits(found.outputs), "the result") | dict.fromkeys(
            bits(given_parts), "the caller"
        )
        mode = Mode(name, found.outputs | given_parts)
        self._is_proved = determines_all(knowledge, mode)
        self._proof = proof(knowledge, mode) if self._is_proved and found.inputs & ~mode.known else None
        self._visit(found, sources)

    def calls(self) -> tuple[CallNote, ...]:
        return tuple(self._calls[site] for site in sorted(self._calls))

    def cases(self) -> tuple[CaseNote, ...]:
        cases = outline(self._knowledge, self._name).cases
        return tuple(CaseNote(case.site, self._about_case(case.site)) for case in cases)

    def _visit(self, found: Relation, sources: dict[int, str]) -> None:
        known = sum(1 << part for part in sources)
        if not found.inputs & ~known:
            self._forwards.update(choice.case for path in found.paths for choice in path.choices)
        elif len(found.paths) > 1:
            for rivals in survey(self._knowledge, Mode(found.key, known)):
                if branches := diverging(rivals.one, rivals.other):
                    self._rivals.setdefault(branches[0].case, []).append((Mode(found.key, known), rivals))
        if self._proof and (
            self._proof.method or self._proof.mode.key not in (self._name, Unsimplified(self._name))
        ):
            self._undone_as_a_whole()
            return
        for path in found.paths[:_MAX_PATHS]:
            if 0 < len(path.calls) <= _MAX_CALLS:
                self._follow(path, known, sources)

    def _undone_as_a_whole(self) -> None:
        """Its proof is of a rewritten form, in which the calls as they are written are no longer there."""
        assert self._proof is not None
        reason = next(main_reasons(self._knowledge, self._proof), Reason("")).text
        for site, call in outline(self._knowledge, self._name).applications.items():
            text = f"When `{self._name}` runs backwards, `{call.function}` is not undone by itself. {reason}"
            self._calls[site] = CallNote(site, (), text.strip())

    def _follow(self, path: Path, known: int, sources: dict[int, str]) -> None:
        origins = {
            index: source for part, source in sources.items() for index in occurrences([path.head[part]])
        }
        # Its own proof has tried the readings of its recursive calls already.
        hopeless = () if self._is_proved else self._knowledge.group(self._name)
        for stage in stages(self._knowledge, path, known, hopeless, self._is_proved):
            call = path.calls[stage.call]
            assert call.origin is not None
            site = call.origin.place.site
            came_from = {
                part: [origins[i] for i in occurrences([call.parts[part]])] for part in bits(stage.known)
            }
            if site not in self._calls and isinstance(call.key, str):
                self._calls[site] = self._about_call(path, call, stage, came_from)
            elif not isinstance(call.key, str) and call.key not in self._cases:
                self._cases.add(call.key)
                inner = {part: listing(each) if each else "a constant" for part, each in came_from.items()}
                self._visit(relation(self._knowledge, call.key), inner)
            what = f"`{call.key}`" if isinstance(call.key, str) else "a `case`"
            for index in occurrences(call.parts):
                origins.setdefault(index, f"{'running' if stage.method == 'forwards' else 'undoing'} {what}")

    def _about_call(self, path: Path, call: Call, stage: Stage, came_from: dict[int, list[str]]) -> CallNote:
        assert call.origin is not None
        shape = summary(self._knowledge, call.key)
        argument = shape.outputs if call.origin.inverted else shape.inputs
        pieces = known_pieces(self._knowledge, call, stage.known)
        names = tuple(dict.fromkeys(piece.text for piece in pieces if piece.is_whole))
        listed = []
        for text, parts, is_whole in pieces:
            source = _source([each for part in bits(parts) for each in came_from[part]])
            listed.append(f"{'' if is_whole else 'part of '}`{text}` ({source})")
        text = f"When `{self._name}` runs backwards, "
        if not argument & ~stage.known and listed:
            text += f"the whole argument is available: {listing(listed)}."
        elif listed:
            text += f"{listing(listed)} {'is' if len(listed) == 1 else 'are'} implicitly available."
        else:
            text += "no part of the argument is available."
        text += " " + self._about_method(call, stage, names)
        if call.origin.inverted and self._is_narrowed_going_forwards(path, call):
            text += f" When `{self._name}` runs forwards, part of the answer is already known here."
        is_rescued = names and argument & ~stage.known and self._is_rescued(call, stage, argument)
        rescued = as_callee(function_of(call.key), call.origin.inverted) if is_rescued else ""
        return CallNote(call.origin.place.site, names, text, rescued)

    def _is_rescued(self, call: Call, stage: Stage, argument: int) -> bool:
        """What is available comes from the result, and makes the difference between one answer and many."""
        return (
            self._is_proved
            and not self._given
            and determines_all(self._knowledge, Mode(call.key, stage.known))
            and not determines_all(self._knowledge, Mode(call.key, stage.known & ~argument))
        )

    def _about_method(self, call: Call, stage: Stage, names: tuple[str, ...]) -> str:
        callee, inputs = function_of(call.key), summary(self._knowledge, call.key).inputs

        def highlight(text: str) -> None:
            self.highlights.append(Reason(text, call.origin and call.origin.place))

        if stage.method == "forwards":
            if call.origin and not call.origin.inverted and not closed_form(self._knowledge, callee):
                highlight(f"`{callee}` need not be undone, as its argument is available.")
            return f"`{callee}` is run forwards."
        if stage.method == "loop":
            highlight(f"The loop `{callee}` is undone from its exit, back to how it is called.")
            return f"The loop `{callee}` is undone from its exit, until its state fits this call."
        if stage.method == "together":
            highlight(f"`{callee}` loses information, but another call on the same value keeps it.")
            return f"`{callee}` is undone together with another call that shares its argument."
        if stage.method == "search" and self._is_proved and closed_form(self._knowledge, callee):
            self._solves_equations = True
            return f"`{callee}` is arithmetic, which is solved together with the rest of the function."
        if stage.method == "search" and self._is_proved:
            highlight(f"What undoing `{callee}` leaves open is fixed by the rest of the function.")
            return f"What undoing `{callee}` leaves open is fixed by the rest of the function."
        if stage.method == "search":
            return f"By itself that is not proved to undo `{callee}`."
        if (
            any(occurrences([call.parts[part]]) for part in bits(stage.known & inputs))
            and names
            and callee != self._name
            and not self._solves_equations
        ):
            highlight(f"`{callee}` is undone with {quoted(names)} implicitly available.")
        if is_parameter(self._knowledge, callee):
            return f"`{callee}` is undone from its result, on the assumption that it is invertible."
        return f"With {'that and ' if names else ''}its result, `{callee}` has one answer."

    def _is_narrowed_going_forwards(self, path: Path, call: Call) -> bool:
        found = relation(self._knowledge, self._name)
        answer = summary(self._knowledge, call.key).inputs
        order = stages(self._knowledge, path, found.inputs) if path in found.paths else ()
        return any(path.calls[stage.call] is call and stage.known & answer for stage in order)

    def _about_case(self, site: Site) -> str:
        are_clauses = site == definition(self._knowledge, self._name).body.site
        kind = "clauses" if are_clauses else "branches"
        if site in self._forwards:
            return f"When `{self._name}` runs backwards, all that these {kind} look at is available."
        rivals = self._rivals.get(site, [])
        for _, (one, other, reason, _) in rivals:
            if reason == "stuck" and (branches := diverging(one, other)):
                pair = branch_pair(branches[0].number, branches[1].number, are_clauses)
                return f"Nothing was found that tells the results of {pair} apart."
        reasons = [
            reason for mode, each in rivals if each.reason != "shapes" for reason in self._reasons(mode, each)
        ]
        # "arithmetic" says nothing beside "arithmetic: …".
        reasons = [each for each in reasons if not any(other.startswith(f"{each}:") for other in reasons)]
        reasons = list(dict.fromkeys(reasons))[:_MAX_REASONS] or [_TOLD_APART_BY["shapes"]]
        if self._proof and self._proof.method == NO_RUNS:
            return f"None of these {kind} ever gives a result."
        if self._proof and self._proof.method:
            return (
                "Backwards, these branches need not be told apart: the function is run forwards on guesses."
            )
        where = f"The {kind}" if are_clauses else f"The {kind} of a `case`"
        # A reason may have commas and an "and" of its own.
        means = "; and by ".join(reasons)
        self.highlights.append(Reason(f"{where} are told apart by {means}.", Place(self._name, site)))
        return f"Backwards, these {kind} are told apart by {means}."

    def _reasons(self, mode: Mode, rivals: Rivals) -> list[str]:
        if rivals.reason == "arguments" and self._given:
            return [f"{self._given.phrase}, when the caller has it available"]
        branches = diverging(rivals.one, rivals.other)
        if rivals.reason != "callees" or not branches:
            return [_TOLD_APART_BY[rivals.reason]]
        if not determines_all(self._knowledge, mode):
            found = refutations(self._knowledge, mode, Argument(rivals.one, rivals.other, rivals.steps))
            return found or [_TOLD_APART_BY["callees"]]
        found = what_tells_apart(self._knowledge, proof(self._knowledge, mode), branches)
        is_parsed = isinstance(proof(self._knowledge, mode).mode.key, Parsed)
        return found or [NEXT_ITEMS if is_parsed else _TOLD_APART_BY["callees"]]


def _source(sources: list[str]) -> str:
    return f"from {listing(sources)}" if sources else "a constant"
