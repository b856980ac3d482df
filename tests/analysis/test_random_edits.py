"""After any sequence of edits, the incremental result is that of a fresh analysis."""

import random
import re
from dataclasses import fields, is_dataclass

import pytest

from jeopardy_core.analysis import held_signatures
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.logic.functions import broken_dependency
from jeopardy_core.logic.knowledge import Knowledge
from tests.shipped import PROGRAMS
from tests.support import analyser_with

TANGLE = """\
data shape 'a = [dot] [box 'a side].
data side = [left] [right].
ping 0 = [left].
ping [suc n] = pong n.
pong 0 = [right].
pong [suc n] = ping n.
wrap (x : side) = [box x (ping 2)].
open [box x s] = (x, s).
both x = open (wrap x).
pass x = both x.
head (x : rest) = (x, rest).
main pass.
"""
SNIPPETS = [
    *"().[];:,=_ \n",
    " -> ",
    "--",
    "\n-- semantics: reversible\n",
    "\ndata rest = [left] [other].\n",
    "\ndata pair = [pair nat nat].\n",
    "\ndata nat = [zero] [suc nat] [many].\n",
    "\ndata list = [nil].\n",
    "\nping x = pass x.\n",
    "\nmain wrap.\n",
]


def edit(text, chance):
    at, kind = chance.randrange(len(text) + 1), chance.randrange(6)
    if kind == 0:
        return text[:at] + text[at + chance.choice([1, 1, 3, 40]) :]
    if kind == 1:
        return text[:at] + chance.choice(SNIPPETS) + text[at:]
    words = list(re.finditer(r"[\w-]+", text))
    if kind in (2, 3) and words:
        old = chance.choice(words)
        return text[: old.start()] + chance.choice(words)[0] + text[old.end() :]
    lines = text.split("\n")
    line = lines.pop(chance.randrange(len(lines))) if kind == 4 else chance.choice(lines + SNIPPETS)
    if chance.random() < 0.7:
        lines.insert(chance.randrange(len(lines) + 1), line)
    return "\n".join(lines)


def plain(value):
    """Nodes that compare by identity, as data that compares by content."""
    if is_dataclass(value):
        return type(value).__name__, [plain(getattr(value, each.name)) for each in fields(value)]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, tuple | list) else value


def everything(snapshot):
    return {
        "diagnostics": snapshot.diagnostics,
        "functions": list(snapshot.functions.values()),
        "main": snapshot.main,
        "entry points": snapshot.entry_points,
        "program": plain(snapshot.program),
        "facts": [(snapshot.extent(each), plain(snapshot.facts(each))) for each in snapshot.declarations],
    }


def all_that_a_held_signature_leaves(snapshot):
    """Everything but the types in functions that reach a broken one."""
    knowledge = Knowledge(snapshot.program)
    sound = [name for name in snapshot.functions if broken_dependency(knowledge, name) is None]
    return {
        "diagnostics": snapshot.diagnostics,
        "functions": [(snapshot.functions[name], plain(snapshot.program.functions[name])) for name in sound],
    }


def replay(seed, steps, observe):
    """Returns how many of the snapshots held a signature."""
    held = 0
    chance = random.Random(seed)
    history = [TANGLE if seed % 2 else chance.choice(PROGRAMS).read_text(encoding="utf-8")]
    analyser = Analyser()
    earlier = analyser.update(history[0])
    expected = observe(Analyser().update(history[0]))
    for _ in range(steps):
        if len(history) > 1 and chance.random() < 0.45:
            del history[-chance.randint(1, len(history) - 1) :]
        else:
            history.append(edit(history[-1], chance))
        if chance.random() < 0.1:
            analyser = Analyser(after=earlier)
        snapshot = analyser.update(history[-1])
        # Asked only now, the earlier snapshot also shows that an update leaves it alone.
        assert observe(earlier) == expected, earlier.text
        earlier, expected = snapshot, observe(Analyser().update(history[-1]))
        assert "internal-error" not in [each.code for each in expected["diagnostics"]], history[-1]
        held += bool(snapshot.held_signatures)
    return held


@pytest.mark.parametrize("seed", range(12))
def test_edits_give_the_same_as_a_fresh_analysis(seed):
    replay(seed, 30, everything)


def test_a_held_signature_changes_no_diagnostic_and_nothing_that_can_run(monkeypatch):
    monkeypatch.setattr(held_signatures, "MANY_CALLERS", 0)
    assert sum(replay(seed, 40, all_that_a_held_signature_leaves) for seed in range(12)) > 10


PROJECT = {
    "main.jeo": """\
import "left.jeo".
import "base.jeo" (turn, side, each).
import list (reverse).
start = [(first, "a. --"),].
over f (x : side) = f (turn x).
both xs = each (over turn) (reverse xs).
later (x : rest) = (todo, each wrap rest).
main (each turn).
""",
    "left.jeo": """\
import "base.jeo".
data rest = [rest side].
first = turn [left].
wrap x = [rest (turn x)].
""",
    "base.jeo": """\
data side = [left] [right].
turn [left] = [right].
turn [right] = [left].
each f [] = [].
each f (x : xs) = f x : each f xs.
""",
}


@pytest.mark.parametrize("seed", range(8))
def test_edits_in_any_file_give_the_same_as_a_fresh_analysis(seed):
    chance, files = random.Random(seed), dict(PROJECT)
    analyser = analyser_with(files)
    for _ in range(40):
        name = chance.choice(list(PROJECT))
        if chance.random() < 0.4 or name not in files:
            files[name] = PROJECT[name]
        elif chance.random() < 0.1 and name != "main.jeo":
            del files[name]
        elif chance.random() < 0.1:
            files[name] += chance.choice(
                ['import "main.jeo".', 'import "left.jeo".', "import text.", "turn = 1."]
            )
        else:
            files[name] = edit(files[name], chance)
        snapshot = analyser.update(files["main.jeo"])
        expected = everything(analyser_with(files).update(files["main.jeo"]))
        assert everything(snapshot) == expected, files
        assert everything(Analyser(after=snapshot).update(snapshot.text + " ")) == expected, files
        assert "internal-error" not in [each.code for each in snapshot.diagnostics], files
