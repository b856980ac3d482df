"""The random choices that templates are filled with."""

from random import Random


class Choices(Random):
    """`slips` is how often `usually` departs from what would make a function invertible."""

    slips = 0.25

    def chance(self, probability):
        return self.random() < probability

    def one(self, *options):
        return self.choice(options)

    def usually(self, right, *wrong):
        return self.choice(wrong) if self.chance(self.slips) else right

    def either_way(self, function, one, other):
        return self.one(f"{function} ({one}, {other})", f"{function} ({other}, {one})")


def listed(items):
    return f"({' : '.join([*map(str, items), '[]'])})"
