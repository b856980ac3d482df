"""A change of one token to a function, which leaves it well typed."""

from tests.meaning.model import Call, Case, Con, Num, Var, datatypes
from tests.meaning.terms import children, is_a, pair, parts, with_children
from tests.meaning.well_typed import is_well_typed

_ATTEMPTS = 40


def mutated(random, function, functions):
    """None if no change was found."""
    places = list(_places(Case(Num(0), function.clauses)))
    for _ in range(_ATTEMPTS):
        term, put = random.choice(places)
        if options := [each for each in _changes(term, function, functions) if each != term]:
            mutant = function._replace(clauses=put(random.choice(options)).branches)
            if mutant != function and is_well_typed(mutant, functions):
                return mutant
    return None


def _places(term, put=lambda whole: whole):
    """Each part, with a way to rebuild the whole around another."""
    yield term, put
    row = children(term)
    for at, child in enumerate(row):
        yield from _places(
            child, lambda new, at=at: put(with_children(term, (*row[:at], new, *row[at + 1 :])))
        )


def _changes(term, function, functions):
    if isinstance(term, Num):
        return [Num(term.value + 1), Num(abs(term.value - 1)), Num(0)]
    if isinstance(term, Var):
        others = [each for each in parts(function) if isinstance(each, Var)]
        return [*dict.fromkeys(others), Con("suc", (term,)), Num(0), Con("nil", ())]
    if isinstance(term, Call):
        return [term.argument, *(term._replace(function=each) for each in _alike(term.function, functions))]
    if isinstance(term, Case):
        return _branch_changes(term)
    siblings = [
        name
        for data in datatypes(functions)
        if term.name in dict(data.constructors)
        for name, _ in data.constructors
    ]
    found = [*(Con(name, term.fields) for name in siblings), Con(term.name, term.fields[::-1]), *term.fields]
    if term.name in ("pair", "cons") and is_a(term.name, term.fields[1]):
        first, (second, rest) = term.fields[0], term.fields[1].fields
        found.append(Con(term.name, (second, Con(term.name, (first, rest)))))
        if term.name == "pair":
            found.append(pair(rest, pair(second, first)))
    return found


def _branch_changes(case):
    """A test is dropped, or a branch is, or two branches change places."""
    rows = case.branches
    if len(rows) == 1:
        return [rows[0][1]] if case.as_let else []
    dropped = [rows[:at] + rows[at + 1 :] for at in range(len(rows))]
    swapped = [(*rows[: at - 1], rows[at], rows[at - 1], *rows[at + 1 :]) for at in range(1, len(rows))]
    return [case._replace(branches=each) for each in dropped + swapped]


def _alike(name, functions):
    signatures = {each.name: (each.input, each.output) for each in functions}
    return [other for other, signature in signatures.items() if signature == signatures[name]]
