from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from lpgr_gui.look.redraw import finish_redraws
from tests.data import DOMAINS, INPUTS, corridor, needs_published_data, plain, published, sampled
from tests.hard_tasks import puzzle
from tests.lpgr_gui.driver import LEFT, cell, column, wait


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
    app.session.adjust(solver="highs", time_limit=0.3)
    for domain in sampled(DOMAINS, 4):
        picture = app.open(published(domain)).stage.picture
        expected = {"blocks-world": "Blocks", "sokoban": "Grid", "easy-ipc-grid": "Grid"}
        assert (picture.scene.name, picture.sentence) == (expected.get(domain, "Map"), "")
        finish_redraws()
        start = app.stage.grab().toImage()
        app.bench.playback.seek(1.5)
        assert app.stage.grab().toImage() != start, domain


def test_a_sentence_takes_the_place_of_a_picture_and_the_ranking_stays(app, tmp_path):
    app.open(INPUTS / "odd-goals").session.select(0)
    assert "no plan" in app.settle().stage.picture.sentence
    assert len(column(app.window.candidates.table, "goal")) == 5
    still = plain("domain.pddl").replace("(and (at ?to) (not (at ?from)))", "(and)")
    app.open(corridor(tmp_path / "still", domain_pddl=still, hyps_dat="(at c3)", obs_dat=""))
    assert "nothing to draw" in app.stage.picture.sentence
    app.bench.plans.seconds = 0.2
    app.open(puzzle(tmp_path / "puzzle")).session.select(1)
    assert "No plan was found in 0.2 s" in app.settle().stage.picture.sentence


def test_the_list_of_steps_follows_and_leads(launch):
    app = launch("island-ferry").settle()
    app.command("show-steps")
    steps, playback = app.drawn().window.pane.lists[0], app.bench.playback
    row = steps.model().index(5)
    assert row.data() == "6. sail ferry harbour pier, seen 4"
    QTest.mouseClick(steps.viewport(), LEFT, pos=steps.visualRect(row).center())
    assert playback.time == 6
    QTest.keyClick(steps, Qt.Key.Key_Down)
    assert playback.time == 7
    app.command("to-end")
    assert steps.currentIndex().row() == 11
    app.command("compare")
    assert app.settle().window.pane.lists[1].model().rowCount() == 12


def test_a_click_on_the_map_names_the_object(launch, qtbot):
    app = launch("island-ferry").settle()
    scene, frame, area = app.stage.picture.scene, app.stage.picture.frame, app.stage.area()
    farm = scene.staging(frame).ground.cards["farm"]
    point = scene.placement(frame, area).map(QPointF(farm.x + 12, farm.y + 10))
    with qtbot.waitSignal(app.window.pane.objects_clicked) as clicked:
        QTest.mouseClick(app.stage.viewport(), LEFT, pos=point.toPoint())
    assert clicked.args == [["farm"]]


def test_the_slider_shows_which_steps_were_seen_inferred_and_dropped(app):
    app.drag(app.window.controls.epsilon, 20)
    slider = app.settle().window.pane.transport.scrubber
    fates = [row.fate(app.stage.picture.frame) for row in slider.rows]
    assert [fate for fate in fates if fate != "inferred"] == [
        *("seen 1", "seen 2", "seen 3", "seen 4", "dropped 5")
    ]
    QTest.mouseClick(slider, LEFT, pos=QPoint(slider.width() - 2, 10))
    assert app.bench.playback.time == fates.count("inferred") + 4 == 11
    QTest.mouseClick(slider, LEFT, pos=QPoint(slider.width() // 2, 10))
    assert app.bench.playback.time == 6


def test_a_fact_is_observed_by_clicking_the_scene(app):
    menu, before = app.window.pane.facts, app.actions
    app.command("observe")
    QTest.mouseClick(app.stage.viewport(), LEFT, pos=app.cell((10, 0)))
    entries = {entry.text(): entry for entry in menu.actions()}
    assert menu.isVisible() and "◇ not at c10_0" in entries
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entries["◆ at c10_0"]).center())
    assert app.settle().actions == [*before, "at c10_0"]
    steps = app.window.pane.lists[0]
    assert "at c10_0, seen 6" in [cell(steps, row) for row in range(steps.model().rowCount())]
    app.command("undo")
    assert app.settle().actions == before
