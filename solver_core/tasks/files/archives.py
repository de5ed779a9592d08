"""Archives, read in memory. Nothing is ever unpacked by a member's path."""

import bz2
import functools
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path, PurePosixPath

from solver_core.support import limits
from solver_core.support.errors import InputError
from solver_core.tasks.syntax.text import check_size, read_bytes

SUFFIXES = (".tar.bz2", ".tar.gz", ".tar.xz", ".tbz2", ".tgz", ".tar", ".zip")
_CHUNK = 2**16
_BLOCK = 512
_END = bytes(_BLOCK)
# The fields start at bytes 0, 124, 148 and 156 (the type). Byte 345 would start a longer name.
_PLAIN_HEADER = re.compile(
    rb"(?=(?P<name>[ -~]{1,99})\0).{124}(?P<size>[0-7]{11})[ \0].{12}"
    rb"(?P<checksum>[0-7]{6})[ \0]{2}(?P<type>[05]).{188}\0",
    re.DOTALL,
)
_DAMAGE = (
    OSError,
    EOFError,
    RuntimeError,
    ValueError,
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
)


def is_archive(path: Path) -> bool:
    return path.name.lower().endswith(SUFFIXES) and not path.name.startswith("._")


def stem(path: Path) -> str:
    """A task's name: that of its folder, or of its archive without the ending."""
    name = path.name or path.resolve().name
    return next((name[: -len(s)] for s in SUFFIXES if name.lower().endswith(s)), name)


def read_archive(path: Path) -> dict[str, bytes]:
    """The archive's files by their path inside it, without macOS litter."""
    data = read_bytes(path)
    files = {}
    try:
        members = _zip_members(data, path) if data.startswith(b"PK") else _tar_members(data, path)
        for name, content in members:
            if member := _member_path(name):
                check_size(len(content), f"{path}/{member}")
                files[member] = content
    except InputError:
        raise
    except _DAMAGE as error:
        cause = (
            "this is not a readable .tar.bz2, .tar.gz or .zip archive. "
            "It may be damaged, cut short or encrypted."
        )
        raise InputError(cause, str(path)) from error
    return files


def pack(files: Mapping[str, str]) -> bytes:
    """A .tar.bz2 whose bytes depend on the files alone."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:bz2", format=tarfile.USTAR_FORMAT) as archive:
        for name, text in files.items():
            data = text.encode()
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


@functools.lru_cache(maxsize=64)
def _member_path(name: str) -> str | None:
    member = PurePosixPath(name.replace("\\", "/"))
    return None if member.name.startswith(".") or "__MACOSX" in member.parts else str(member)


def _tar_members(data: bytes, path: Path) -> Iterable[tuple[str, bytes]]:
    # Decompress first, so that the limit covers headers too.
    for magic, module in ((b"BZh", bz2), (b"\x1f\x8b", gzip), (b"\xfd7zXZ", lzma)):
        if data.startswith(magic):
            with module.open(io.BytesIO(data)) as stream:
                chunks = []
                while chunk := stream.read(_CHUNK):
                    chunks.append(chunk)
                    _check_totals(len(chunks) * _CHUNK, 0, path)
            data = b"".join(chunks)
            break
    return _plain_members(data) or _any_members(data, path)


def _plain_members(data: bytes) -> list[tuple[str, bytes]] | None:
    """None unless the archive is sound, and holds only files and folders with short ASCII names.

    Nearly all tasks are so, and `tarfile` takes a good part of the time of solving a small one.
    """
    members: list[tuple[str, bytes]] = []
    start = 0
    for _ in range(limits.ARCHIVE_MEMBERS):
        if (header := data[start : start + _BLOCK]) == _END:
            return members
        if not (found := _PLAIN_HEADER.match(header)):
            return None
        size, checksum = int(found["size"], 8), int(found["checksum"], 8)
        # The sum takes its own field as spaces. Adler-32 adds ASCII bytes quickly.
        blanked = header[:148] + b" " * 8 + header[156:]
        if not blanked.isascii() or checksum != (zlib.adler32(blanked, 0) & 0xFFFF):
            return None
        start += _BLOCK
        if found["type"] == b"0":
            members.append((found["name"].decode(), data[start : start + size]))
            start += size + -size % _BLOCK
    return None


def _any_members(data: bytes, path: Path) -> Iterator[tuple[str, bytes]]:
    size = 0
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        for count, member in enumerate(archive, 1):
            size += member.size
            _check_totals(size, count, path)
            if member.isfile() and not member.issparse():
                yield member.name, data[member.offset_data : member.offset_data + member.size]


def _zip_members(data: bytes, path: Path) -> Iterator[tuple[str, bytes]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
        _check_totals(sum(member.file_size for member in members), len(members), path)
        for member in members:
            with archive.open(member) as stream:
                yield member.filename, stream.read(member.file_size + 1)


def _check_totals(size: int, members: int, path: Path) -> None:
    if size > limits.UNPACKED_BYTES:
        megabytes = limits.UNPACKED_BYTES // limits.MEGABYTE
        raise InputError(
            f"the archive unpacks to more than the limit of {megabytes} MB.", str(path)
        )
    if members > limits.ARCHIVE_MEMBERS:
        cause = f"the archive holds more than the limit of {limits.ARCHIVE_MEMBERS:,} files."
        raise InputError(cause, str(path))
