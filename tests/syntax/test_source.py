import codecs
import os

import pytest

from jeopardy_core.limits import MAX_SOURCE_BYTES
from jeopardy_core.syntax.source import (
    LineIndex,
    SourceError,
    SourceTooLarge,
    decode,
    read_source,
)

TEXT = "-- Größe in €\r\nf x = x.\n"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and modes")


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("cp1252"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        codecs.BOM_UTF16_LE + TEXT.encode("utf-16-le"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        codecs.BOM_UTF32_LE + TEXT.encode("utf-32-le"),
    ],
    ids=lambda data: data[:12].hex(),
)
def test_a_file_is_written_as_it_was_read(tmp_path, data):
    path = tmp_path / "a.jeo"
    path.write_bytes(data)
    source = read_source(path)
    assert source.text == TEXT
    assert (source.encoded(""), source.encoded(TEXT)) == (source.mark, data)


@pytest.mark.parametrize(
    "data", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"\x7fELF\2\1\1" + bytes(9), bytes(64), b"\x1f\x8b\x08\xff"]
)
def test_a_binary_file_is_refused(data):
    with pytest.raises(SourceError, match=r"^a\.jeo is a binary file"):
        decode(data, "a.jeo")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (codecs.BOM_UTF8 + b"\r\nf \xe9 = 0.", "UTF-8 text, but a byte on line 2"),
        ("größe x = x.\n\n".encode() + b"-- \xe9", "UTF-8 text, but a byte on line 3"),
        ("f x =\nx.".encode("utf-16")[:-1], "text, but a byte on line 2"),
        ("-- 、。".encode("shift-jis"), "save it as UTF-8"),
        (b"f x = x.\ng y = y.\0\n", "a control character on line 2"),
    ],
)
def test_damaged_text_is_refused_with_the_cause(data, cause):
    with pytest.raises(SourceError, match=cause):
        decode(data, "a.jeo")


def test_windows_1252_that_happens_to_hold_a_utf8_sequence_is_still_read():
    text = "-- „Maß“ für"
    assert decode(text.encode("cp1252"), "a.jeo").text == text


def test_the_size_limit(tmp_path):
    path = tmp_path / "a.jeo"
    path.write_bytes(b" " * MAX_SOURCE_BYTES)
    assert len(read_source(path).text) == MAX_SOURCE_BYTES
    path.write_bytes(b" " * (MAX_SOURCE_BYTES + 1))
    with pytest.raises(SourceTooLarge, match="larger than 10 MB"):
        read_source(path)


def test_only_three_line_ends_count():
    lines = LineIndex("a\r\nb\x0c\u2028c\rd\n")
    assert [lines.line(number) for number in range(len(lines))] == ["a", "b\x0c\u2028c", "d", ""]
    assert (lines.position(6), lines.offset(1, 3)) == ((1, 3), 6)


def test_a_place_past_an_end_is_that_end():
    lines = LineIndex("ab\r\nc")
    assert (lines.offset(0, 9), lines.offset(9, 0), lines.position(99)) == (2, 5, (1, 1))
