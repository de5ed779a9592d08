"""The window's layout: what is in view, nothing cut off, and things that keep their place."""

import itertools

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractSlider, QComboBox, QLabel, QLineEdit

from lpgr_gui.look.theme import goal_colour
from lpgr_gui.look.widgets import Caption
from solver_core import example_names
from solver_core.cli import main
from tests.data import DOMAINS, ROOT, corridor, needs_published_data, published, sampled
from tests.lpgr_gui.driver import LEFT, column, pause

HOUSE = ROOT / "tests" / "house"
SIZES = ((1280, 720), (1920, 1080))


def goals_in_view(app):
    table = app.window.candidates.table
    bottoms = (table.rowViewportPosition(y) + table.rowHeight(y) for y in range(len(table.order)))
    return sum(0 < bottom <= table.viewport().height() for bottom in bottoms)


def faults_of_layout(app):
    """Controls and texts that overlap, leave the window, or have less room than they need."""
    window, found = app.window, {}
    kinds = (QAbstractButton, QAbstractSlider, QComboBox, QLabel, QLineEdit, Caption)
    for widget in (w for kind in kinds for w in window.findChildren(kind) if w.isVisible()):
        if not isinstance(widget.parent(), kinds) and widget.window() is window:
            found[widget] = QRect(widget.mapTo(window, QPoint()), widget.size())
    for widget, area in found.items():
        name = widget.accessibleName() or widget.property("text")
        if not window.rect().contains(area):
            yield f"{name} leaves the window"
        if isinstance(widget, QLabel) and widget.wordWrap():
            if widget.heightForWidth(area.width()) > area.height():
                yield f"{name} is cut off"
        elif isinstance(widget, QLabel | QAbstractButton):
            margins = 14 if widget.property("rail") else 0
            if widget.sizeHint().width() - margins > area.width():
                yield f"{name} is too narrow"
    for (one, area), (other, other_area) in itertools.combinations(found.items(), 2):
        if area.intersects(other_area):
            yield f"{one.accessibleName()} overlaps {other.accessibleName()}"
    if window.candidates.table.horizontalScrollBar().maximum():
        yield "the ranking scrolls sideways"


def check_layout(app, task):
    app.open(task)
    for size in SIZES:
        app.window.resize(*size)
        pause(1)
        assert app.drawn().window.size().toTuple() == size
        assert not list(faults_of_layout(app)), (task, size)
        assert goals_in_view(app) >= min(8, len(app.window.candidates.table.order)), (task, size)
        assert not app.stage.picture.sentence
    figures = app.window.candidates.figures.text
    assert all(word in figures for word in ("δ_min", "μ", "dropped"))
    cells = (text for row in app.window.candidates.table.rows for text in row[1:])
    assert not any(mark in text for text in cells for mark in "?/–")


def test_nothing_is_cut_off_in_the_examples(app):
    app.session.adjust(solver="highs", time_limit=0.3)
    app.command("theme-dark")
    for task in (*example_names(), HOUSE):
        check_layout(app, task)


def test_two_buttons_beside_the_reason_push_no_goal_out_of_view(app, monkeypatch):
    monkeypatch.setattr(app.window.candidates, "_is_open", lambda: True)
    app.session.adjust(solver="highs", time_limit=120.0)
    check_layout(app, "word-towers")
    assert all(button.isVisible() for button in app.window.candidates._offers)


@needs_published_data
def test_nothing_is_cut_off_in_the_benchmarks_domains(app):
    app.session.adjust(solver="highs", time_limit=0.3)
    for domain in sampled(DOMAINS, 3):
        check_layout(app, published(domain))


@needs_published_data
def test_ten_goals_are_in_view_beside_a_large_scene(app):
    app.open(published("blocks-world", 100))
    assert app.window.size().toTuple() == SIZES[0] and not app.window.browser.isVisible()
    assert goals_in_view(app) >= 10
    scene = app.stage.area()
    assert scene.width() * scene.height() >= 0.4 * 1280 * 720


def places(app):
    """Each place's position, free of the picture's size and position."""
    centres = app.settle().stage.place_centres()
    xs, ys = (
        [axis(point) for point in centres.values()] for axis in (lambda p: p.x(), lambda p: p.y())
    )
    return {
        (name, axis): (value - min(values)) / (max(values) - min(values) or 1)
        for axis, values in enumerate((xs, ys))
        for name, value in zip(centres, values, strict=True)
    }


def looks(app):
    """Each goal's letter as the ranking speaks it, and the colour at the edge of its badge."""
    table = app.drawn().window.candidates.table
    image, goals = table.viewport().grab().toImage(), app.bench.document.content.task.goals
    return {
        str(goals[goal]): (
            table.spoken(y, 0).partition(":")[0],
            image.pixelColor(7, table.rowViewportPosition(y) + 10).name(),
        )
        for y, goal in enumerate(table.order)
    }


