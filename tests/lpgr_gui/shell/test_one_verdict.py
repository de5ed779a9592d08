"""The headline, the table, the charts, the exports and the command line give one answer."""

import csv
import json

import pytest
from PySide6.QtCore import Qt

from solver_core.cli import main
from solver_core.reports.wording import letter, percent
from tests.data import BENCHMARK, needs_published_data
from tests.hard_tasks import puzzle
from tests.lpgr_gui.driver import column, wait


def on_screen(app, save_to):
    """The one answer that every part of the window gives at this instant."""
    table, result = app.window.candidates.table, app.session.answer.result
    path = save_to("ranking.csv")
    app.window.commands.actions["export-ranking"].trigger()
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    selected = [int(row["index"]) for row in rows if row["selected"] == "1"]
    said = app.answer.replace(",", "").rstrip(".").split()
    named = [i for i in range(len(rows)) if letter(i) in said or "any" in said]
    marked = [i for i, word in enumerate(app.by_goal("proved")) if "in" in word]
    more = int(said[-2]) if said[-1] == "more" else 0
    # A long answer names its likeliest goals, and counts the rest.
    assert set(named) <= set(selected)
    assert len(named) + more == len(selected)
    assert sorted(table.order[: len(selected)]) == selected
    assert marked == selected or not result.goals[0].exact
    assert [row["rank"] for row in rows] == app.by_goal("#")
    assert [percent(float(row["probability"])) for row in rows] == [
        percent(round(goal.probability, 6)) for goal in result.goals
    ]
    assert max(result.goals, key=lambda goal: goal.probability).index in selected
    assert ("Proved by search" in app.window.candidates.reason.text()) == result.proved
    chart = app.window.insights.chart
    chart.refresh()
    bars = [bar[:3] for bar in chart.bars.shown]
    epsilon = app.session.settings.epsilon
    assert sorted(x for x, low, height in bars if low <= epsilon < low + height - 1e-9) == selected
    return selected


def walk(app, save_to, capsys, task, epsilon=0):
    """Check each answer from the LP's to the last, and then that of the command line."""
    app.bench.library.open(task)
    wait(lambda: not app.bench.opener.busy)
    app.window.controls.epsilon.setValue(epsilon)
    seen = []

    def check():
        if not app.session.stale and app.session.answer not in seen:
            seen.append(app.session.answer)
            on_screen(app, save_to)
        return app.bench.activity.complete

    wait(check)
    assert not seen[0].result.proved
    limit = str(app.session.settings.time_limit)
    options = ["--method", "exact", "--epsilon", str(epsilon / 100), "--time-limit", limit]
    for flags in ([], ["--json"]):
        assert main(["recognize", str(task), *options, *flags]) == 0
    *page, record = capsys.readouterr().out.splitlines()
    assert (json.loads(record)["selected"], page[0]) == (on_screen(app, save_to), app.answer)
    return app.session.answer.result


@pytest.fixture
def app(app):
    app.tab("Over ε")
    app.session.adjust(solver="highs", time_limit=120.0)
    return app


def test_through_unfinished_and_finished_search(app, save_to, capsys, tmp_path):
    assert walk(app, save_to, capsys, "word-towers").proved
    assert "δ" not in app.window.candidates.reason.text()
    app.click_goal(3)
    wait(lambda: app.settle().stage.picture.frame.plan.optimal)
    cost = app.stage.picture.frame.plan.cost
    assert app.by_goal("h*_Ω/h*")[3].startswith(f"{cost}/")
    assert walk(app, save_to, capsys, "box-pushing").proved
    assert walk(app, save_to, capsys, "noisy-sensor", epsilon=20).selected == (0,)
    app.session.adjust(time_limit=0.5)
    app.bench.plans.seconds = 0.2
    assert not walk(app, save_to, capsys, puzzle(tmp_path / "puzzle")).proved


@needs_published_data
def test_a_reference_set_that_differs_from_the_proof_is_explained(app, save_to, capsys):
    task = BENCHMARK / "blocks-world-optimal" / "10" / "blocks-world_p01_hyp-1_10_1.tar.bz2"
    assert walk(app, save_to, capsys, task).proved
    assert "reference set differs from the proved answer" in app.window.candidates.note.text()
    assert column(app.window.candidates.table, "Γ*").count("✓") == 14


def test_a_presentation_has_the_scene_the_headline_and_the_ranking(app):
    window = app.window
    app.keys(Qt.Key.Key_F11)
    assert window.isFullScreen() and app.stage.isVisible() and window.candidates.table.isVisible()
    assert not any(w.isVisible() for w in (window.browser, window.insights, window.controls))
    app.keys(Qt.Key.Key_Escape)
    assert not window.isFullScreen() and window.browser.isVisible() and window.controls.isVisible()
