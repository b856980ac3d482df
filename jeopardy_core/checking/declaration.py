"""The unit of all checking: one parsed declaration, which does not know where in its file it stands."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import Parsed

Tree: TypeAlias = tree.Declaration


@dataclass(frozen=True, slots=True, eq=False)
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
    """For a clause."""
    callees: frozenset[str] = frozenset()

    @staticmethod
    def of(text: str, parsed: Parsed[Tree]) -> "Declaration":
        node, name, callees = parsed.tree, None, frozenset[str]()
        doubtful = (Span(0, len(text)),) if isinstance(node, tree.Hole) else parsed.doubtful
        if isinstance(node, tree.Clause):
            name = node.name.text
            calls = [each for each in walk(node.body) if isinstance(each, tree.FunctionRef)]
            callees = frozenset([call.name.text for call in calls])
        return Declaration(text, node, parsed.errors, parsed.type_questions, doubtful, name, callees)

    @property
    def garbled(self) -> bool:
        """The tree may not be what its author meant. A missing final dot does not make it so."""
        return bool(self.doubtful)

    def doubts(self, span: Span) -> bool:
        return self.doubtful != () and any(start <= span.start <= end for start, end in self.doubtful)

    def excuses(self, span: Span) -> bool:
        """What seems wrong there is part of a guess, or is the end of a text that is still being typed."""
        return self.doubts(span) or (span.end == len(self.text) and self.errors != ())


class Definition(NamedTuple):
    """Adjacent clauses of one name."""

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
    def name_span(self) -> Span:
        """In the first clause."""
        first = self.clauses[0].tree
        assert isinstance(first, tree.Clause)
        return first.name.span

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
        elif isinstance(node, tree.Cons | tree.TupleType):
            pending += node.items
        elif isinstance(node, tree.Branch):
            pending += (node.pattern, node.body)
        elif isinstance(node, tree.Case):
            pending += (node.scrutinee, node.annotation, *node.branches)
        elif isinstance(node, tree.Let):
            pending += (node.pattern, node.annotation, node.value, node.body)
        elif isinstance(node, tree.NamedType):
            pending += node.arguments
        elif isinstance(node, tree.Clause):
            pending += (node.pattern, node.result_type, node.body)
        elif isinstance(node, tree.Data):
            pending += (*node.parameters, *node.constructors)
        elif isinstance(node, tree.Main):
            pending.append(node.function)
