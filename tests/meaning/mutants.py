"""One-token mutations of a function that brute force finds invertible."""

from tests.meaning.composed import composed_program
from tests.meaning.grammars import grammar_program
from tests.meaning.model import Program
from tests.meaning.mutation import mutated
from tests.meaning.oracle import Oracle, has_collision
from tests.meaning.terms import reached, renamed

_FEWEST_RUNS = 4


def mutant_program(random, size):
    """Each mutant has its own copy of the changed function and its callers, and shares the rest."""
    original = _invertible(random)
    own = [each for each in original if each.name.startswith(original[0].name)]
    reaches = {each.name: {callee.name for callee in reached(original, each.name)} for each in original}
    functions, subjects, tried = list(original), [], []
    for _ in range(3 * size):
        mutant = mutated(random, random.choice(random.one(own, own, original)), original)
        if mutant and mutant not in tried and len(subjects) < size:
            tried.append(mutant)
            copied = [
                mutant if each.name == mutant.name else each
                for each in original
                if mutant.name in reaches[each.name]
            ]
            names = {each.name: f"{each.name}-m{len(subjects)}" for each in copied}
            functions += [renamed(each, names) for each in copied]
            subjects.append(names[original[0].name])
        if len(subjects) == size:
            break
    return Program(functions, subjects)


def _invertible(random):
    """A function, and then its helpers."""
    random.slips = 0.05
    while True:
        functions, [name] = random.one(composed_program, composed_program, grammar_program)(random, 1)
        runs = Oracle(functions).runs(name)
        if len(runs) >= _FEWEST_RUNS and not has_collision(runs):
            return reached(functions, name)
