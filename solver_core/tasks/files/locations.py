"""Where a task is stored, and finding tasks in folders."""

import contextlib
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from solver_core.support.errors import InputError, os_cause, suggestion
from solver_core.tasks.files import archives
from solver_core.tasks.files.examples import example_folder, example_names
from solver_core.tasks.files.parts import (
    FILE_NAMES,
    PDDL_PARTS,
    REQUIRED,
    assign_parts,
    by_kind,
    is_pddl,
    named_part,
    pddl_kind,
)
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.text import decode, read_text

WORKSPACE_SUFFIX = ".lpgr"
_NO_FILE = Path(os.devnull)
_ABSENT = re.compile(r"^$|^/dev/null$|(?:^|[\\/])nul$")


@dataclass(frozen=True)
class Location:
    """One archive, folder or workspace, or separate files in the order of `REQUIRED`."""

    paths: tuple[Path, ...]

    @staticmethod
    def of(task: str | os.PathLike[str]) -> "Location":
        """Also one of a task folder's files, a problem beside its domain, or an example's name."""
        path = Path(task)
        if not os.path.lexists(path):
            if str(task) in example_names():
                return Location((example_folder(str(task)),))
            hint = suggestion(str(task), example_names()) if path.stem == str(task) else ""
            raise InputError("there is no such file, folder or example." + hint, str(task))
        if (part := named_part(path.name)) and not path.is_dir() and is_task_folder(path.parent):
            return _among(path, part)
        if is_pddl(path.name) and path.is_file():
            return _beside(path)
        return Location((path,))

    @staticmethod
    def of_files(*files: str | os.PathLike[str] | None) -> "Location":
        """A domain and a problem, and then goals and observations, if there are any."""
        padded = (*files, None, None)[: len(REQUIRED)]
        return Location(tuple(_NO_FILE if file is None else Path(file) for file in padded))

    @staticmethod
    def restored(entry: Sequence[str]) -> "Location":
        """Earlier releases stored the system's null device for a file that wasn't given."""
        return Location(tuple(_NO_FILE if _ABSENT.search(path) else Path(path) for path in entry))

    def stored(self) -> list[str]:
        return [str(path.absolute()) if _is_given(path) else "" for path in self.paths]

    @property
    def exists(self) -> bool:
        return all(path.exists() for path in filter(_is_given, self.paths))

    @property
    def is_workspace(self) -> bool:
        path = self.paths[0]
        return (
            len(self.paths) == 1 and path.suffix.lower() == WORKSPACE_SUFFIX and not path.is_dir()
        )

    @property
    def name(self) -> str:
        if len(self.paths) == 1:
            return archives.stem(self.paths[0])
        files = self.files()
        return files.get("observations", self.paths[1]).stem

    def stamp(self) -> str:
        """Changes whenever one of the task's files does."""
        files = list(self.paths)
        if files[0].is_dir():
            with contextlib.suppress(InputError):
                names = _names(files[0])
                parts = assign_parts(names)
                others_too = not parts.keys() >= set(PDDL_PARTS)
                chosen = [*parts.values(), *(n for n in sorted(names) if others_too and is_pddl(n))]
                files = [files[0] / name for name in chosen]
        marks = []
        for file in filter(_is_given, files):
            with contextlib.suppress(OSError):
                status = file.stat()
                marks.append(f"{status.st_size:x}-{status.st_mtime_ns:x}")
        return " ".join(marks)

    def files(self) -> dict[str, Path]:
        """The file of each part, unless they are all inside one."""
        if len(self.paths) > 1:
            return {
                p: path for p, path in zip(REQUIRED, self.paths, strict=True) if _is_given(path)
            }
        return _folder_files(self.paths[0]) if self.paths[0].is_dir() else {}

    def read(self) -> dict[str, TextFile]:
        """The task's files by part. The domain and the problem are always there."""
        path = self.paths[0]
        if files := self.files():
            return {part: read_text(file) for part, file in files.items()}
        members = archives.read_archive(path)
        folders = [PurePosixPath(m).parent for m in members if "domain" in assign_parts([m])]
        if len(folders) > 1:
            raise InputError(f"the archive holds {len(folders)} tasks. Unpack it first.", str(path))
        own = (member for member in members if PurePosixPath(member).parent in folders)
        parts = _complete(assign_parts(own), path)
        return {part: decode(members[name], f"{path}/{name}") for part, name in parts.items()}


