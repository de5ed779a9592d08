"""The log, for failures that are no fault of the input."""

import contextlib
import time
import traceback
from pathlib import Path

from solver_core.support.errors import InputError, SolverError, os_cause
from solver_core.support.folders import user_folder

_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return user_folder("log") / "lpgr.log"


def log(message: str) -> None:
    """Several processes may append at once. Failing to log is never a failure."""
    path = log_path()
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LOG_BYTES:
            path.replace(path.with_suffix(".old"))
        with path.open("a", encoding="utf-8", errors="replace") as stream:
            stream.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} {message}\n")


def message_for(error: BaseException) -> str:
    """One line for the user. An error that nobody foresaw also goes to the log, whole."""
    if isinstance(error, InputError | SolverError):
        return str(error)
    log("".join(traceback.format_exception(error)))
    if isinstance(error, MemoryError):
        return "out of memory."
    if isinstance(error, OSError):
        return f"{error.filename or 'the system reports'}: {os_cause(error)}."
    return f"internal error ({type(error).__name__}: {error}). The details are in {log_path()}."
