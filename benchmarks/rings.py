"""Rings of mutually recursive functions, in which each calls the next and the last calls the first.

Each figure is the CPU time of a whole command on a ring of 600, against a ring a quarter of the size, with
start-up taken off both. Linear growth is 4 times, and quadratic 16. It is the best of up to three rounds.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.figures import Figure, amount, best_of
from benchmarks.processes import COMMAND, metered

_SIZES = (2, 150, 600)


class Ring(NamedTuple):
    member: str
    """A format of its number `n`, and of the name of the `next`."""
    run: tuple[str, str]
    """A small input of `f0`, with its output."""
    odd_member: str = ""
    """Takes the place of the last."""

    def source(self, size: int) -> str:
        members = [*[self.member] * (size - 1), self.odd_member or self.member]
        lines = [it.format(n=n, next=f"f{(n + 1) % size}") for n, it in enumerate(members)]
        return "\n".join(["import list (append).", "data tree = [leaf] [node tree tree].", *lines, ""])


_COUNTING = "f{n} 0 = 0. f{n} [suc k] = [suc ({next} k)]."
_TREE = "[node [leaf] [node [leaf] [leaf]]]"

RINGS = {
    "numbers": Ring(_COUNTING, ("5", "5")),
    "one exit": Ring("f{n} k = {next} k.", ("2", "2"), _COUNTING),
    "trees": Ring(
        "f{n} [leaf] = [leaf]. f{n} [node l r] = [node ({next} r) ({next} l)].",
        (_TREE, "[node [node [leaf] [leaf]] [leaf]]"),
    ),
    "a kept argument": Ring(
        "f{n} (0, m) = (0, m). f{n} ([suc k], m) = let (a, b) = {next} (k, [suc m]) in ([suc a], b).",
        ("(2, 5)", "(2, 7)"),
    ),
    "printers": Ring(
        'f{n} [leaf] = "x". f{n} [node l r] = \'(\' : append ({next} l, append ({next} r, ")")).',
        (_TREE, '"(x(xx))"'),
    ),
}


def figures() -> Iterator[Figure]:
    _, output = RINGS["numbers"].run
    with TemporaryDirectory() as folder:
        for name, command, before, after in (
            ("numbers", "check", (), ()),
            ("a kept argument", "check", (), ()),
            ("printers", "check", (), ()),
            ("numbers", "run", ("-b", "-f", "f0"), (output,)),
            ("numbers", "invert", (), ("f0",)),
        ):
            paths = [Path(folder, f"{size}.jeo") for size in _SIZES]
            for path, size in zip(paths, _SIZES, strict=True):
                path.write_text(RINGS[name].source(size), encoding="utf-8")
            commands = [[*COMMAND, command, *before, str(path), *after] for path in paths]
            title = f"`jeopardy {command}` on a ring of {_SIZES[-1]} functions, {name}"
            yield from best_of(partial(_growth, title, commands))


def _growth(title: str, commands: list[list[str]]) -> list[Figure]:
    start_up, small, large = [metered(command, b"")[0].seconds for command in commands]
    ratio = (large - start_up) / max(small - start_up, 1e-9)
    return [Figure(title, ratio, "×", 6, f"{amount(small, 's')} for {_SIZES[1]}", amount(large, "s"))]
