"""Whether a function fits its signature, so that mutants are chosen without asking the product."""

from tests.meaning.model import Call, Case, ListOf, Num, Var, constructors, datatypes


class _IllTyped(Exception):
    pass


class _Unknown:
    solution = None


def is_well_typed(function, functions):
    try:
        _Checker(function, functions).branches(function.clauses, function.input, function.output, {})
    except _IllTyped:
        return False
    return True


class _Checker:
    def __init__(self, function, functions):
        self._own = function.name
        self._functions = {each.name: each for each in functions}
        self._constructors = {
            "suc": (("nat",), "nat"),
            "nil": ((), ListOf("'a")),
            "cons": (("'a", ListOf("'a")), ListOf("'a")),
            "pair": (("'a", "'b"), ("'a", "'b")),
        } | {name: (fields, data) for data in datatypes(functions) for name, fields in constructors(data)}

    def branches(self, branches, subject, result, scope):
        for pattern, body in branches:
            bound = {}
            self._check(pattern, subject, bound, binds=True)
            self._check(body, result, scope | bound)

    def _check(self, term, type_, scope, binds=False):
        if isinstance(term, Num):
            _unify(type_, "nat")
        elif isinstance(term, Var):
            if not binds and term.name not in scope:
                raise _IllTyped
            if term.name != "_":
                _unify(type_, scope.setdefault(term.name, type_))
        elif isinstance(term, Case):
            subject = _Unknown()
            self._check(term.subject, subject, scope)
            self.branches(term.branches, subject, type_, scope)
        elif isinstance(term, Call):
            callee = self._functions[term.function]
            signature = callee.input, callee.output
            # A recursive call is not polymorphic.
            takes, gives = signature if callee.name == self._own else _instance(signature, {})
            _unify(type_, gives)
            self._check(term.argument, takes, scope)
        else:
            fields, gives = _instance(self._constructors[term.name], {})
            _unify(type_, gives)
            if len(fields) != len(term.fields):
                raise _IllTyped
            for each in zip(term.fields, fields, strict=True):
                self._check(*each, scope, binds)


def _instance(type_, unknowns):
    if isinstance(type_, tuple):
        return tuple(_instance(each, unknowns) for each in type_)
    if isinstance(type_, ListOf):
        return ListOf(_instance(type_.item, unknowns))
    return unknowns.setdefault(type_, _Unknown()) if type_ in ("'a", "'b") else type_


def _solved(type_):
    return _solved(type_.solution) if isinstance(type_, _Unknown) and type_.solution else type_


def _inner(type_):
    return type_ if isinstance(type_, tuple) else (type_.item,) if isinstance(type_, ListOf) else ()


def _occurs(unknown, type_):
    type_ = _solved(type_)
    return type_ is unknown or any(_occurs(unknown, each) for each in _inner(type_))


def _unify(one, other):
    one, other = _solved(one), _solved(other)
    if one == other:
        return
    if isinstance(other, _Unknown):
        one, other = other, one
    if isinstance(one, _Unknown) and not _occurs(one, other):
        one.solution = other
    elif type(one) is type(other) and _inner(one):
        for each in zip(_inner(one), _inner(other), strict=True):
            _unify(*each)
    else:
        raise _IllTyped
