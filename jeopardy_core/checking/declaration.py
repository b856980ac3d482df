"""The unit of all checking: one parsed declaration, which does not know where in its file it stands."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from jeopardy_core.checking.free_names import free_names
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.records import record
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import Parsed

Tree: TypeAlias = tree.Declaration

_CONSTANT = " ="


def constant_key(name: str) -> str:
    """A constant is checked as a function is, but may share its name with one."""
    return name + _CONSTANT


def is_constant_key(key: str) -> bool:
    return key.endswith(_CONSTANT)


def written_name(key: str) -> str:
    return key.removesuffix(_CONSTANT)


@record(frozen=True, slots=True, eq=False)
class Declaration:
    text: str
    tree: tree.Declaration
    errors: tuple[Diagnostic, ...]
    """The parser's."""
    type_questions: tuple[str, ...] = ()
    """It would parse differently if one of these names became, or ceased to be, a type."""
    doubtful: tuple[Span, ...] = ()
    """Where the tree is a guess. Whatever else seems wrong there is not reported."""
    function_name: str | None = None
    """For a clause, or else a constant's key."""
    callees: frozenset[str] = frozenset()
    """The functions that it calls or passes, and the keys of the constants that its free variables may be."""
    is_curried: bool = False
    """It is a clause such as `add m n = …`, which uses as a value what it takes as a function."""

    @staticmethod
    def of(text: str, parsed: Parsed[Tree]) -> "Declaration":
        node, name, callees, is_curried = parsed.tree, None, frozenset[str](), False
        doubtful = (Span(0, len(text)),) if isinstance(node, tree.Hole) else parsed.doubtful
        if isinstance(node, tree.Clause | tree.Constant | tree.Main):
            functions, variables = free_names(node)
            if isinstance(node, tree.Clause):
                name, parameters = node.name.text, {each.text for each in node.parameters}
                is_curried = not variables.isdisjoint(parameters - functions)
                functions -= parameters
                if is_curried:
                    variables -= parameters
            elif isinstance(node, tree.Constant):
                name = constant_key(node.name.text)
            callees = frozenset([*functions, *map(constant_key, variables)])
        return Declaration(
            text, node, parsed.errors, parsed.type_questions, doubtful, name, callees, is_curried
        )

    @property
    def garbled(self) -> bool:
        """The tree may not be what its author meant. A missing final dot does not make it so."""
        return bool(self.doubtful)

    @property
    def has_sure_head(self) -> bool:
        if not isinstance(self.tree, tree.Clause) or not self.doubts(Span(0, 0)):
            return True
        return all(error.span.start > self.tree.pattern.span.end + 1 for error in self.errors)

    def doubts(self, span: Span) -> bool:
        return self.doubtful != () and any(start <= span.start <= end for start, end in self.doubtful)

    def excuses(self, span: Span) -> bool:
        """What seems wrong there is part of a guess, or is the end of a text that is still being typed."""
        return self.doubts(span) or (span.end == len(self.text) and self.errors != ())


class Definition(NamedTuple):
    """Adjacent clauses of one name, or a constant under its key."""

    name: str
    clauses: tuple[Declaration, ...]
    callees: frozenset[str]
    interrupted: bool = False
    """Something unreadable, perhaps another clause, stands between two of them."""

    @staticmethod
    def of(name: str, clauses: tuple[Declaration, ...], interrupted: bool = False) -> "Definition":
        callees = frozenset([callee for clause in clauses for callee in clause.callees])
        return Definition(name, clauses, callees, interrupted)

    @property
    def title(self) -> str:
        return written_name(self.name)

    @property
    def is_constant(self) -> bool:
        return is_constant_key(self.name)

    @property
    def name_span(self) -> Span:
        """In the first clause."""
        first = self.clauses[0].tree
        return first.name.span if isinstance(first, tree.Clause | tree.Constant) else Span(0, len("main"))

    @property
    def parameters(self) -> tuple[tree.Name, ...] | None:
        """The functions that it takes, as its first clause names them. None if an error hides that."""
        sure = [each.tree for each in self.clauses if each.has_sure_head]
        if not sure or any(each.is_curried for each in self.clauses):
            return None
        return sure[0].parameters if isinstance(sure[0], tree.Clause) else ()

    @property
    def unreadable(self) -> bool:
        """Not even the head of a clause is sure, so this may be no definition at all."""
        return all(clause.doubts(Span(0, 0)) for clause in self.clauses)


def walk(root: tree.Node) -> Iterator[tree.Node]:
    """Every node but the `Name`s, parents first and otherwise in no order."""
    pending: list[tree.Node | None] = [root]
    while pending:
        node = pending.pop()
        if node is None:
            continue
        yield node
        if isinstance(node, tree.Variable):
            continue
        if isinstance(node, tree.Parentheses):
            pending += (*node.items, node.annotation)
        elif isinstance(node, tree.Construct | tree.ConstructorDeclaration):
            pending += node.fields
        elif isinstance(node, tree.Call):
            pending += (node.function, node.argument)
        elif isinstance(node, tree.Cons | tree.ListLiteral | tree.TupleType):
            pending += node.items
        elif isinstance(node, tree.Branch):
            pending += (node.pattern, node.body)
        elif isinstance(node, tree.Case):
            pending += (node.scrutinee, node.annotation, *node.branches)
        elif isinstance(node, tree.Let):
            pending += (node.pattern, node.annotation, node.value, node.body)
        elif isinstance(node, tree.NamedType | tree.FunctionRef):
            pending += node.arguments
        elif isinstance(node, tree.Clause):
            pending += (node.pattern, node.result_type, node.body)
        elif isinstance(node, tree.Constant):
            pending.append(node.body)
        elif isinstance(node, tree.Data):
            pending += (*node.parameters, *node.constructors)
        elif isinstance(node, tree.Main):
            pending.append(node.function)
