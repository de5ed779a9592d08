"""Child processes that never outlive their parent, and leave neither processes nor files behind.

They aren't started through multiprocessing, which would run the user's script again, and which
its own daemonic workers may not use.
"""

import contextlib
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from solver_core.support import child_main
from solver_core.support.connection import Connection, read_message
from solver_core.support.endings import kill, kill_family
from solver_core.support.errors import SolverError, os_cause

_BUNDLE_FLAG = "--serve"
# In a light child a bare package stands in for ours, whose public API takes long to import.
_SCRIPT = """import sys
serve, scratch, root, *sys.path[:] = sys.argv[1:]
if not scratch:
    sys.modules["solver_core"] = type(sys)("solver_core")
    sys.modules["solver_core"].__path__ = [root]
from solver_core.support.child_main import main
main(serve, scratch)"""

_bundle_serves = False


def serve_if_asked() -> None:
    """A frozen program has no interpreter to start. It calls this first, and so can be a child."""
    global _bundle_serves
    _bundle_serves = True
    if sys.argv[1:2] == [_BUNDLE_FLAG]:
        child_main.main(*sys.argv[2:])


class Child:
    """Runs `serve` in a new interpreter, or raises `OSError` if none can be started.

    `serve` takes a connection. It is named as `module:function`, so the parent never imports it.
    A `light` child starts sooner, but may start no process and make no temporary file itself.
    """

    def __init__(self, serve: str, light: bool = False) -> None:
        try:
            self._scratch = "" if light else tempfile.mkdtemp(prefix="lpgr-")
        except OSError as error:
            raise SolverError(f"can't make a temporary folder: {os_cause(error)}.") from error
        process: Any = subprocess.Popen(
            _command(serve, self._scratch),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if light else None,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            # Its own group lets us reach its children even after it has died. In a session of its
            # own, Linux would give it a full share of the processor, however low its priority.
            process_group=None if light or sys.platform == "win32" else 0,
        )
        self.process = process
        self.pid: int = process.pid
        self.connection = Connection(lambda: read_message(process.stdout), process.stdin)

    def stop(self) -> None:
        """End the child and whatever it started. It may be dead already."""
        if self.process.returncode is None:
            if self._scratch:
                kill_family(self.pid)
            kill(self.process)
            self.process.wait()
            shutil.rmtree(self._scratch, ignore_errors=True)

    def close(self) -> None:
        """Close our ends of its pipes, once no thread uses them."""
        for stream in (self.process.stdin, self.process.stdout):
            with contextlib.suppress(OSError):
                stream.close()


def _command(serve: str, scratch: str) -> list[str]:
    if getattr(sys, "frozen", False):
        if _bundle_serves:
            return [sys.executable, _BUNDLE_FLAG, serve, scratch]
    elif scratch or Path(sys.executable or "").name.lower().startswith("python"):
        root = Path(__file__).absolute().parents[1]
        paths = map(str, [root, *(Path(path).absolute() for path in sys.path if path), root.parent])
        return [sys.executable, *([] if scratch else ["-S"]), "-c", _SCRIPT, serve, scratch, *paths]
    raise FileNotFoundError("there is no interpreter to start")
