"""A batch run, and its results as they come."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from lpgr_gui.state.work.background import Background
from solver_core.experiments.batch import Crew, run_jobs
from solver_core.experiments.jobs import BatchJob, Variant, collect_tasks
from solver_core.experiments.outcomes import Outcome
from solver_core.experiments.summary import Summary
from solver_core.experiments.variants import VARIANTS
from solver_core.recognizers.methods import METHODS
from solver_core.support.cancel import Cancel
from solver_core.support.cores import cores

_REDRAW_MILLISECONDS = 400


class Experiment(QObject):
    """`version` rises with every change of the `summary`."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.runner = Background()
        self.runner.changed.connect(self.changed)
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MILLISECONDS)
        self._redraw.timeout.connect(self.changed)
        self.summary = Summary([])
        self.done = self.total = self.version = 0
        self.errors: list[str] = []
        self.name = ""
        self._saved_version = 0

    @property
    def unsaved(self) -> bool:
        return bool(self.summary.cells) and self.version != self._saved_version

    def mark_saved(self) -> None:
        self._saved_version = self.version

    def start(self, folder: Path, variants: Sequence[Variant], every: int) -> None:
        self.name, self.summary = folder.absolute().name, Summary(variants)
        self.done = self.total = 0
        self.errors = []
        self.version += 1
        self.runner.start(
            lambda cancel: _run(folder, variants, every, cancel), self._add, self._fail
        )

    def title(self, method: str) -> str:
        """A method in words, with its agent and its ε if it has them."""
        (settings,) = (v.settings for v in self.summary.variants if v.label == method)
        ignored = METHODS[settings.method].rival or not settings.epsilon
        title = VARIANTS[method][0]
        if settings.agent != "steady" and not METHODS[settings.method].rival:
            title += f", {settings.agent} agent"
        return title if ignored or "ε" in title else f"{title}, ε = {settings.epsilon:g}"

    def _add(self, news: tuple[int, list[Outcome]]) -> None:
        self.total, outcomes = news
        for outcome in outcomes:
            self.summary.add(outcome)
        self.errors += [_failure(outcome) for outcome in outcomes if outcome.error]
        self.done += len(outcomes)
        self.version += 1
        if not self._redraw.isActive():
            self._redraw.start()

    def _fail(self, message: str) -> None:
        self.errors.append(message)
        self.changed.emit()


def _failure(outcome: Outcome) -> str:
    error = outcome.error or ""
    return error if error.startswith(outcome.task) else f"{outcome.task} failed: {error}"


def _run(
    folder: Path, variants: Sequence[Variant], every: int, cancel: Cancel
) -> Iterator[tuple[int, list[Outcome]]]:
    jobs = [
        BatchJob(task.path, variant)
        for task in collect_tasks([folder], every)
        for variant in variants
    ]
    yield len(jobs), []
    with closing(run_jobs(jobs, Crew(cores()), cancel)) as records:
        for record in records:
            yield len(jobs), [Outcome.of(record)]
