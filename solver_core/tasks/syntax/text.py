"""The one place where bytes become text."""

import codecs
import re
import unicodedata
from pathlib import Path

from solver_core.support import limits
from solver_core.support.errors import InputError, os_cause
from solver_core.tasks.model import TextFile

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\u00ad\x1a]")
_LINE_END = re.compile("\r+\n|[\r\x85\u2028\u2029]")
_ODD_SPACE = re.compile(r"[^\S\n\t ]")


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            # Asking for the whole limit at once would allocate it.
            data = stream.read(limits.MEGABYTE // 16)
            if len(data) == limits.MEGABYTE // 16:
                data += stream.read(limits.FILE_BYTES)
    except OSError as error:
        raise InputError(f"can't read the file: {os_cause(error)}.", str(path)) from error
    check_size(len(data), str(path))
    return data


def check_size(size: int, name: str) -> None:
    if size > limits.FILE_BYTES:
        megabytes = limits.FILE_BYTES // limits.MEGABYTE
        raise InputError(f"the file is larger than the limit of {megabytes} MB.", name)


def read_text(path: Path) -> TextFile:
    return decode(read_bytes(path), str(path))


def decode(data: bytes, name: str) -> TextFile:
    """Text with plain spaces and line ends, whatever the system that saved it."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].count(b"\n") + 1
            raise InputError(f"this is not valid {encoding.upper()} text.", name, line) from error
        # A wrong guess can only garble letters beyond ASCII, and such a name then matches nothing.
        text = data.decode("cp1252", errors="surrogateescape")
        text = re.sub("[\udc80-\udcff]", lambda m: chr(ord(m[0]) - 0xDC00 + 0x100), text)
    if "\0" in text:
        raise InputError("this is not a text file.", name)
    return TextFile(name, tidy(text))


def tidy(text: str) -> str:
    if text.isascii() and not any(odd in text for odd in "\r\v\f\x1a\x1c\x1d\x1e\x1f"):
        return text
    text = _LINE_END.sub("\n", _INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", text))


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each ASCII letter.
    head = data[:400]
    if head[1::2].count(0) > len(head) / 3 and 0 not in head[0::2]:
        return "utf-16-le"
    if head[0::2].count(0) > len(head) / 3 and 0 not in head[1::2]:
        return "utf-16-be"
    return None


def without_comment(line: str) -> str:
    """A line of a goals file or a trace, less quotation marks and any `;`, `#` or `//` comment.

    A `;` that touches one atom and is followed by another separates them. As a comment, it would
    silently cut the line short.
    """
    if not any(mark in line for mark in ';#/"'):
        return line.strip()
    separator = (
        r"(?<=\));(?=\s*(?:\(|[\w-]+\())" if "(" in line.partition(";")[0] else r"(?<=\w);(?=\s*\w)"
    )
    if not line.lstrip().startswith(";"):
        line = re.sub(separator, ",", line)
    return re.split(r";|(?:^|\s)(?:#|//)", line, maxsplit=1)[0].replace('"', "").strip()
