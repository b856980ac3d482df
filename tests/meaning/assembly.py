"""Completes a program with the helpers that it calls, and varies how they are written."""

from functools import cache

from tests.meaning.helpers import HELPERS
from tests.meaning.model import Call, Case, Var
from tests.meaning.mutation import mutated
from tests.meaning.notation import functions_in
from tests.meaning.terms import callees, is_a, nested, parts, renamed, with_calls

_ODD_POINTS = (1, 2, 3, 7, 7, 12, 40)


def assembled(random, own, faults):
    """`own` and its helpers. `faults` is the chance that one helper is subtly wrong."""
    functions = _completed(random, own)
    helpers = [each for each in functions if each.name in HELPERS]
    if helpers and random.random() < faults:
        victim = random.choice(helpers)
        at = functions.index(victim)
        functions[at : at + 1] = _spoiled(random, victim, functions)
        functions = _completed(random, functions)
    for name in [each.name for each in functions[len(own) :]]:
        if random.random() < 0.3:
            functions = _reordered(random, name, functions)
    return [_respelt(random, each) for each in functions]


@cache
def helper_functions(name, clauses):
    return functions_in(f"{name} : {HELPERS[name].signature}. {clauses}")


def _completed(random, own):
    functions = list(own)
    for function in functions:
        for name in callees(function):
            if all(each.name != name for each in functions):
                functions += helper_functions(name, random.choice(HELPERS[name].spellings))
    return functions


def _spoiled(random, helper, functions):
    quirks = HELPERS[helper.name].quirks
    if not quirks or random.random() < 0.3:
        return [mutated(random, helper, functions) or helper]
    quirk = random.choice(quirks).replace("K", str(random.choice(_ODD_POINTS)))
    [odd] = helper_functions(helper.name, quirk)
    if random.random() < 0.5:
        return [helper._replace(clauses=odd.clauses + helper.clauses)]
    # Outside the recursion, the quirk leaves every other point as it was.
    usual = renamed(helper, {helper.name: f"usual-{helper.name}"})
    arguments = _arguments(helper)
    return [odd._replace(clauses=(*odd.clauses, (arguments, Call(usual.name, False, arguments)))), usual]


def _input_types(type_):
    return [type_[0], *_input_types(type_[1])] if isinstance(type_, tuple) else [type_]


def _arguments(function):
    return nested([Var(f"arg{at}") for at in range(len(_input_types(function.input)))])


def _items(term, count):
    """None unless it is written out as a tuple of that many."""
    if count == 1:
        return [term]
    rest = _items(term.fields[1], count - 1) if is_a("pair", term) else None
    return rest and [term.fields[0], *rest]


def _reordered(random, name, functions):
    """The named function takes its arguments in another order."""
    [function] = [each for each in functions if each.name == name]
    types = _input_types(function.input)
    order = random.sample(range(len(types)), len(types))
    if order == sorted(order):
        return functions
    calls = [term for each in functions for term in parts(each) if isinstance(term, Call)]
    uses = [call.argument for call in calls if call.function == name] + [each for each, _ in function.clauses]
    if not all(_items(each, len(types)) for each in uses):
        return functions

    def shuffled(term):
        return nested([_items(term, len(types))[at] for at in order])

    def change(call):
        return call._replace(argument=shuffled(call.argument)) if call.function == name else call

    reordered = function._replace(
        input=nested([types[at] for at in order], lambda *both: both),
        clauses=tuple((shuffled(pattern), body) for pattern, body in function.clauses),
    )
    return [with_calls(reordered if each is function else each, change) for each in functions]


def _respelt(random, function):
    if len(function.clauses) > 1 and random.random() < 0.15:
        arguments = _arguments(function)
        function = function._replace(clauses=((arguments, Case(arguments, function.clauses)),))
    if random.random() < 0.1:
        function = with_calls(function, lambda call: Case(call, ((Var("result"), Var("result")),), True))
    return function._replace(annotated=random.random() < 0.2)
