"""The Jeopardy that comes with the language: the prelude, and the modules that `import` names."""

from functools import cache
from pathlib import Path

MODULES = ("bool", "nat", "list", "text")

_FOLDER = Path(__file__).resolve().parent


def path_of(module: str) -> str:
    return str(_FOLDER / f"{module}.jeo")


PRELUDE_PATH = path_of("prelude")
PATHS = frozenset([PRELUDE_PATH, *map(path_of, MODULES)])


@cache
def source(path: str) -> str:
    return Path(path).read_text(encoding="utf-8")
