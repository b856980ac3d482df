"""What the call graph and a function's own text say about it."""

from collections import Counter
from collections.abc import Mapping, Sequence

from jeopardy_core.core import Apply, Branch, Case, Function, Pattern, Site, Term, parameter_name
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.patterns import numerals, occurrences
from jeopardy_core.records import record
from jeopardy_core.types import Signature

_FUNCTIONS_NEARBY = 12
_LARGEST_SMALL_GROUP = 24
_NONE: frozenset[str] = frozenset()
_NO_VARIABLES: frozenset[int] = frozenset()


@record(frozen=True, slots=True, eq=False)
class Outline:
    cases: tuple[Case, ...]
    """Those with several branches. A `CaseOf` is numbered by its position here."""
    applications: Mapping[Site, Apply]
    mentions: Counter[int]
    ignored: frozenset[int]
    """The existentials that only ignore a part of a pattern."""
    one_way: bool
    """It has no inverse call, and all its existentials are `ignored`."""


def definition(knowledge: Knowledge, name: str) -> Function:
    function = knowledge.function(name)
    assert function is not None, "nothing asks about a function that reaches a broken one"
    return function


@remembered
def signature(knowledge: Knowledge, name: str) -> Signature:
    return definition(knowledge, name).signature


@remembered
def is_recursive(knowledge: Knowledge, name: str) -> bool:
    return name in definition(knowledge, name).callees or len(knowledge.group(name)) > 1


def is_in_large_group(knowledge: Knowledge, name: str) -> bool:
    """See `groups`."""
    return len(knowledge.group(name)) > _LARGEST_SMALL_GROUP


def subterms(term: Term) -> list[Term]:
    found = [term]
    for each in found:
        if isinstance(each, Case):
            found += (each.scrutinee, *(branch.body for branch in each.branches))
    return found


def _patterns(branches: Sequence[Branch]) -> list[Pattern]:
    found = [branch.pattern for branch in branches]
    for term in [each for branch in branches for each in subterms(branch.body)]:
        if isinstance(term, Case):
            found += [branch.pattern for branch in term.branches]
        else:
            found.append(term.argument if isinstance(term, Apply) else term)
    return found


def mentions(branches: Sequence[Branch]) -> list[int]:
    """The variables in the branches' patterns and bodies, as often as they occur."""
    return occurrences(_patterns(branches))


def close_below(knowledge: Knowledge, name: str) -> list[str]:
    """A function, and the first few that it reaches."""
    reached = [name]
    for each in reached:
        callees = definition(knowledge, each).callees
        reached += sorted(callees.difference(reached))[: _FUNCTIONS_NEARBY - len(reached)]
    return reached


def numbers_written(knowledge: Knowledge, name: str) -> set[int]:
    return numerals(_patterns(definition(knowledge, name).body.branches))


@remembered
def outline(knowledge: Knowledge, name: str) -> Outline:
    function = definition(knowledge, name)
    terms = subterms(function.body)
    cases = [term for term in terms if isinstance(term, Case)]
    applications = {term.site: term for term in terms if isinstance(term, Apply)}
    mentioned = Counter(mentions(function.body.branches))
    bound = Counter(
        index
        for case in cases
        for branch in case.branches
        for index in occurrences([branch.pattern])
        if index in branch.binds
    )
    existentials = {index for index in mentioned if function.variables[index].name.startswith("_")}
    ignored = frozenset(index for index in existentials if bound[index] == mentioned[index]) or _NO_VARIABLES
    one_way = ignored == existentials and not any(each.inverted for each in applications.values())
    return Outline(
        tuple(case for case in cases if len(case.branches) > 1), applications, mentioned, ignored, one_way
    )


@remembered
def outside_callees(knowledge: Knowledge, group: tuple[str, ...]) -> tuple[str, ...]:
    functions = [knowledge.function(name) for name in group]
    return tuple(sorted({name for each in functions if each for name in each.callees}.difference(group)))


@remembered
def _obstacles(knowledge: Knowledge, group: tuple[str, ...]) -> str | frozenset[str]:
    """A broken function that it reaches, or else the opaque ones. One answer costs less memory than two."""
    opaque = _NONE
    for name in group:
        function = knowledge.function(name)
        if function is None:
            return name
        opaque = opaque | {name} if function.opaque else opaque
    for name in outside_callees(knowledge, group):
        found = _obstacles_of(knowledge, name)
        if isinstance(found, str):
            return found
        opaque = opaque | found if found else opaque
    return opaque


def _obstacles_of(knowledge: Knowledge, name: str) -> str | frozenset[str]:
    return name if knowledge.function(name) is None else _obstacles(knowledge, knowledge.group(name))


def broken_dependency(knowledge: Knowledge, name: str) -> str | None:
    """A function with an error that this one reaches, itself included."""
    found = _obstacles_of(knowledge, name)
    return found if isinstance(found, str) else None


def opaque_dependencies(knowledge: Knowledge, name: str) -> frozenset[str]:
    """The hole and the parameters that it reaches. It must reach nothing broken."""
    found = _obstacles_of(knowledge, name)
    assert not isinstance(found, str)
    return found


def is_parameter(knowledge: Knowledge, key: object) -> bool:
    """It stands for a function of which only this is known: each of its sides determines the other."""
    return isinstance(key, str) and parameter_name(key) != key and definition(knowledge, key).opaque


@remembered
def _group_is_conventional(knowledge: Knowledge, group: tuple[str, ...]) -> bool:
    own = [outline(knowledge, name).one_way for name in group]
    return all(own) and all([is_conventional(knowledge, name) for name in outside_callees(knowledge, group)])


def is_conventional(knowledge: Knowledge, name: str) -> bool:
    """It and all that it reaches are ordinary functional code, so an input has at most one output."""
    return _group_is_conventional(knowledge, knowledge.group(name))
