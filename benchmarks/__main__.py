"""Prints the figures as a Markdown table, and fails if one misses. Each module gives its method."""

import argparse
import os
import platform
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

from benchmarks import debugging, documents, editing, importing, json_text, parsers, rings, round_trips, runs
from benchmarks.figures import HEADER, Figure


def sections(programs: Path) -> dict[str, Callable[[], Iterable[Figure]]]:
    return {
        "open": editing.cold_open,
        "view": editing.verdicts_in_view,
        "typing": editing.typing,
        "requests": editing.requests,
        "memory": editing.memory,
        "imports": importing.figures,
        "rings": rings.figures,
        "round-trips": round_trips.figures,
        "scaling": runs.scaling,
        "parsers": lambda: parsers.figures(programs),
        "json": json_text.figures,
        "latency": runs.latency,
        "debugging": debugging.figures,
    }


def main() -> int:
    names = list(sections(documents.EXAMPLES))
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"{', '.join(names)} (default: all)")
    parser.add_argument(
        "--programs",
        type=Path,
        default=documents.EXAMPLES,
        metavar="FOLDER",
        help="the .jeo files on which `parsers` times `jeopardy check` (default: examples/)",
    )
    options = parser.parse_args()
    chosen = options.sections or names
    if unknown := [name for name in chosen if name not in names]:
        parser.error(f"there is no section {unknown[0]}; choose from {', '.join(names)}")
    if not any(options.programs.rglob("*.jeo")):
        parser.error(f"there is no .jeo file in {options.programs}")
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}, load {os.getloadavg()[0]:.1f}\n", file=sys.stderr)
    print(HEADER)
    missed = 0
    for name in chosen:
        for figure in sections(options.programs)[name]():
            print(figure.row(), flush=True)
            missed += not figure.met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
