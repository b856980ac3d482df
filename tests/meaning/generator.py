"""Random well-typed programs. A body tries to use each variable once, and now and then slips."""

import random
from itertools import count

from tests.meaning.model import BIT, TREE, Call, Case, Con, Function, ListOf, Var, constructors

_SIMPLE_TYPES = ["nat", "nat", "nat", BIT, ListOf("nat"), ListOf("nat"), ListOf(BIT), TREE]
_HOLDS = {ListOf("nat"): {"nat"}, ListOf(BIT): {BIT}, TREE: {"nat"}}


class _NotLinear(Exception):
    pass


def program(seed, size=5, linear=False):
    """`size` functions. Recursion is on a smaller first part, so every ordinary run ends."""
    generator = _Generator(random.Random(seed), linear)
    while len(generator.functions) < size:
        try:
            generator.functions += generator.group(size - len(generator.functions))
        except _NotLinear:
            continue
    return generator.functions


def _pair(left, right):
    return Con("pair", (left, right))


def _holds(outer, inner):
    if outer == inner or not isinstance(outer, tuple):
        return outer == inner or inner in _HOLDS.get(outer, ())
    return any(_holds(each, inner) for each in outer)


def _variables(pattern):
    if isinstance(pattern, Var):
        return [] if pattern.name == "_" else [pattern]
    return list(dict.fromkeys(each for field in pattern.fields for each in _variables(field)))


def _first(item):
    """The first part of a type or a pattern."""
    if isinstance(item, Con) and item.name == "pair":
        return _first(item.fields[0])
    return _first(item[0]) if type(item) is tuple else item


