"""Random edits, outside changes, reloads, saves, undos and openings, in the real window.

`LPGR_WORK_SEEDS` sets how many runs there are.
"""

import os
import random
from collections import Counter

import pytest

from solver_core.tasks.files import workspace
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from tests.data import corridor
from tests.lpgr_gui.driver import answer_with

STEPS = 45
FILES = {
    "domain": "domain.pddl",
    "problem": "template.pddl",
    "goals": "hyps.dat",
    "observations": "obs.dat",
}


def parts(content):
    return {
        "domain": content.task.domain.text,
        "problem": content.task.problem.text,
        "goals": [(str(goal), goal.name) for goal in content.task.goals],
        "observations": [(step.percept, step.enabled) for step in content.steps],
    }


class User:
    """Task `p` has the cells p0 to p6 and task `q` its own, so that a leftover shows."""

    def __init__(self, app, folder, seed, monkeypatch, save_to):
        self.app, self.folder, self.random = app, folder, random.Random(seed)
        self.document, self.monkeypatch, self.save_to = app.bench.document, monkeypatch, save_to
        self.done, self.serial, self.workspaces = Counter(), 0, {}
        for task in "pq":
            for file in corridor(folder / task).iterdir():
                text = file.read_text()
                for n in range(7):
                    text = text.replace(f"c{n}", f"{task}{n}")
                file.write_text(text)
        self._open("p", folder / "p")

    def step(self):
        name = self.random.choice(
            ["edit"] * 4
            + ["change_outside"] * 3
            + ["reload", "save", "undo", "undo", "redo", "open"]
        )
        self.serial += 1
        before, files = self.document.content, self._files()
        getattr(self, name)(before)
        if name not in ("change_outside", "save", "open"):
            assert self._files() == files
        self._check_nothing_is_left_over()

    def edit(self, before):
        self.app.settle()
        kind = self.random.choice(["goal", "step", "domain", "problem"])
        if kind == "goal":
            goal = f"(at {self._cell()}) | (at {self._cell()}) | (at {self._cell()})"
            self.app.add_goal(f"Goal {self.serial}: {goal}")
            self.app.window.candidates.form.hide()
        elif kind == "step":
            self.app.add_step(self._move())
        else:
            self.document.set_pddl(kind, parts(before)[kind] + f"\n; inside {self.serial}")
        self._check_undo_brings_back(before)

    def change_outside(self, before):
        part = self.random.choice(list(FILES))
        path = self.folder / self.task / FILES[part]
        added = {"goals": f"(at {self._cell()})\n", "observations": f"({self._move()})\n"}
        kept = (
            path.read_text() if part in ("domain", "problem") or self.random.random() < 0.6 else ""
        )
        path.write_text(kept + added.get(part, f"\n; outside {self.serial}\n"))
        after = parts(self.app.looked().bench.document.content)
        assert {name for name in FILES if after[name] != parts(before)[name]} <= {part}
        if "inside" in parts(before).get(part) and "inside" not in kept:
            assert after[part] == parts(before)[part] and path.name in self.app.notices
            self.done["offered"] += 1
        named = [goal for goal in parts(before)["goals"] if goal[1]]
        assert all(goal in after["goals"] for goal in named)
        self._check_undo_brings_back(before, merges=part == "observations")

    def reload(self, before):
        self.app.command("reload")
        after = parts(self.app.looked().bench.document.content)
        assert "on disk" not in self.app.notices
        for part in ("domain", "problem"):
            on_disk = (self.folder / self.task / FILES[part]).read_text()
            assert after[part] == on_disk or (
                "inside" in after[part] and after[part] == parts(before)[part]
            )
        self.done["reloaded"] += self.document.content != before
        self._check_undo_brings_back(before)

    def undo(self, before):
        if self.document.history.canUndo():
            self.app.command("undo")
            self.app.looked().command("redo")
            assert self.app.looked().bench.document.content == before
            self.app.command("undo")
            self.done["undone"] += 1

    def redo(self, before):
        if self.document.history.canRedo():
            self.app.command("redo")
            self._check_undo_brings_back(before, merges=True)

    def save(self, before):
        files, answer = self._files(), self.random.choice(["Yes", "No"])
        asked = answer_with(self.monkeypatch, answer)
        self.save_to(f"{self.task}/{self.serial}.lpgr")
        self.app.command("save")
        assert not self.app.looked().window.isWindowModified() and self.document.content == before
        for path, text in files.items():
            lost = [line for line in text.split("\n") if line not in path.read_text().split("\n")]
            is_agreed = answer == "Yes" and any(path.name in question for question in asked)
            assert is_agreed or not any("outside" in line for line in lost)
        if saved := self.document.workspace:
            assert workspace.load(saved.path).content == before
            self.workspaces[saved.path] = self.task, before
        else:
            task, _ = load_labelled(Location.of(self.folder / self.task))
            for part in ("domain", "problem"):
                assert (
                    "inside" not in parts(before)[part]
                    or getattr(task, part).text == parts(before)[part]
                )
        self.done["saved"] += 1

    def open(self, before):
        if self.document.edited:
            asked = answer_with(self.monkeypatch, "Cancel")
            assert self.app.open(self.folder / "q").bench.document.content == before and asked
            self.save(before)
        path = self.random.choice([self.folder / "p", self.folder / "q", *self.workspaces])
        task, saved = self.workspaces.get(path, (path.name, None))
        self._open(task, path)
        assert saved is None or self.document.content == saved
        assert not self.document.history.canUndo() and not self.app.window.isWindowModified()
        assert saved or self.app.bench.notices.current.keys() <= {"workspace"}
        self.done["opened"] += 1

    def _open(self, task, path):
        self.task = task
        self.app.open(path).looked()

    def _check_undo_brings_back(self, before, merges=False):
        """A trace that only grew may share its step of the history with earlier growth."""
        if (after := self.document.content) != before:
            self.document.undo()
            grew = merges and after.steps[: len(before.steps)] == before.steps
            assert self.document.content == before or (
                grew and self.document.content.task == before.task
            )
            self.document.redo()
            assert self.document.content == after

    def _check_nothing_is_left_over(self):
        app, other = self.app.settle(), "q" if self.task == "p" else "p"
        shown = f"{app.actions} {app.session.answer.labels} {parts(self.document.content)}"
        assert not any(f" {other}{n}" in shown for n in range(7))
        assert app.actions == [step.percept.words for step in self.document.content.steps]
        assert all(
            source.path.parent.name == self.task for source in self.document.sources.values()
        )
        assert not app.bench.notices.errors()

    def _files(self):
        paths = (self.folder / task / name for task in "pq" for name in FILES.values())
        return {path: path.read_text() for path in paths}

    def _cell(self):
        return f"{self.task}{self.random.randrange(7)}"

    def _move(self):
        n = self.random.randrange(6)
        return f"move {self.task}{n} {self.task}{n + 1}"


@pytest.mark.parametrize("seed", range(int(os.environ.get("LPGR_WORK_SEEDS", 1))))
def test_nothing_is_lost_left_over_or_saved_wrong(app, tmp_path, monkeypatch, save_to, seed):
    app.session.set_refine(False)
    user = User(app, tmp_path, seed, monkeypatch, save_to)
    while user.serial < STEPS or len(+user.done) < 5:
        assert user.serial < 10 * STEPS, f"some things were never done: {user.done}"
        user.step()
