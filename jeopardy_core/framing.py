"""Messages that follow a `Content-Length` header, as editors exchange them with servers and debuggers."""

import re
from typing import BinaryIO

_LENGTH = re.compile(rb"content-length: *(\d{1,9})\s*$", re.IGNORECASE)
"""Sought anywhere in a line: after a length that was too short, the rest of that body comes before it."""


def next_body(stream: BinaryIO) -> bytes | None:
    """None once the stream has ended."""
    length = None
    for line in stream:
        if header := _LENGTH.search(line):
            length = int(header[1])
        elif length is not None and not line.strip():
            body = stream.read(length)
            return body if len(body) == length else None
    return None


def framed(*parts: bytes) -> bytes:
    return b"".join([b"Content-Length: %d\r\n\r\n" % sum(map(len, parts)), *parts])
