"""The user's files that a task was read from, and whether they have changed since."""

import contextlib
import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from solver_core.support.errors import InputError
from solver_core.tasks.files.archives import is_archive
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.parts import PDDL_PARTS, REQUIRED, is_pddl, pddl_kind
from solver_core.tasks.syntax.growing import whole_text
from solver_core.tasks.syntax.text import read_bytes


@dataclass(frozen=True)
class FileSource:
    """A file, or the archive that holds it, and the `digest` of its text as last read or written.

    `gave` is what was made of that text, where that is known: the goals, or the episodes.
    `data` is a PDDL file as it was read, which shows the encoding to save it in.
    """

    path: Path
    digest: str
    gave: tuple[object, ...] | None = field(default=None, compare=False)
    data: bytes = field(default=b"", compare=False, repr=False)

    @staticmethod
    def read(part: str, path: Path) -> "FileSource":
        if is_archive(path):
            member = Location((path,)).read().get(part)
            return FileSource(path, text_digest(member.text if member else ""))
        digest = text_digest(whole_text(data := read_bytes(path), str(path)).text)
        return FileSource(path, digest, data=data if part in PDDL_PARTS else b"")

    @staticmethod
    def of_record(path: str, digest: str, workspace: Path) -> "FileSource":
        return FileSource(Path(os.path.normpath(workspace.resolve().parent / path)), digest)

    def record(self, workspace: Path) -> dict[str, str]:
        path = self.path.absolute().parent.resolve() / self.path.name
        with contextlib.suppress(ValueError):  # On Windows no way leads to another drive.
            path = Path(os.path.relpath(path, workspace.resolve().parent))
        return {"path": path.as_posix(), "digest": self.digest}

    def differs(self, part: str) -> bool:
        """Whether the file has changed on disk. One that can't be read counts as unchanged."""
        try:
            return FileSource.read(part, self.path).digest != self.digest
        except InputError:
            return False

    def is_there(self, part: str) -> bool:
        """Saving writes to the PDDL's sources, so a workspace may name no other file as one."""
        if not os.path.isfile(self.path):  # noqa: PTH113 (Path's raises for some names)
            return False
        is_fit = part not in PDDL_PARTS or is_archive(self.path) or is_pddl(self.path.name)
        return is_fit or pddl_kind(self.path) == part


def text_digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()[:16]


def read_sources(location: Location) -> dict[str, FileSource]:
    """Those of the task's parts that it has a file for."""
    if files := location.files():
        return {part: FileSource.read(part, files[part]) for part in REQUIRED if part in files}
    members = location.read().items()
    return {
        p: FileSource(location.paths[0], text_digest(f.text)) for p, f in members if p in REQUIRED
    }


def location_of(sources: Mapping[str, FileSource]) -> Location | None:
    """Where the task can be read again, if its domain and its problem are still there."""
    if not sources.keys() >= set(PDDL_PARTS):
        return None
    if is_archive(sources["domain"].path):
        return Location((sources["domain"].path,))
    return Location.of_files(*(sources[p].path if p in sources else None for p in REQUIRED))
