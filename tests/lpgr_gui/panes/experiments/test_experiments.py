import csv

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from solver_core import Settings
from tests.data import PLAIN, corridor
from tests.hard_tasks import explosion
from tests.lpgr_gui.driver import LEFT, column, wait


@pytest.fixture
def experiments(app):
    app.command("experiments")
    return app.window.experiments


def test_generate_run_plot_and_open_the_tasks_behind_a_point(app, experiments, tmp_path, save_to):
    app.open(PLAIN).command("generate")
    dialog = app.window.generator
    dialog.out.edit.setText(str(tmp_path / "made"))
    dialog.numbers[1].setValue(1)
    dialog.numbers[2].setValue(1)
    QTest.mouseClick(dialog.start, LEFT)
    wait(lambda: not dialog.runner.busy)
    assert "60 tasks are ready" in dialog.message.text()

    experiments.folder.edit.setText(str(tmp_path / "made" / "corridor-optimal"))
    QTest.mouseClick(experiments.run, LEFT)
    wait(lambda: not experiments.experiment.runner.busy)
    results = experiments.results
    assert experiments.caption.text == "60 of 60 results"
    assert [text.lstrip("▲ ") for text in column(results.table, "Linear program")] == ["1.00"] * 11
    assert (column(results.table, "tasks")[5], results.table.means) == ("15", 6)
    for row in results.table.rows:
        scores = [float(text.lstrip("▲ ")) for text in row[-4:]]
        best = [score == max(scores) > min(scores) for score in scores]
        assert [text.startswith("▲") for text in row[-4:]] == best
    app.click_cell(results.table, 4, 5)
    assert app.settle().bench.document.content.task.name == "corridor_p01_hyp-1_full"
    path = save_to("table.csv")
    QTest.mouseClick(results.save, LEFT)
    assert "agreement" in path.read_text("utf-8")
    for index, chart in enumerate(results.charts, 1):
        results.tabs.setCurrentIndex(index)
        wait(lambda chart=chart: chart.points)
        point, tasks = max(chart.points.items())
        app.click_chart(chart, *point)
        listed = app.settle().window.browser.matches.topLevelItem(0)
        levels = (listed.child(index) for index in range(listed.childCount()))
        assert sum(level.childCount() for level in levels) == len(set(tasks))
        assert str(app.bench.document.location.paths[0]) in tasks


def test_an_experiment_can_be_cancelled_and_keeps_what_it_has(experiments, tmp_path):
    for name in "abcd":
        corridor(tmp_path / name)
    explosion(tmp_path / "z")
    experiments.folder.edit.setText(str(tmp_path))
    QTest.mouseClick(experiments.run, LEFT)
    wait(lambda: experiments.results.table.model().rowCount())
    QTest.mouseClick(experiments.run, LEFT)
    assert experiments.run.text() == "&Run"
    assert 0 < experiments.experiment.done < experiments.experiment.total


def run(experiments, folder):
    experiments.folder.edit.setText(str(folder))
    QTest.mouseClick(experiments.run, LEFT)
    wait(lambda: not experiments.experiment.runner.busy)


def test_settings_are_the_windows_own_and_an_online_run_is_plotted(
    app, experiments, tmp_path, save_to
):
    app.session.adjust(epsilon=0.5, constraints=("pho",), integer=True)
    corridor(tmp_path / "set" / "hall", real_hyp_dat="(at c6)")
    form, results = experiments.form, experiments.results
    assert form.settings == Settings(solver="highs")
    form.epsilon.stepUp()
    QTest.mouseClick(form.online, LEFT, pos=QPoint(8, form.online.height() // 2))
    run(experiments, tmp_path / "set")
    assert results.measure.currentText() == "precision"
    assert column(results.table, "RG") == ["▲ 0.70"] * 2
    assert all(column(results.table, "Linear program, ε = 0.05"))
    path = save_to("table.csv")
    QTest.mouseClick(results.save, LEFT)
    first = next(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert (first["epsilon"], first["integer"], first["precision_100"]) == ("0.05", "0", "1.0")
    for chart in results.online_charts:
        results.tabs.setCurrentWidget(chart)
        wait(lambda chart=chart: chart.points)
        app.click_chart(chart, *max(chart.points))
        assert app.settle().bench.document.content.task.name == "hall"


def test_no_banner_is_left_over(experiments, tmp_path):
    run(experiments, corridor(tmp_path / "bad", obs_dat="(fly)"))
    assert "obs.dat, line 1" in experiments.notices.errors()[0]
    experiments.folder.edit.setText(str(tmp_path))
    assert not experiments.notices.current
    run(experiments, tmp_path / "missing")
    assert experiments.notices.errors()
    experiments.close()
    assert not experiments.notices.current
