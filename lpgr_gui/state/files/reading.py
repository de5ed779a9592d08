"""A task as it was read from its files, before the solver has seen it."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from solver_core.authoring.merging import part_of
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.stored import restored
from solver_core.support.errors import InputError
from solver_core.tasks.content import Content
from solver_core.tasks.files import workspace
from solver_core.tasks.files.examples import resource_path
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.sources import FileSource, location_of, read_sources
from solver_core.tasks.files.workspace import Workspace
from solver_core.tasks.model import Task
from solver_core.tasks.syntax.growing import finished_part, whole_text, with_readable_lines
from solver_core.tasks.syntax.text import read_bytes

_MOST_FAULTS = 3


@dataclass(frozen=True)
class TaskReading:
    """`task` has the observations with their lines. `saved` is a workspace, with its settings.

    `file` is that workspace's own. `faults` are those of the trace's lines that were left out, and
    a last line that has no end yet is `waiting`.
    """

    task: Task
    content: Content
    location: Location | None = None
    sources: dict[str, FileSource] = field(default_factory=dict)
    saved: tuple[Workspace, Settings] | None = None
    file: FileSource | None = None
    faults: tuple[InputError, ...] = ()
    waiting: bool = False

    @staticmethod
    def of(saved: Workspace, settings: Settings, file: FileSource | None = None) -> "TaskReading":
        content, sources = saved.content, saved.sources
        return TaskReading(
            content.task, content, location_of(sources), sources, (saved, settings), file
        )

    @property
    def remark(self) -> str:
        remarks = [f"{fault} The line is left out." for fault in self.faults[-_MOST_FAULTS:]]
        if earlier := len(self.faults[:-_MOST_FAULTS]):
            remarks.append(f"So are {earlier:,} earlier ones.")
        if self.waiting:
            name = Path(self.task.observations_file).name
            remarks.append(f"The last line of {name} has no end yet, so it waits.")
        return " ".join(remarks)


class _WithoutTrace(Location):
    def files(self) -> dict[str, Path]:
        return {part: file for part, file in super().files().items() if part != "observations"}


def read(location: Location, growing: bool = False) -> TaskReading:
    """A `growing` trace may end in half a line."""
    if location.is_workspace:
        file = workspace_file(path := location.paths[0])
        saved = workspace.load(path)
        return TaskReading.of(saved, restored(saved.settings, path), file)
    # Read first, so that a change during the loading still counts as one.
    is_example = location.paths[0].is_relative_to(resource_path("examples"))
    sources = {} if is_example else read_sources(location)
    files = location.files()
    if "observations" in files and files.keys().isdisjoint(("noise", "agent")):
        task, labels = load_labelled(_WithoutTrace(location.paths))
        data, name = read_bytes(files["observations"]), str(files["observations"])
        whole = whole_text(data, name)
        text = finished_part(data, name) if growing else whole
        task, faults = with_readable_lines(replace(task, name=location.name), text, "", growing)
        waiting = text.text.strip() != whole.text.strip()
    else:
        (task, labels), faults, waiting = load_labelled(location), (), False
    content = Content.of(task, labels)
    for part in sources.keys() & {"goals", "observations"}:
        sources[part] = replace(sources[part], gave=part_of(content, part))
    if waiting:  # Not all of the file is read yet.
        sources |= {p: replace(s, digest="") for p, s in sources.items() if p == "observations"}
    return TaskReading(task, content, location, sources, faults=faults, waiting=waiting)


def workspace_file(path: Path) -> FileSource:
    """A workspace's file. It may be large, so its size and time stand in for a digest."""
    try:
        status = path.stat()
    except OSError:
        return FileSource(path, "")
    return FileSource(path, f"{status.st_size}-{status.st_mtime_ns}-{status.st_ino}")