def is_task_folder(path: Path) -> bool:
    """A folder with a domain and a trace, or with one domain, one problem and no task below it.

    Any other missing file is reported when it is read.
    """
    try:
        names = _names(path)
    except InputError:
        return False
    return _has_trace(names) or _is_bare_task(path, names)


def find_tasks(path: Path) -> Iterator[Path]:
    """The archives and task folders at any depth, in name order."""
    if not path.is_dir():
        yield path
        return
    visited = set()
    for folder, subfolders, names in os.walk(path, followlinks=True):
        if (real := Path(folder).resolve()) in visited:
            subfolders.clear()
            continue
        visited.add(real)
        subfolders[:] = sorted(s for s in subfolders if not s.startswith((".", "__MACOSX")))
        if _has_trace(names) or _is_bare_task(Path(folder), [*names, *subfolders]):
            yield Path(folder)
        yield from filter(archives.is_archive, (Path(folder, name) for name in sorted(names)))


def _has_trace(names: list[str]) -> bool:
    return {"domain", "observations"} <= assign_parts(names).keys()


def _is_bare_task(folder: Path, names: list[str]) -> bool:
    """A data set often keeps the domain and problem that it was made from at its top."""
    if sum(map(is_pddl, names)) < len(PDDL_PARTS):
        return False
    try:
        _folder_files(folder)
    except InputError:
        return False
    return not any(
        (below != str(folder) and _has_trace(files))
        or any(archives.is_archive(Path(f)) for f in files)
        for below, _, files in os.walk(folder)
    )


def _folder_files(folder: Path) -> dict[str, Path]:
    names = _names(folder)
    parts = assign_parts(names)
    if not parts.keys() >= set(PDDL_PARTS):
        for part, found in by_kind(folder / name for name in names if is_pddl(name)).items():
            if part not in parts and len(found) > 1:
                cause = (
                    f"this folder holds {len(found)} {part}s. Name one, such as {found[0].name}."
                )
                raise InputError(cause, str(folder))
            if found:
                parts.setdefault(part, found[0].name)
    return {part: folder / name for part, name in _complete(parts, folder).items()}


def _among(file: Path, part: str) -> Location:
    """The task in the file's folder, with this file for its part."""
    files = _folder_files(file.parent)
    is_chosen = part in files and files[part].exists() and files[part].samefile(file)
    if is_chosen or part not in REQUIRED:
        return Location((file.parent,))
    return Location.of_files(*((files | {part: file}).get(name) for name in REQUIRED))


def _beside(file: Path) -> Location:
    """A domain or a problem, with the one file of the other kind that lies beside it."""
    if (kind := pddl_kind(file)) is None:
        raise InputError("this is neither a PDDL domain nor a problem.", str(file))
    (other,) = set(PDDL_PARTS) - {kind}
    names = _names(file.parent)
    found = by_kind(file.parent / name for name in names if is_pddl(name))[other]
    # The competitions' domains that differ by problem are named after it.
    found = [
        path for path in found if file.stem in re.split(r"[-_]?domain[-_]?", path.stem)
    ] or found
    if len(found) != 1:
        there = f"there are {len(found)}" if found else "there is none"
        raise InputError(f"this {kind} needs one {other} beside it, and {there}.", str(file))
    files = {kind: file, other: found[0]}
    if is_task_folder(file.parent) and files.items() <= _folder_files(file.parent).items():
        return Location((file.parent,))
    return Location.of_files(files["domain"], files["problem"])


def _is_given(path: Path) -> bool:
    return path != _NO_FILE


def _names(folder: Path) -> list[str]:
    try:
        return [entry.name for entry in os.scandir(folder)]
    except OSError as error:
        raise InputError(f"can't read the folder: {os_cause(error)}.", str(folder)) from error


def _complete(parts: dict[str, str], path: Path) -> dict[str, str]:
    if missing := [FILE_NAMES[part][0] for part in PDDL_PARTS if part not in parts]:
        raise InputError(f"this is not a whole task: it has no {', '.join(missing)}.", str(path))
    return parts
