"""Writing files so that a failure never damages what was there."""

import contextlib
import os
import shutil
import uuid
from pathlib import Path

from solver_core.support.errors import InputError, os_cause


def write_atomically(path: Path, data: bytes) -> None:
    """Replace `path` with `data`, whole or not at all."""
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
        draft.replace(path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
