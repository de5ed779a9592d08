import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from solver_core.reports.wording import percent
from tests.data import INPUTS
from tests.lpgr_gui.driver import cell, column, wait


def test_the_detour_chart_shows_the_rankings_detours_and_selects_goals(app):
    chart, table = app.tab("Detour"), app.window.candidates.table
    heights = [f"{bar.area.height():g}" for bar in chart.detours.shown]
    assert heights == [text.lstrip("≈≥ ") for text in column(table, "detour")]
    app.click_chart(chart, 2, 3)
    assert app.session.goal == table.order[2]
    result = app.choose_method("LP alone").settle().session.answer.result
    assert chart.threshold.isVisible()
    assert chart.threshold.value() == pytest.approx(result.delta_min * result.mu)


def test_the_time_chart_follows_the_trace_and_moves_the_slider(app):
    app.tab("Detour")
    app.command("over-time")
    chart = app.drawn().window.insights.chart
    wait(lambda: chart.curves and len(chart.curves[0].getData()[0]) == 6)
    deltas = list(chart.curves[0].getData()[1])
    assert (deltas[:4], deltas[-1]) == ([0, 0, 0, 2], app.session.answer.result.goals[1].delta)
    app.click_chart(chart, 4, 1)
    assert (app.settle().fates, app.answer) == (["kept"] * 4 + ["hidden"], "A")
    assert app.window.controls.observability.value() == 80


def test_the_epsilon_chart_shows_the_flip_and_moves_the_slider(app):
    app.rest()
    chart = app.tab("Noise")
    wait(lambda: chart.bars.shown)
    spans = [(bar.mark, bar.area.left(), bar.area.width()) for bar in chart.bars.shown]
    assert (1, 0, 0.2) in spans and (0, 0.2, 0.8) in spans
    app.click_chart(chart, 0.3, 0)
    assert app.window.controls.epsilon.value() == pytest.approx(30, abs=2)


def test_why_gives_counts_and_constraints(app, save_to):
    app.open(INPUTS / "plain").session.select(0)
    why = app.tab("Why")
    wait(lambda: why.summary.text == "By the LP, A costs at least 7: 2 seen and 5 inferred.")
    because = dict(zip(column(why.table, "action"), column(why.table, "because"), strict=True))
    assert [because[a] for a in ("move c4 c5", "move c5 c4", "move c1 c0")] == [
        "seen",
        "forced",
        "goal needs it",
    ]
    QTest.keyClick(why.part, Qt.Key.Key_Down)
    assert "was observed" in cell(why.table, 0)
    path = save_to("a.lp")
    app.command("export-program")
    wait(path.exists)
    assert "Minimize" in path.read_text()


def test_scrubbing_the_probabilities_moves_the_ranking_and_the_scene(app):
    chart = app.rest().tab("Chance")
    wait(lambda: chart.curves and len(chart.curves[0].getData()[0]) == 6)
    assert (
        percent(chart.curves[0].getData()[1][-1] / 100) == app.by_goal("chance")[app.session.goal]
    )
    app.click_chart(chart, 3, 50)
    assert app.settle().fates == ["kept"] * 3 + ["hidden"] * 2
    frame = app.stage.picture.frame
    assert frame.number_of(frame.step - 1) == 3
    before = app.by_goal("chance")
    app.command("method")
    app.window.method.panel.beta.setValue(0)
    assert before != app.by_goal("chance") == ["33%"] * 3
