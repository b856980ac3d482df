"""The unit of all checking: one parsed declaration, which does not know where in its file it stands."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.syntax import tree


@dataclass(frozen=True, slots=True, eq=False)
class Declaration:
    text: str
    tree: tree.Declaration
    errors: tuple[Diagnostic, ...]
    """The parser's."""
    type_questions: frozenset[str] = frozenset()
    """It would parse differently if one of these names became, or ceased to be, a type."""

    @property
    def garbled(self) -> bool:
        """More is wrong than its last token, so the tree may not be what its author meant."""
        return any(error.span.end < len(self.text) for error in self.errors)


class Definition(NamedTuple):
    """Adjacent clauses of one name."""

    name: str
    clauses: tuple[Declaration, ...]
    callees: frozenset[str]
    interrupted: bool = False
    """Something unreadable, perhaps another clause, stands between two of them."""

    @staticmethod
    def of(name: str, clauses: tuple[Declaration, ...], interrupted: bool = False) -> "Definition":
        callees = {
            node.function.name.text
            for clause in clauses
            if isinstance(clause.tree, tree.Clause)
            for node in walk(clause.tree.body)
            if isinstance(node, tree.Call)
        }
        return Definition(name, clauses, frozenset(callees), interrupted)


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
