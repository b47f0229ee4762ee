"""The lines of a saved file, whatever a spreadsheet or an editor has made of its bytes."""

import codecs
import io
import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from typing import IO

from irredls.vocabulary.errors import InputError, TooLargeError

MAX_FILE_MEGABYTES = 300

_BLOCK = 1 << 20


def lines_of(stream: IO[bytes], force: bool) -> Iterator[str]:
    with suppress(OSError):
        _check_size(os.fstat(stream.fileno()).st_size, force)
    block, size, rest = stream.read(_BLOCK), 0, ""
    encoding = _encoding(block)
    # Cells are ASCII, so a code page can only matter in a title or in padding.
    errors = "surrogateescape" if encoding == "utf-8" else "strict"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    while True:
        _check_size(size := size + len(block), force)
        try:
            text = decoder.decode(block, final=not block).replace("\ufeff", "")
        except UnicodeError:
            raise InputError(f"the file is not text, or is damaged {encoding.upper()}") from None
        *lines, rest = (rest + text).split("\n")
        yield from lines
        if not block:
            yield rest.rstrip("\x1a\0")
            return
        block = stream.read(_BLOCK)


def _check_size(size: int, force: bool) -> None:
    if size > MAX_FILE_MEGABYTES * 10**6 and not force:
        raise TooLargeError(
            f"the file is larger than {MAX_FILE_MEGABYTES} MB; save and verify it in parts "
            "with --term, or pass --force"
        )


def _encoding(start: bytes) -> str:
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise InputError("this is a workbook or an archive; save the table as CSV")
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 4 * start[:200].count(0) > len(start[:200]):
        return "utf-16-le" if start[1:200:2].count(0) > start[0:200:2].count(0) else "utf-16-be"
    return "utf-8"


def clean(cell: str) -> str:
    """Without padding, or the apostrophe and the minus sign that spreadsheets bring in."""
    if not cell.isascii():
        cell = re.sub("[\udc80-\udcff]", lambda byte: chr(ord(byte[0]) - 0xDC00), cell)
        cell = re.sub("[−–]", "-", unicodedata.normalize("NFKC", cell)).replace("\u200b", "")
    return " ".join(cell.split()).removeprefix("'")
