import xml.etree.ElementTree as ET

import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lpgr_gui.views.guide import Guide
from solver_core import load_task
from tests.data import DOMAINS, INPUTS, corridor, needs_published_data, plain, published
from tests.hard_tasks import puzzle
from tests.lpgr_gui.driver import column, wait


def test_the_delta_chart_shows_delta_and_selects_goals(app):
    chart, result = app.tab(0), app.session.shown.result
    assert list(chart.deltas.opts["height"]) == [goal.delta for goal in result.goals]
    assert chart.threshold.value() == pytest.approx(result.delta_min * result.mu)
    app.click_chart(chart, 2, 3)
    assert app.session.goal == 2


def test_the_time_chart_follows_the_trace_and_moves_the_slider(app):
    chart = app.tab(1)
    wait(lambda: chart.curves and len(chart.curves[0].getData()[0]) == 6)
    deltas = list(chart.curves[0].getData()[1])
    assert (deltas[:4], deltas[-1]) == ([0, 0, 0, 2], app.session.shown.result.goals[1].delta)
    app.click_chart(chart, 4, 1)
    assert (app.settle().fates, app.answer) == (["kept"] * 4 + ["hidden"], "Heading for A.")
    assert app.window.controls.observability.value() == 80


def test_the_epsilon_chart_shows_the_flip_and_moves_the_slider(app):
    app.rest()
    chart = app.tab(2)
    wait(lambda: "y0" in chart.bars.opts and chart.bars.opts["y0"] is not None)
    spans = list(zip(*(chart.bars.opts[key] for key in ("x", "y0", "height")), strict=True))
    assert (1, 0, 0.2) in spans and (0, 0.2, 0.8) in spans
    app.click_chart(chart, 0, 0.3)
    assert app.window.controls.epsilon.value() == pytest.approx(30, abs=2)


def test_why_gives_counts_and_constraints(app, save_to):
    app.open(INPUTS / "plain").session.select(0)
    why = app.tab(3)
    wait(lambda: why.summary.text == "A costs at least 7: 2 seen and 5 inferred.")
    because = dict(zip(column(why.table, "action"), column(why.table, "because"), strict=True))
    assert [because[a] for a in ("move c4 c5", "move c5 c4", "move c1 c0")] == [
        "seen",
        "forced",
        "goal needs it",
    ]
    QTest.keyClick(why.part, Qt.Key.Key_Down)
    assert "was observed" in why.table.item(0, 0).text()
    path = save_to("a.lp")
    app.command("export-program")
    wait(path.exists)
    assert "Minimize" in path.read_text()


def test_playback(app):
    playback, start = app.bench.playback, app.stage.grab().toImage()
    app.command("step-forward")
    wait(lambda: playback.time == 1)
    assert app.stage.accessibleDescription().endswith("observation 1: move c5_6 c5_5")
    assert app.stage.grab().toImage() != start
    app.command("play")
    wait(lambda: playback.time > 1.2)
    app.command("play")
    assert not playback.playing
    app.command("to-end")
    assert app.stage.picture.frame.time == len(app.stage.picture.frame.plan.steps) == 21


def test_overlay_comparison_and_zoom(app):
    app.command("counts")
    app.command("compare")
    wait(lambda: app.settle().stage.picture.frame.counts)
    assert [stage.picture.frame.plan.cost for stage in app.window.pane.stages] == [21, 11]
    width = app.cell((10, 0)).x() - app.cell((0, 0)).x()
    app.command("zoom-in")
    assert app.cell((10, 0)).x() - app.cell((0, 0)).x() > width


@needs_published_data
def test_every_domain_plays_in_a_fitting_scene(app):
    for domain in DOMAINS:
        picture = app.open(published(domain)).stage.picture
        expected = {"blocks-world": "Blocks", "sokoban": "Grid", "easy-ipc-grid": "Grid"}
        assert (picture.scene.name, picture.sentence) == (expected.get(domain, "Timeline"), "")
        start = app.stage.grab().toImage()
        app.bench.playback.seek(1.5)
        assert app.stage.grab().toImage() != start, domain


def test_a_sentence_takes_the_place_of_a_picture_and_the_ranking_stays(app, tmp_path):
    app.open(INPUTS / "odd-goals").session.select(0)
    assert "no plan" in app.settle().stage.picture.sentence
    assert len(column(app.window.candidates.table, "h")) == 5
    still = plain("domain.pddl").replace("(and (at ?to) (not (at ?from)))", "(and)")
    app.open(corridor(tmp_path / "still", domain_pddl=still, hyps_dat="(at c3)", obs_dat=""))
    assert "nothing to draw" in app.stage.picture.sentence
    app.bench.plans.seconds = 0.2
    app.open(puzzle(tmp_path / "puzzle")).session.select(1)
    assert "No plan was found in 0.2 s" in app.settle().stage.picture.sentence


def test_pictures_plans_tables_and_tasks_are_exported(app, save_to):
    app.drag(app.window.controls.epsilon, 20)
    app.settle()

    def export(command, name):
        path = save_to(name)
        app.command(command)
        wait(path.exists)
        return path

    for command in ("export-scene", "export-chart"):
        with Image.open(export(command, f"{command}.png")) as image:
            assert len(image.getcolors(1 << 20)) > 50
        texts = [
            e.text.strip() for e in ET.parse(export(command, f"{command}.svg")).iter() if e.text
        ]
        assert {"A", "B", "C"} <= set(texts)
    for command in ("export-animation", "export-sweep"):
        with Image.open(export(command, f"{command}.gif")) as image:
            assert image.n_frames > 30
    assert export("export-plan", "a.plan").read_text().endswith("; cost = 11\n")
    assert "5,(move c6_0 c7_0),dropped,1" in export("export-observations", "o.csv").read_text(
        "utf-8"
    )
    assert (
        load_task(export("export-task", "t.tar.bz2")).actions == load_task("noisy-sensor").actions
    )
    app.command("copy-ranking")
    assert QApplication.clipboard().text().splitlines()[1].startswith("0\tA\t(at c0_0)\t11\t11\t0")


def test_themes_and_the_guide(app):
    for theme, is_dark in (("theme-dark", True), ("theme-light", False)):
        app.command(theme)
        for view in (app.stage, app.window.insights.chart, app.window.candidates.table):
            image = view.grab().toImage()
            assert (image.pixelColor(3, image.height() - 4).lightness() < 80) == is_dark
    app.command("guide")
    text = app.window.findChild(Guide).page.toPlainText()
    assert "The uncertainty" in text and "Next task" in text
