"""Which LPGR made a result. The version number alone stays the same while the code changes."""

import functools
import hashlib
import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# Those that can change a value, or which of several equally good solutions is taken.
_LIBRARIES = ("fast-downward.translate", "up-fast-downward", "highspy", "pulp")


@functools.cache
def version() -> dict[str, str | None]:
    """LPGR's number and a digest of its code, and the numbers of the libraries that solve."""
    from importlib import metadata  # Slow to import, and few commands need it.

    def number(name: str) -> str | None:
        try:
            return metadata.version(name)
        except metadata.PackageNotFoundError:
            return None

    return {"lpgr": number("lpgr"), "code": code_digest(), **{n: number(n) for n in _LIBRARIES}}


@functools.cache
def code_digest() -> str:
    """The same for the same source on any system. A bundle has its code in its program."""
    if getattr(sys, "frozen", False):
        return hashlib.sha256(Path(sys.executable).read_bytes()).hexdigest()[:16]
    digest = hashlib.sha256()
    for name in sorted(
        path.relative_to(_PACKAGE).as_posix() for path in _PACKAGE.rglob("[!.]*.py")
    ):
        digest.update(name.encode() + b"\0" + (_PACKAGE / name).read_bytes().replace(b"\r", b""))
    return digest.hexdigest()[:16]
