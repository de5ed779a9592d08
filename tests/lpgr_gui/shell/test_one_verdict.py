"""The headline, the table, the charts, the exports and the command line give one answer."""

import csv
import json

import pytest
from PySide6.QtCore import Qt

from lpgr_gui.look.redraw import finish_redraws
from solver_core.cli import main
from solver_core.reports import wording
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
    marked = [goal for goal, text in enumerate(app.by_goal("answer")) if "✓" in text]
    assert sorted(table.order[: len(selected)]) == marked == selected
    assert app.answer in (" or ".join(map(letter, selected)), "Could be any of the goals")
    ranks = [int(rows[goal]["rank"]) for goal in table.order]
    assert ranks == sorted(ranks)
    assert [percent(float(row["probability"])) for row in rows] == [
        percent(round(goal.probability, 6)) for goal in result.goals
    ]
    assert max(result.goals, key=lambda goal: goal.probability).index in selected
    assert app.window.candidates.headline.standing.is_proved == result.proved
    finish_redraws()
    chart = app.window.insights.chart
    chart.refresh()
    epsilon = app.session.settings.epsilon
    now = (bar for bar in chart.bars.shown if bar.area.left() <= epsilon < bar.area.right() - 1e-9)
    assert {bar.mark for bar in now} == set(selected) & set(chart.goals)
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
    assert json.loads(record)["selected"] == on_screen(app, save_to)
    assert page[0] == wording.answer(app.session.answer.result)
    return app.session.answer.result


@pytest.fixture
def app(app):
    app.tab("Noise")
    app.session.adjust(solver="highs", time_limit=120.0)
    return app


def test_through_unfinished_and_finished_search(app, save_to, capsys, tmp_path):
    assert walk(app, save_to, capsys, "word-towers").proved
    assert "δ_min 0" in app.window.candidates.figures.text and app.all_numbers()
    app.click_goal(3)
    wait(lambda: app.settle().stage.picture.frame.plan.optimal)
    cost = app.stage.picture.frame.plan.cost
    assert app.by_goal("h*_Ω")[3] == str(cost)
    assert walk(app, save_to, capsys, "box-pushing").proved
    assert walk(app, save_to, capsys, "noisy-sensor", epsilon=20).selected == (0,)
    app.session.adjust(time_limit=0.5)
    app.bench.plans.seconds = 0.2
    assert not walk(app, save_to, capsys, puzzle(tmp_path / "puzzle", observed=True)).proved


@needs_published_data
def test_a_reference_set_that_differs_from_the_proof_is_explained(app, save_to, capsys):
    task = BENCHMARK / "blocks-world-optimal" / "10" / "blocks-world_p01_hyp-1_10_1.tar.bz2"
    assert walk(app, save_to, capsys, task).proved
    app.all_numbers()
    assert "reference set differs from the proved answer" in app.window.candidates.note.text()
    assert column(app.window.candidates.table, "Γ*").count("✓") == 14


def test_a_presentation_has_the_scene_the_headline_and_the_ranking(app):
    window = app.window
    app.keys(Qt.Key.Key_F11)
    assert window.isFullScreen() and app.stage.isVisible() and window.candidates.table.isVisible()
    assert not any(w.isVisible() for w in (window.browser, window.insights, window.controls))
    app.keys(Qt.Key.Key_Escape)
    assert not window.isFullScreen() and window.browser.isVisible() and window.controls.isVisible()
