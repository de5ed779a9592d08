"""A task as it was read from its files, before the solver has seen it."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from lpgr_gui.state.document import Source
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.stored import restored
from solver_core.support.errors import InputError
from solver_core.tasks.content import Content
from solver_core.tasks.files import workspace
from solver_core.tasks.files.examples import resource_path
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.parts import PDDL_PARTS
from solver_core.tasks.files.workspace import Workspace
from solver_core.tasks.model import Task
from solver_core.tasks.syntax.growing import GrowingTrace, finished_part
from solver_core.tasks.syntax.text import decode, read_bytes


@dataclass(frozen=True)
class Reading:
    """`task` has the observations with their lines. `saved` is a workspace, with its settings.

    `remark` says what of a growing trace was left out.
    """

    task: Task
    content: Content
    location: Location | None = None
    sources: dict[str, Source] = field(default_factory=dict)
    saved: tuple[Workspace, Settings] | None = None
    path: Path | None = None
    remark: str = ""


class _WithoutTrace(Location):
    def files(self) -> dict[str, Path]:
        return {part: file for part, file in super().files().items() if part != "observations"}


def read(location: Location, growing: bool) -> Reading:
    if location.is_workspace:
        saved = workspace.load(path := location.paths[0])
        settings = restored(saved.settings, path)
        return Reading(saved.content.task, saved.content, saved=(saved, settings), path=path)
    files, remark = location.files(), ""
    # Read first, so that a change during the loading counts as one that saving must ask about.
    sources = {
        part: Source(file, read_bytes(file))
        for part, file in files.items()
        if part in PDDL_PARTS and not file.is_relative_to(resource_path("examples"))
    }
    if growing and "observations" in files and "noise" not in files:
        task, labels = load_labelled(_WithoutTrace(location.paths))
        task, remark = _with_finished_lines(
            replace(task, name=location.name), files["observations"]
        )
    else:
        task, labels = load_labelled(location)
    return Reading(task, Content.of(task, labels), location, sources, remark=remark)


def _with_finished_lines(task: Task, path: Path) -> tuple[Task, str]:
    data = read_bytes(path)
    finished = finished_part(data, str(path))
    task, faults = GrowingTrace(task).read(finished)
    remarks = [f"{fault} The line is left out." for fault in faults[:3]]
    if _is_cut(data, finished.text):
        remarks.append(f"The last line of {path.name} has no end yet, so it waits.")
    return task, " ".join(remarks)


def _is_cut(data: bytes, finished: str) -> bool:
    try:
        return decode(data, "").text.strip() != finished.strip()
    except InputError:
        return True
