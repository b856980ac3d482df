"""The project's own programs in examples/. They are listed, as anyone may keep others in that folder."""

from pathlib import Path

FOLDER = Path(__file__).parents[1] / "examples"
_NAMES = [
    "adder",
    "binary",
    "cipher",
    "circuits",
    "compressor",
    "euclid",
    "fibonacci",
    "gray-code",
    "json",
    "lib/bits",
    "mistakes",
    "pairing",
    "prefix-code",
    "s-expressions",
    "sorting",
    "tour",
    "trees",
    "turing-machine",
]
EXAMPLES = [FOLDER / f"{name}.jeo" for name in _NAMES]
PROGRAMS = [path for path in EXAMPLES if path.parent == FOLDER]
"""Without the modules that they import."""