class _Generator:
    def __init__(self, random_, linear):
        self.random = random_
        self.linear = linear
        self.functions = []
        self._names = (f"v{number}" for number in count())
        self._palette = random_.sample(_SIMPLE_TYPES, 3)

    def chance(self, probability):
        return self.random.random() < probability

    def slips(self, probability):
        return not self.linear and self.chance(probability)

    def group(self, room):
        name = f"f{len(self.functions)}"
        if self.functions and self.chance(0.35):
            return [self._wrapper(name, self.random.choice(self.functions))]
        input_ = self._type()
        shapes = [input_, input_, self._type(), (self._simple(), input_)]
        if isinstance(input_, tuple):
            shapes += [input_[::-1], input_[1], input_[1]]
        output = self.random.choice(shapes)
        names = [name, f"f{len(self.functions) + 1}"] if room > 1 and self.chance(0.1) else [name]
        group = []
        for own, partner in zip(names, reversed(names), strict=True):
            callee = Function(partner, input_, output, (), False)
            clauses = [(each, self._clause_body(each, callee)) for each in self._split(input_)]
            group.append(Function(own, input_, output, tuple(clauses), self.chance(0.5)))
        return group

    def _simple(self):
        return self.random.choice(self._palette)

    def _type(self):
        first, second, third = self._simple(), self._simple(), self._simple()
        return self.random.choice([first, first, (first, second), (first, second), (first, (second, third))])

    def _fresh(self, type_):
        """A pattern that matches everything."""
        if isinstance(type_, tuple):
            return _pair(*map(self._fresh, type_))
        return Var("_" if self.slips(0.03) else next(self._names), type_)

    def _split(self, type_, depth=0):
        """Patterns for the branches of a case: mostly complete, sometimes overlapping."""
        if isinstance(type_, tuple):
            patterns = []
            for left in self._split(type_[0], depth + 1):
                rights = self._split(type_[1], depth + 2) if self.chance(0.15) else [self._fresh(type_[1])]
                patterns += [_pair(left, right) for right in rights]
            if type_[0] == type_[1] and self.slips(0.15):
                same = self._fresh(type_[0])
                patterns.insert(0, _pair(same, same))
            return patterns
        patterns = []
        for name, fields in constructors(type_):
            row = [self._fresh(field) for field in fields]
            if fields and depth < 2 and self.chance(0.2):
                at = self.random.randrange(len(fields))
                closer = self._split(fields[at], depth + 2)
                patterns += [Con(name, (*row[:at], each, *row[at + 1 :])) for each in closer]
            else:
                patterns.append(Con(name, tuple(row)))
        if self.chance(0.15):
            self.random.shuffle(patterns)
            patterns[-1] = self._fresh(type_)
        elif self.chance(0.05):
            del patterns[self.random.randrange(len(patterns))]
        return patterns

    def _clause_body(self, pattern, callee):
        unused = _variables(pattern)
        first = _first(pattern)
        smaller = [] if isinstance(first, Var) else _variables(first)
        smaller = [each for each in smaller if each.type == _first(callee.input)]
        return self._body(callee.output, unused, list(unused), callee, smaller, 2)

    def _body(self, type_, unused, scope, callee, smaller, depth):
        if smaller and self.chance(0.85):
            head, *smaller = smaller
            rest = [each for each in unused if each != head and each not in smaller]
            is_tail = not smaller and self.chance(0.35)
            passed = [each for each in rest if is_tail or not _holds(_first(callee.input), each.type)]
            passed = (
                passed if is_tail else [each for each in rest if self._belongs(callee.input, each, passed)]
            )
            call = Call(callee.name, False, self._argument(callee.input, head, passed, scope))
            if is_tail:
                return call
            left = [each for each in unused if each != head and (each not in passed or self.slips(0.15))]
            return self._consume(call, callee.output, type_, left, scope, callee, smaller, depth)
        usable = [each for each in self.functions if any(_holds(each.input, v.type) for v in unused)]
        if usable and depth > 0 and self.chance(0.3):
            function = self.random.choice(usable)
            inverted = self.chance(0.15)
            takes, gives = (
                (function.output, function.input) if inverted else (function.input, function.output)
            )
            passed = [each for each in unused if _holds(takes, each.type) and self.chance(0.8)]
            call = Call(function.name, inverted, self._build(takes, passed, scope))
            left = [each for each in unused if each not in passed or self.slips(0.35)]
            return self._consume(call, gives, type_, left, scope, callee, [], depth - 1)
        return self._build(type_, unused, scope)

    def _belongs(self, input_, variable, sure):
        if not isinstance(input_, tuple) or not _holds(input_[1], variable.type):
            return False
        return variable in sure or self.chance(0.6)

    def _argument(self, type_, first, others, scope):
        if isinstance(type_, tuple):
            return _pair(self._argument(type_[0], first, [], scope), self._build(type_[1], others, scope))
        if others and self.linear:
            raise _NotLinear
        return first

    def _consume(self, call, gives, type_, unused, scope, callee, smaller, depth):
        patterns = self._split(gives, 1) if depth > 0 and self.chance(0.15) else [self._fresh(gives)]
        branches = []
        for pattern in patterns:
            new = _variables(pattern)
            below = depth - (len(patterns) > 1)
            branches.append((pattern, self._body(type_, unused + new, scope + new, callee, smaller, below)))
        return Case(call, tuple(branches))

    def _build(self, type_, wanted, scope, depth=0):
        """A term that uses the wanted variables, as far as its type has room for them."""
        kept = [each for each in wanted if _holds(type_, each.type) and not self.slips(0.02)]
        if len(kept) > 1 and (joined := self._join(type_, kept, scope, depth)):
            return self._only_if(len(kept) == len(wanted), joined)
        if type_ in ("nat", BIT) or depth > 4:
            kept = [each for each in kept if each.type == type_][:1]
        return self._only_if(len(kept) == len(wanted), self._construct(type_, kept, scope, depth))

    def _only_if(self, nothing_dropped, term):
        if self.linear and not nothing_dropped:
            raise _NotLinear
        return term

    def _join(self, type_, wanted, scope, depth):
        fitting = [
            each
            for each in self.functions
            if each.output == type_ and all(_holds(each.input, v.type) for v in wanted)
        ]
        if fitting and depth < 3 and self.chance(0.8 if type_ in ("nat", BIT) else 0.2):
            function = self.random.choice(fitting)
            return Call(function.name, False, self._build(function.input, wanted, scope, depth + 2))
        return None

    def _construct(self, type_, wanted, scope, depth):
        if len(wanted) == 1 and wanted[0].type == type_ and (type_ == BIT or depth > 3 or self.chance(0.6)):
            return wanted[0]
        again = [each for each in scope if each.type == type_]
        if not wanted and again and self.slips(0.25):
            return self.random.choice(again)
        if not wanted and self.slips(0.01):
            return Var("_", type_)
        options = constructors(type_)
        if type_ != BIT and len(options) > 1:
            options = options[1:] if wanted or (depth < 3 and self.chance(0.2)) else options[:1]
        name, fields = self.random.choice(options)
        shares = [[] for _ in fields]
        for variable in self.random.sample(wanted, len(wanted)):
            places = [index for index, field in enumerate(fields) if _holds(field, variable.type)]
            free = [index for index in places if fields[index] == variable.type and not shares[index]]
            shares[self.random.choice(free or places[-1:])].append(variable)
        built = [self._build(*each, scope, depth + 1) for each in zip(fields, shares, strict=True)]
        return Con(name, tuple(built))

    def _wrapper(self, name, function):
        """Calls a function with a part fixed, kept or repeated, or backwards."""
        input_, output, inverted = function.input, function.output, self.chance(0.15)
        if inverted:
            input_, output = output, input_
        pattern = argument = self._fresh(input_)
        kept = None
        if isinstance(input_, tuple):
            side = self.random.randrange(2)
            if self.chance(0.5):
                fields = list(pattern.fields)
                pattern = fields[1 - side]
                fields[side] = self._build(input_[side], [], _variables(pattern))
                input_, argument = input_[1 - side], _pair(*fields)
            elif not self.linear:
                kept = pattern.fields[side], input_[side]
        body = Call(function.name, inverted, argument)
        if kept:
            body, output = _pair(kept[0], body), (kept[1], output)
        return Function(name, input_, output, ((pattern, body),), True)
