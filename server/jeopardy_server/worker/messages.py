"""What the server and its worker send each other: pickles, each after its length."""

import pickle
import struct
from collections.abc import Callable
from typing import Any, NamedTuple

from jeopardy_core.analysis.modules import Readings
from jeopardy_core.core import Semantics

LENGTH = struct.Struct("!Q")
OUT_OF_MEMORY_STATUS = 86
CLOSED = -1
"""The number of a document that is not open. A worker holds one such at a time."""


class Source(NamedTuple):
    """A document's unsaved text, and that of the files that it imports."""

    document: int
    text: str
    semantics: Semantics
    path: str | None
    readings: Readings


class Load(NamedTuple):
    """Analyse this text as the document's, and forget the documents that are no longer open."""

    source: Source
    open_documents: frozenset[int]


class Work(NamedTuple):
    document: int
    job: Callable[[Any], Any]
    """Called with the document's `jobs.Loaded`."""
    megabytes: int


class Reply(NamedTuple):
    value: Any = None
    traceback: str | None = None
    bloated: bool = False
    """The job took so much memory that the process is better replaced than kept."""


def encode(message: Load | Work | Reply) -> bytes:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return LENGTH.pack(len(body)) + body
