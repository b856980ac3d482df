"""The kinds of generated program, each made from a seed."""

from tests.meaning.choices import Choices
from tests.meaning.composed import composed_program
from tests.meaning.generator import program
from tests.meaning.grammars import grammar_program
from tests.meaning.model import Program
from tests.meaning.mutants import mutant_program

SIZE = 5


def random_program(seed, linear=False):
    functions = program(seed, SIZE, linear)
    return Program(functions, [function.name for function in functions])


FAMILIES = {
    "random": random_program,
    "composed": lambda seed: composed_program(Choices(seed), SIZE),
    "grammars": lambda seed: grammar_program(Choices(seed), SIZE),
    "mutants": lambda seed: mutant_program(Choices(seed), SIZE),
}
