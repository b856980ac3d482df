"""A megabyte of JSON through examples/json.jeo: the run alone, and the whole command.

The text has no white space. The run alone is timed against a character-by-character parser and printer over
the same values, and the whole command must give the same bytes back.
"""

import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks import json_by_hand
from benchmarks.figures import Figure, amount
from benchmarks.processes import COMMAND, Cost, WrongResult, metered, tenfold
from benchmarks.timing import timed_run
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.limits import allow_deep_recursion
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import relation
from jeopardy_core.runtime.compiler import Compiler
from jeopardy_core.values import from_text

_ROOT = Path(__file__).parents[1]
_PROGRAM = _ROOT / "examples" / "json.jeo"
_LOCK_FILE = _ROOT / "vscode-extension" / "package-lock.json"
_MEGABYTE = 1_000_000
_REPEATS = 5
_ROUNDS = 3
# With `_json` missing, the module falls back on its Python scanner and string decoder.
_PURE_PYTHON = "import sys; sys.modules['_json'] = None; import json; json.loads(sys.stdin.buffer.read())"


def figures() -> Iterator[Figure]:
    allow_deep_recursion()
    yield from _runs(document(_MEGABYTE))
    yield from _commands()


def document(size: int) -> str:
    """At least that many characters: the lock file's packages, over and over, with escapes and numbers."""
    packages = list(json.loads(_LOCK_FILE.read_text(encoding="utf-8"))["packages"].items())
    entries: list[str] = []
    length = 0
    while length < size:
        path, package = packages[len(entries) % len(packages)]
        entry = {"id": 7919 * len(entries), "note": f'"{path}"\tC:\\lib\n', "parent": None, **package}
        entries.append(json.dumps(entry, separators=(",", ":"), ensure_ascii=False))
        length += len(entries[-1]) + 1
    return f"[{','.join(entries)}]"


def _runs(source: str) -> Iterator[Figure]:
    """Values are neither read nor printed."""
    knowledge = Knowledge(Analyser().update(_PROGRAM.read_text(encoding="utf-8")).program)
    compiler, write = Compiler(knowledge), relation(knowledge, "write")
    text = from_text(source)
    value = json_by_hand.read(text)[0]
    for what, known, by_hand, given, expected in (
        ("Parse", write.outputs, lambda text: json_by_hand.read(text)[0], text, value),
        ("Print", write.inputs, json_by_hand.write, value, text),
    ):
        compiled = compiler.compiled(Mode("write", known))
        ours, theirs = [], []
        for _ in range(_REPEATS):
            ours.append(timed_run(compiled.run, given, expected) if compiled else math.inf)
            theirs.append(timed_run(by_hand, given, expected))
        baseline = f"{amount(1000 * min(theirs), 'ms')} in Python"
        detail = amount(1000 * min(ours), "ms") if compiled else "not compiled"
        yield Figure(f"{what}, 1 MB of JSON", min(ours) / min(theirs), "×", 3, baseline, detail)


def _commands() -> Iterator[Figure]:
    """Proving and planning are part of the time."""
    sources = [document(size).encode() for size in (_MEGABYTE // 1000, _MEGABYTE // 10, _MEGABYTE)]
    # The sizes take turns, as a machine's speed drifts.
    rounds = [[_there_and_back(source) for source in sources] for _ in range(_ROUNDS)]
    backwards, forwards = ([min(each[size][way] for each in rounds) for size in range(3)] for way in (0, 1))
    python = min(metered([sys.executable, "-c", _PURE_PYTHON], sources[-1])[0] for _ in range(_ROUNDS))
    baseline = f"{amount(python.seconds, 's')} for Python's `json` without C"
    for name, costs in (("-b --raw-input", backwards), ("--raw-output", forwards)):
        seconds = costs[-1].seconds
        if costs is backwards:
            title = f"`jeopardy run {name}`, 1 MB of JSON"
            yield Figure(title, seconds / python.seconds, "×", 50, baseline, amount(seconds, "s"))
        _, memory = tenfold(f"`run {name}`", "100 kB of JSON", *costs)
        yield memory


def _there_and_back(source: bytes) -> tuple[Cost, Cost]:
    backwards, value = metered([*COMMAND, "run", "-b", "--raw-input", str(_PROGRAM), "-"], source)
    forwards, printed = metered([*COMMAND, "run", "--raw-output", str(_PROGRAM), "-"], value)
    if printed != source:
        raise WrongResult(f"the JSON came back changed: {printed[:300]!r}")
    return backwards, forwards
