"""Archives, read in memory. Nothing is ever unpacked by a member's path."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path, PurePosixPath

from solver_core.support import limits
from solver_core.support.errors import InputError
from solver_core.tasks.syntax.text import check_size, read_bytes

SUFFIXES = (".tar.bz2", ".tar.gz", ".tar.xz", ".tbz2", ".tgz", ".tar", ".zip")
_CHUNK = 2**16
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


def _member_path(name: str) -> str | None:
    member = PurePosixPath(name.replace("\\", "/"))
    return None if member.name.startswith(".") or "__MACOSX" in member.parts else str(member)


def _tar_members(data: bytes, path: Path) -> Iterator[tuple[str, bytes]]:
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
