"""Starts the bundled server: `python -I -S launch.py CACHE`, or the debugger: `… launch.py debug CACHE`.

Those two flags leave only the standard library on the path, so that neither the user's packages nor a file
in the workspace can stand in for a bundled one.
"""

import os
import sys
from pathlib import Path

if __name__ == "__main__":
    bundled = Path(__file__).resolve().parent / "bundled"
    cache = sys.argv.pop()
    sys.path.insert(0, str(bundled))
    if not os.access(bundled, os.W_OK):
        # With nowhere to keep bytecode, every start would compile the whole bundle.
        sys.pycache_prefix = cache

    if sys.argv[1:] == ["debug"]:
        from jeopardy_core.cli import main
    else:
        from jeopardy_server import main

    sys.exit(main())
