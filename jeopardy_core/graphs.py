"""Cycles in directed graphs."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def components(edges: Mapping[Node, Iterable[Node]]) -> Iterator[list[Node]]:
    """Tarjan's strongly connected components, callees first, without recursion."""
    finished = len(edges)
    lowest: dict[Node, int] = {}
    stack: list[Node] = []
    for root in edges:
        if root in lowest:
            continue
        lowest[root] = 0
        stack.append(root)
        path = [(root, 0, iter(edges[root]))]
        while path:
            name, position, callees = path[-1]
            for callee in callees:
                if callee in lowest:
                    lowest[name] = min(lowest[name], lowest[callee])
                elif callee in edges:
                    lowest[callee] = len(stack)
                    path.append((callee, len(stack), iter(edges[callee])))
                    stack.append(callee)
                    break
            else:
                path.pop()
                if lowest[name] < position:
                    caller = path[-1][0]
                    lowest[caller] = min(lowest[caller], lowest[name])
                    continue
                group = stack[position:]
                del stack[position:]
                for member in group:
                    lowest[member] = finished
                yield group
