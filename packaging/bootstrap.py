"""Make or refresh the private environment, speaking on stderr only, then run a command."""

import contextlib
import hashlib
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import system_packages

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PICTURES = ("--screenshot", "--storyboard")
COMMANDS = (
    "recognize",
    "plan",
    "benchmark",
    "reference",
    "generate",
    "examples",
    "gui",
    "-h",
    "--help",
)


def main(arguments: list[str]) -> int:
    command = arguments[0] if arguments else "gui"
    if command == "test":
        prepare("test")
        system_packages.provide_qt(ENVIRONMENT)
        os.chdir(ROOT)
        # Without stealing, one worker gets all the window's tests, which are the slow ones.
        usual = ["-q", "-n", "auto", "--maxprocesses=4", "--dist=worksteal"]
        return hand_over(["-m", "pytest", *(arguments[1:] or usual)])
    if command == "bundle":
        prepare("bundle")
        system_packages.provide_qt(ENVIRONMENT)
        return hand_over([str(ROOT / "packaging" / "bundle.py"), *arguments[1:]])
    if (
        not arguments
        or command.startswith(PICTURES)
        or (command not in COMMANDS and Path(command).exists())
    ):
        arguments = ["gui", *arguments]
    prepare("cluster" if any(a.startswith("--scheduler") for a in arguments) else "")
    wants_qt = any(
        os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    )
    if arguments[0] == "gui" and (wants_qt or any(a.startswith(PICTURES) for a in arguments)):
        system_packages.provide_qt(ENVIRONMENT)
    os.environ["LPGR_COMMAND"] = "./run"
    return hand_over(["-P", "-m", "solver_core.cli", *arguments])


def prepare(extra: str) -> None:
    """Install whenever the project's requirements, or its place, have changed."""
    fingerprint = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra or 'base'}"
    with one_at_a_time():
        if PYTHON.exists() and stamp.exists() and stamp.read_text() == fingerprint:
            return
        print("Setting up LPGR in .venv. The first time takes a minute or two.", file=sys.stderr)
        if not PYTHON.exists() or not quietly_succeeds([str(PYTHON), "-m", "pip", "--version"]):
            create_environment()
        target = f".[{extra}]" if extra else "."
        install = [
            str(PYTHON),
            "-m",
            "pip",
            "install",
            "-q",
            "--disable-pip-version-check",
            "-e",
            target,
        ]
        if subprocess.run(install, cwd=ROOT, stdout=sys.stderr).returncode:
            sys.exit("The install failed, as pip says above. Run the same command to try again.")
        for done in (stamp, ENVIRONMENT / "installed-base"):
            done.write_text(fingerprint)


def create_environment() -> None:
    create = [sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]
    if not quietly_succeeds([sys.executable, "-c", "import ensurepip"]):
        # Debian and Ubuntu ship it apart from Python.
        package = f"python3.{sys.version_info.minor}-venv"
        system_packages.install({"apt-get": [package]}, "Python's venv module is missing")
    if subprocess.run(create, stdout=sys.stderr).returncode:
        sys.exit(f"Can't create {ENVIRONMENT}.")


@contextlib.contextmanager
def one_at_a_time() -> Iterator[None]:
    with Path(__file__).open() as lock:
        if sys.platform != "win32":
            import fcntl

            with contextlib.suppress(OSError):
                fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def quietly_succeeds(command: list[str]) -> bool:
    return subprocess.run(command, capture_output=True).returncode == 0


def hand_over(arguments: list[str]) -> int:
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Ctrl+C reaches the command too, which must have time to stop its solvers.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.run(command).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
