"""Prints the figures as a Markdown table."""

import argparse
import os
import platform
import sys

from benchmarks import editing, round_trips, runs
from benchmarks.figures import HEADER

SECTIONS = {
    "open": editing.cold_open,
    "typing": editing.typing,
    "requests": editing.requests,
    "memory": editing.memory,
    "round-trips": round_trips.figures,
    "scaling": runs.scaling,
    "latency": runs.latency,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "sections", nargs="*", metavar="SECTION", help=f"{', '.join(SECTIONS)} (default: all)"
    )
    chosen = parser.parse_args().sections or list(SECTIONS)
    if unknown := [name for name in chosen if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]}; choose from {', '.join(SECTIONS)}")
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}, load {os.getloadavg()[0]:.1f}\n", file=sys.stderr)
    print(HEADER)
    missed = 0
    for name in chosen:
        for figure in SECTIONS[name]():
            print(figure.row(), flush=True)
            missed += not figure.met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
