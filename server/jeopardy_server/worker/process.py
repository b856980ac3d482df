"""The worker's main loop."""

import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from typing import BinaryIO

from jeopardy_core.limits import allow_deep_recursion
from jeopardy_server import heap
from jeopardy_server.worker import guards
from jeopardy_server.worker.documents import Documents
from jeopardy_server.worker.messages import LENGTH, OUT_OF_MEMORY_STATUS, Load, Reply, Work, encode

_BLOAT_MEGABYTES = 100


def main() -> None:
    guards.die_with_parent()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    allow_deep_recursion()
    heap.start()
    output, sys.stdout = sys.stdout.buffer, sys.stderr
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_read, args=(sys.stdin.buffer, requests), daemon=True).start()
    documents = Documents()
    while True:
        try:
            reply = encode(_serve(pickle.loads(requests.get()), documents))
        except MemoryError:
            os._exit(OUT_OF_MEMORY_STATUS)
        except Exception:
            reply = encode(Reply(traceback=traceback.format_exc(limit=-30)))
        output.write(reply)
        output.flush()


def _read(stream: BinaryIO, requests: queue.SimpleQueue[bytes]) -> None:
    """On its own thread, so that the end of the server ends a run too."""
    try:
        while len(header := stream.read(LENGTH.size)) == LENGTH.size:
            requests.put(stream.read(LENGTH.unpack(header)[0]))
    finally:
        os._exit(0)


def _serve(request: Load | Work, documents: Documents) -> Reply:
    if isinstance(request, Work):
        peak = guards.peak_megabytes()
        with guards.memory_cap(request.megabytes):
            value = request.job(documents.loaded[request.document])
        return Reply(value, bloated=guards.peak_megabytes() > peak + _BLOAT_MEGABYTES)
    documents.keep_only(request.open_documents)
    documents.load(request.source)
    return Reply()
