"""Values beyond the smallest: random ones, and ones a single edit from another."""

from tests.meaning.model import ListOf, Num, constructors, make, smallest, take
from tests.meaning.terms import parts


def landmarks(functions):
    """The numbers at which they are likeliest to change their ways."""
    written = {term.value for function in functions for term in parts(function) if isinstance(term, Num)}
    return sorted({*range(6), *(abs(number + step) for number in written for step in (-1, 0, 1))})


def random_value(random, type_, numbers, depth=3):
    if isinstance(type_, str):
        return random.choice(numbers) if random.random() < 0.4 else random.randrange(3)
    if depth < 0:
        return random.choice(smallest(type_, 2))
    if isinstance(type_, ListOf):
        value = ("nil",)
        for _ in range(random.randint(0, depth + 2)):
            value = ("cons", random_value(random, type_.item, numbers, depth - 2), value)
        return value
    name, fields = random.choice(constructors(type_))
    return make(name, [random_value(random, field, numbers, depth - (name != "pair")) for field in fields])


def neighbour(random, type_, value):
    """A number is off by one, or a part is dropped, repeated or replaced."""
    if isinstance(value, int):
        return abs(value + random.choice((-1, 1)))
    name, fields = take(value)
    types = dict(constructors(type_))[name]
    if name == "pair" or (fields and random.random() < 0.75):
        at = random.randrange(len(fields))
        if name == "cons":
            at = int(random.random() < 0.7)
        return make(name, [*fields[:at], neighbour(random, types[at], fields[at]), *fields[at + 1 :]])
    options = [field for field, its_type in zip(fields, types, strict=True) if its_type == type_]
    if isinstance(type_, ListOf):
        options.append(("cons", fields[0] if fields else random_value(random, type_.item, [0], 0), value))
    return random.choice(options or [each for each in smallest(type_, 8) if each != value])
