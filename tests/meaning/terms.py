"""Walking and rebuilding the model's terms."""

from tests.meaning.model import Call, Case, Con


def children(term):
    if isinstance(term, Con):
        return term.fields
    if isinstance(term, Call):
        return (term.argument,)
    if isinstance(term, Case):
        return (term.subject, *(side for branch in term.branches for side in branch))
    return ()


def with_children(term, new):
    if isinstance(term, Con):
        return Con(term.name, tuple(new))
    if isinstance(term, Call):
        return Call(term.function, term.inverted, new[0])
    if isinstance(term, Case):
        return Case(new[0], tuple(zip(new[1::2], new[2::2], strict=True)), term.as_let)
    return term


def parts(function):
    """Every term and pattern in it, at any depth."""
    found = [side for clause in function.clauses for side in clause]
    for term in found:
        found += children(term)
    return found


def callees(function):
    return list(dict.fromkeys(each.function for each in parts(function) if isinstance(each, Call)))


def reached(functions, name):
    """The named function first, then all that it calls, however indirectly."""
    by_name = {function.name: function for function in functions}
    names = [name]
    for each in names:
        names += [callee for callee in callees(by_name[each]) if callee not in names]
    return [by_name[each] for each in names]


def with_calls(function, change):
    """The function with `change` applied to each of its calls."""

    def visit(term):
        term = with_children(term, [visit(child) for child in children(term)])
        return change(term) if isinstance(term, Call) else term

    return function._replace(clauses=tuple((pattern, visit(body)) for pattern, body in function.clauses))


def renamed(function, names):
    function = with_calls(
        function, lambda call: call._replace(function=names.get(call.function, call.function))
    )
    return function._replace(name=names.get(function.name, function.name))


def pair(left, right):
    return Con("pair", (left, right))


def nested(items, join=pair):
    return items[0] if len(items) == 1 else join(items[0], nested(items[1:], join))


def is_a(name, term):
    return isinstance(term, Con) and term.name == name
