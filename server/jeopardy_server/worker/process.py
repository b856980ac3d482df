"""The worker's main loop."""

import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from functools import partial
from typing import BinaryIO

from jeopardy_core.limits import allow_deep_recursion, is_shortage
from jeopardy_core.runtime.threads import size_threads
from jeopardy_core.runtime.watchdog import run_below_ceilings
from jeopardy_server import heap
from jeopardy_server.worker import guards
from jeopardy_server.worker.documents import Documents
from jeopardy_server.worker.messages import LENGTH, OUT_OF_MEMORY_STATUS, Load, Reply, Work, encode

_BLOAT_MEGABYTES = 100
_READER_STACK_BYTES = 256 << 10


def main() -> None:
    guards.die_with_parent()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    allow_deep_recursion()
    heap.start()
    output, sys.stdout = sys.stdout.buffer, sys.stderr
    documents = Documents()
    try:
        for request in _requests(sys.stdin.buffer):
            if run_below_ceilings(partial(_answer, request, documents, output)):
                os._exit(OUT_OF_MEMORY_STATUS)
    except MemoryError:
        os._exit(OUT_OF_MEMORY_STATUS)


def _requests(stream: BinaryIO) -> Iterator[bytes]:
    """Read on a thread, if the system allows one, so that the end of the server ends a run too."""
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def relay() -> None:
        status = 0
        try:
            for request in _read(stream):
                requests.put(request)
        except MemoryError:
            status = OUT_OF_MEMORY_STATUS
        finally:
            os._exit(status)

    try:
        size_threads(_READER_STACK_BYTES)
        threading.Thread(target=relay, daemon=True).start()
    except RuntimeError:
        return _read(stream)
    return iter(requests.get, None)


def _read(stream: BinaryIO) -> Iterator[bytes]:
    while len(header := stream.read(LENGTH.size)) == LENGTH.size:
        yield stream.read(LENGTH.unpack(header)[0])


def _answer(request: bytes, documents: Documents, output: BinaryIO) -> None:
    try:
        reply = encode(_serve(pickle.loads(request), documents))
    except Exception as error:
        if is_shortage(error):
            os._exit(OUT_OF_MEMORY_STATUS)
        reply = encode(Reply(traceback=traceback.format_exc(limit=-30)))
    output.write(reply)
    output.flush()


def _serve(request: Load | Work, documents: Documents) -> Reply:
    if isinstance(request, Work):
        peak = guards.peak_megabytes()
        with guards.memory_cap(request.megabytes):
            value = request.job(documents.loaded[request.document])
        return Reply(value, bloated=guards.peak_megabytes() > peak + _BLOAT_MEGABYTES)
    documents.keep_only(request.open_documents)
    documents.load(request.source)
    return Reply()
