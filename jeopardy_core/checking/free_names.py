"""The names that a declaration leaves to others to define. They decide the order of checking."""

from jeopardy_core.syntax import tree


def free_names(root: tree.Clause | tree.Constant | tree.Main) -> tuple[set[str], set[str]]:
    """Its functions, and the variables that nothing in it binds."""
    finder = _Finder()
    if isinstance(root, tree.Clause):
        finder.under(root.pattern, root.body)
    elif isinstance(root, tree.Constant):
        finder.visit(root.body)
    elif root.function:
        finder.function(root.function)
    return finder.functions, finder.variables


class _Finder:
    def __init__(self) -> None:
        self.functions: set[str] = set()
        self.variables: set[str] = set()
        self._bound: set[str] = set()

    def function(self, reference: tree.FunctionRef) -> None:
        self.functions.add(reference.name.text)
        for argument in reference.arguments:
            self.function(argument)

    def under(self, pattern: tree.Term, body: tree.Term) -> None:
        new, pending = set(), [pattern]
        for part in pending:
            if isinstance(part, tree.Variable):
                new.add(part.name)
            else:
                pending += _parts(part)
        new -= self._bound
        self._bound |= new
        self.visit(body)
        self._bound -= new

    def visit(self, term: tree.Term) -> None:
        if isinstance(term, tree.Variable):
            if term.name not in self._bound and term.name[0] != "_":
                self.variables.add(term.name)
        elif isinstance(term, tree.Call):
            self.function(term.function)
            self.visit(term.argument)
        elif isinstance(term, tree.Case):
            self.visit(term.scrutinee)
            for branch in term.branches:
                self.under(branch.pattern, branch.body)
        elif isinstance(term, tree.Let):
            self.visit(term.value)
            self.under(term.pattern, term.body)
        else:
            for part in _parts(term):
                self.visit(part)


def _parts(term: tree.Term) -> tuple[tree.Term, ...]:
    if isinstance(term, tree.Parentheses | tree.Cons | tree.ListLiteral):
        return term.items
    return term.fields if isinstance(term, tree.Construct) else ()
