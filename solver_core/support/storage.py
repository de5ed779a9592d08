"""Writing files so that a failure never damages what was there."""

import contextlib
import os
import shutil
import stat
import sys
import uuid
from pathlib import Path

from solver_core.support.errors import InputError, os_cause


def is_read_only(path: Path) -> bool:
    """A file is replaced through its folder, so the system wouldn't stop that."""
    try:
        return not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))
    except OSError:
        return False


def write_atomically(path: Path, data: bytes, even_read_only: bool = False) -> None:
    """Replace `path` with `data`, whole or not at all."""
    if not even_read_only and is_read_only(path):
        raise InputError("can't write the file: it is read-only.", str(path))
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A pipe or a device must stay what it is.
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise InputError(f"can't write the file: {os_cause(error)}.", str(path)) from error


def _replace(path: Path, data: bytes) -> None:
    draft = path.with_name(f".lpgr-{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        if sys.platform == "win32" and path.exists():
            path.chmod(stat.S_IWRITE)  # There a read-only file can't be replaced.
        draft.replace(path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
