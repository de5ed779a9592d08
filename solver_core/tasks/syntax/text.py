"""The one place where bytes become text."""

import codecs
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from solver_core.support import limits
from solver_core.support.errors import InputError, os_cause
from solver_core.tasks.model import TextFile

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGE = "windows-1252"
# The five bytes that it leaves out get letters too, so that any file can be read and saved again.
_LETTERS = "".join(bytes([b]).decode(_CODE_PAGE, "ignore") or chr(b + 0x100) for b in range(256))
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\u00ad\x1a]")
_LINE_END = re.compile("\r+\n|[\r\x85\u2028\u2029]")
_COLOUR = re.compile(r"(?:\x1b|␛|\^\[)(?:\[[0-9;?]*[A-Za-z]|\(B)")
_FENCE = re.compile(r"^[ \t]*(?:```|~~~)[`~]*[ \t]*[\w+-]*[ \t]*$", re.MULTILINE)
_ODD_SPACE = re.compile(r"[^\S\n\t ]")


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as stream:
            # Asking for the whole limit at once would allocate it.
            data = stream.read(limits.MEGABYTE // 16)
            if len(data) == limits.MEGABYTE // 16:
                data += stream.read(limit)
    except OSError as error:
        raise InputError(f"can't read the file: {os_cause(error)}.", str(path)) from error
    check_size(len(data), str(path), limit)
    return data


def check_size(size: int, name: str, limit: int = limits.FILE_BYTES) -> None:
    if size > limit:
        megabytes = limit // limits.MEGABYTE
        raise InputError(f"the file is larger than the limit of {megabytes} MB.", name)


def read_text(path: Path) -> TextFile:
    return decode(read_bytes(path), str(path))


def decode(data: bytes, name: str) -> TextFile:
    """Text with plain spaces and line ends, whatever the system that saved it."""
    text, _ = _decoded(data, name)
    if "\0" in text:
        raise InputError("this is not a text file.", name)
    return TextFile(name, tidy(text))


def decode_lines(data: bytes, name: str) -> TextFile:
    """UTF-8 or a code page, line by line. It never fails."""
    data = data.removeprefix(codecs.BOM_UTF8).replace(b"\0", b"?")
    try:
        return TextFile(name, tidy(data.decode()))
    except UnicodeDecodeError:
        return TextFile(name, tidy("\n".join(map(_line_of, data.split(b"\n")))))


def _line_of(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return codecs.charmap_decode(data, "strict", _LETTERS)[0]


@dataclass(frozen=True)
class TextFormat:
    """How a file was saved. `originals` holds the lines that reading it tidied, as they were."""

    encoding: str = "utf-8"
    marked: bool = False
    line_end: str = "\n"
    originals: tuple[tuple[str, str], ...] = ()

    def encode(self, text: str, name: str) -> bytes:
        """Raises `InputError` for a character that the encoding lacks."""
        originals = dict(self.originals)
        lines = [originals.get(line, line) for line in text.split("\n")]
        whole = "\ufeff" * self.marked + self.line_end.join(lines)
        try:
            if self.encoding == _CODE_PAGE:
                return codecs.charmap_encode(whole, "strict", codecs.charmap_build(_LETTERS))[0]
            return whole.encode(self.encoding)
        except UnicodeEncodeError as error:
            cause = f"the file's encoding, {self.encoding}, has no {whole[error.start]!r}."
            raise InputError(cause, name, whole.count(self.line_end, 0, error.start) + 1) from None


def text_format(data: bytes, name: str = "") -> TextFormat:
    text, encoding = _decoded(data, name)
    ends = Counter(re.findall("\r\n|[\r\n]", text))
    lines = re.split("\r\n|[\r\n]", text.removeprefix("\ufeff"))
    plain = set(lines)
    return TextFormat(
        encoding,
        marked=text.startswith("\ufeff"),
        line_end=max(ends, key=ends.__getitem__, default="\n"),
        originals=tuple((tidied, line) for line in lines if (tidied := tidy(line)) not in plain),
    )


def _decoded(data: bytes, name: str) -> tuple[str, str]:
    """The text, with any byte-order mark, and its encoding."""
    encoding = marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8"), encoding or "utf-8"
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].count(b"\n") + 1
            raise InputError(f"this is not valid {encoding.upper()} text.", name, line) from error
    # A wrong guess can only garble letters beyond ASCII, and such a name then matches nothing.
    return codecs.charmap_decode(data, "strict", _LETTERS)[0], _CODE_PAGE


def tidy(text: str) -> str:
    if text.isascii() and not any(odd in text for odd in "\r\v\f\x1a\x1c\x1d\x1e\x1f"):
        return text
    text = _LINE_END.sub("\n", _INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", text))


def marked_encoding(data: bytes) -> str | None:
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


def unwrapped(file: TextFile) -> TextFile:
    """Pasted text less its colour codes, code fences and the prose around those.

    Each line keeps its number.
    """
    text = _COLOUR.sub("", file.text) if "[" in file.text else file.text
    if "```" in text or "~~~" in text:
        pieces = _FENCE.split(text)
        # A lone fence may open or close, so then nothing counts as prose.
        if len(pieces) > 2:
            pieces[::2] = [_without_prose(piece) for piece in pieces[::2]]
        text = re.sub("`{3,}", "", "".join(pieces))
    return TextFile(file.name, text)


def fence_notes(file: TextFile, what: str) -> list[str]:
    """Tell where `unwrapped` may have left out, or joined, more than was meant."""
    pieces = _FENCE.split(file.text) if "```" in file.text or "~~~" in file.text else []
    notes = []
    if len(pieces) > 2 and any(p.split() != _without_prose(p).split() for p in pieces[::2]):
        notes.append(f"In the {what}, the text around the code fence is left out.")
    if len(pieces) > 4:
        notes.append(f"In the {what}, {len(pieces) // 2} blocks of code are read as one.")
    return notes


def _without_prose(text: str) -> str:
    """Blank each line that does not start with `(` and end with `)`."""
    lines = text.split("\n")
    return "\n".join(line if re.fullmatch(r"\s*\(.*\)\s*", line) else "" for line in lines)


def uncommented_pddl(text: str) -> str:
    """Spaces stand for the comments, so that every position stays as it was."""
    return re.sub(r";[^\n]*", lambda comment: " " * len(comment[0]), text)


def pddl_code(file: TextFile) -> list[list[str]]:
    """Equal for texts that differ only in comments, empty lines and spaces."""
    lines = re.sub(r";[^\n]*", "", unwrapped(file).text).split("\n")
    return list(filter(None, map(str.split, lines)))


def without_comment(line: str) -> str:
    """A line of a goals file or a trace, less quotation marks and any `;`, `#` or `//` comment.

    A `;` that touches one atom and is followed by another separates them. As a comment, it would
    silently cut the line short.
    """
    if not any(mark in line for mark in ';#/"`'):
        return line.strip()
    separator = (
        r"(?<=\));(?=\s*(?:\(|[\w-]+\())" if "(" in line.partition(";")[0] else r"(?<=\w);(?=\s*\w)"
    )
    if not line.lstrip().startswith(";"):
        line = re.sub(separator, ",", line)
    return re.sub('["`]', "", re.split(r";|(?:^|\s)(?:#|//)", line, maxsplit=1)[0]).strip()
