"""The Jeopardy language server. The worker imports this package too, so it loads nothing until `main`."""

import sys
from pathlib import Path


def main() -> None:
    """Serve one editor on stdin and stdout."""
    _leave_current_directory()
    import argparse
    import gc

    parser = argparse.ArgumentParser(
        prog="jeopardy-lsp", description="The Jeopardy language server. An editor starts it, on stdio."
    )
    parser.add_argument("--stdio", action="store_true", help="accepted, as stdio is the only transport")
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)
    parser.parse_args()

    gc.disable()  # Importing makes many objects and no garbage; `serve` turns collection back on.
    from jeopardy_server.server import serve

    serve()


def _leave_current_directory() -> None:
    """`python -m` searches the current directory first, where a workspace may hold a `pygls.py`."""
    here = Path()
    if sys.path and here.resolve() == Path(sys.path[0]).resolve() != Path(__file__).resolve().parents[1]:
        del sys.path[0]