@pytest.mark.parametrize("task", sampled([HOUSE, "island-ferry"], 2))
def test_places_and_goals_keep_their_spots_letters_and_colours(launch, task, save_to, capsys):
    app = launch(task).settle()
    if len(app.session.answer.labels) == 1:
        app.command("suggest")
    first, known = places(app), looks(app)
    assert len(first) > 6
    assert {colour for _, colour in known.values()} == {
        goal_colour(i).name() for i in range(len(known))
    }

    def check():
        assert places(app) == pytest.approx(first, abs=0.004)
        now = looks(app)
        assert all(known.setdefault(goal, look) == look for goal, look in now.items())
        assert len({letter for letter, _ in now.values()}) == len(now)

    for goal in range(len(known)):
        app.click_goal(goal)
        check()
    toggles = (
        "act",
        "show-tasks",
        "show-steps",
        "show-charts",
        "show-trace",
        "all-numbers",
        "compare",
    )
    for command in (each for each in toggles for _ in range(2)):
        app.command(command)
        check()
    for command, goal in (("remove-goal", 0), ("suggest", 0), ("remove-goal", 1), ("undo", 0)):
        app.click_goal(goal)
        app.command(command)
        check()
    assert len(known) > len(looks(app)) and "Goal A" not in dict(looks(app).values())

    name, start = min(app.stage.place_centres().items())
    viewport, end = app.stage.viewport(), start.toPoint() + QPoint(45, 30)
    QTest.mousePress(viewport, LEFT, pos=start.toPoint())
    for point in (start.toPoint() + QPoint(20, 15), end):
        QTest.mouseMove(viewport, point)
    QTest.mouseRelease(viewport, LEFT, pos=end)
    assert (moved := places(app)) != pytest.approx(first, abs=0.004)
    assert [place for place, _ in app.bench.document.content.spots] == [name]
    path, before = save_to("mine.lpgr"), looks(app)
    app.command("save-as")
    again = launch(path).settle()
    assert (places(again), looks(again)) == (pytest.approx(moved, abs=0.004), before)
    table = path.with_suffix(".csv")
    assert main(["recognize", str(path), "--csv", str(table)]) == 0
    labels = [line.split(",")[1] for line in table.read_text("utf-8").splitlines()[1:]]
    assert {f"Goal {label}" for label in labels} == dict(before.values()).keys()
    again.command("reset-places")
    assert places(again) == pytest.approx(first, abs=0.004)


def test_panes_are_resized_hidden_remembered_and_restored(app, launch):
    window, width = app.window, app.window.candidates.width()
    handle = window.arrangement.dividers["answer"][0].handle(1)
    QTest.mousePress(handle, LEFT, pos=QPoint(3, 50))
    QTest.mouseMove(handle, QPoint(-97, 50))
    QTest.mouseRelease(handle, LEFT, pos=QPoint(3, 50))
    wider = app.drawn().window.candidates.width()
    for command in ("show-charts", "show-tasks", "all-numbers"):
        app.command(command)
    assert wider >= width + 95
    app.close()
    again = launch().settle()
    window = again.window
    window.resize(1280, 720)
    pause(1)
    assert (
        not window.insights.isVisible()
        and window.browser.isHidden()
        and window.candidates.table.is_full
    )
    again.command("all-numbers")
    assert again.drawn().window.candidates.width() == pytest.approx(wider, abs=3)
    again.command("reset-panes")
    assert (again.drawn().window.candidates.width(), window.insights.isVisible()) == (width, True)


def test_a_cut_label_keeps_what_sets_it_apart_and_opens_when_selected(launch, tmp_path):
    errand = "Bring the morning's post and the parcels from the front desk to the"
    names = [f"{errand} {wing} wing of the old building" for wing in ("north", "south", "west")]
    goals = "".join(f"{name}: (at c{cell})\n" for name, cell in zip(names, "064", strict=True))
    app = launch(corridor(tmp_path, hyps_dat=goals)).settle()
    table = app.window.candidates.table
    for chosen in range(3):
        app.click_goal(chosen)
        for y, goal in enumerate(table.order):
            shown = table.label_shown(y)
            assert (shown == names[goal]) == (goal == chosen)
            assert names[goal].split()[len(errand.split())] in shown


def test_with_nothing_observed_nothing_is_claimed(app):
    app.command("clear-trace")
    candidates = app.settle().window.candidates
    assert (app.answer, candidates.headline.standing.word) == ("Nothing has been observed", "")
    assert not any(column(candidates.table, "answer")) and app.window.insights.chart is None


def test_charts_draw_a_few_of_300_goals_and_the_selected_one(launch, tmp_path):
    cells = " ".join(f"c{n}" for n in range(300))
    links = " ".join(f"(next c{n} c{n + 1}) (next c{n + 1} c{n})" for n in range(299))
    problem = (
        f"(define (problem long) (:domain corridor) (:objects {cells} - cell)"
        f" (:init (at c3) {links}) (:goal (and <HYPOTHESIS>)))"
    )
    goals = "".join(f"(at c{n})\n" for n in range(300))
    app = launch().settle().choose_method("LP alone").choose_method("HiGHS")
    app.open(corridor(tmp_path, template_pddl=problem, hyps_dat=goals)).click_goal(0)
    for title in ("Chance", "Detour", "Noise"):
        chart = app.settle().tab(title)
        app.rest()
        pause(100)
        assert 0 in app.drawn().window.insights.chart.goals and len(chart.goals) <= 20
        assert f"{len(chart.goals)} of 300 goals" in chart.axes.titleLabel.text


def test_the_task_list_shows_levels_and_results(app, tmp_path):
    for name, truth in (("hall_p1_30_x", "(at c6)"), ("hall_p2_30_x", "(at c0)")):
        corridor(tmp_path / "set" / "30" / name, real_hyp_dat=truth)
    tree = app.open(tmp_path / "set").window.browser.tree
    level = tree.currentItem().parent()
    tasks = [level.child(index) for index in range(2)]
    assert [item.text(0) for item in (level, *tasks)] == ["30% seen", "p1", "p2"]
    assert list(map(tree.results.text_of, tasks)) == ["✓ B", ""]
    app.keys(Qt.Key.Key_N)
    assert list(map(app.settle().window.browser.tree.results.text_of, tasks)) == ["✓ B", "✕ B"]
