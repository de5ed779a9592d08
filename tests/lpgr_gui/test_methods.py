import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialogButtonBox

from lpgr_gui.views.files_dialog import FilesDialog
from tests.data import PLAIN, corridor
from tests.hard_tasks import explosion
from tests.lpgr_gui.driver import LEFT, column, wait


def choose(app, entry):
    app.window.controls.method.entries[entry].trigger()
    return app.settle()


def test_a_proof_that_overrules_the_lp_says_so_and_plays_why(app):
    candidates = app.open("word-towers").window.candidates
    assert app.answer == "Heading for B."
    assert "Proved by search; the LP said B or D." in candidates.figures.text()
    assert column(candidates.table, "δ")[:2] == ["0", "0"]
    assert column(candidates.table, "proved")[:2] == ["✓ in", "out"]
    assert column(candidates.table, "h*_Ω/h*")[0] == "12/12"
    app.command("show-why")
    wait(lambda: app.bench.playback.playing)
    observed, direct = (stage.picture.frame for stage in app.window.pane.stages)
    assert observed.goal == 3 and observed.plan.cost > direct.plan.cost
    assert choose(app, "Prove the LP's answer by search").answer == "Heading for B or D."
    assert not app.window.commands.actions["show-why"].isEnabled()


def test_the_papers_constraints_are_one_click_away(app):
    assert column(choose(app, "The paper's").window.candidates.table, "h_Ω")[0] == "15"


def test_a_rival_can_give_the_answer_and_all_methods_stand_side_by_side(app):
    methods = app.open(PLAIN).tab(4)
    wait(lambda: methods.table.rowCount() == 8 and "…" not in column(methods.table, "answer"))
    answers = dict(
        zip(column(methods.table, "method"), column(methods.table, "answer"), strict=True)
    )
    assert (answers["LP"], answers["Exact search"], answers["RG"], answers["POM"]) == (
        "B",
        "B",
        "B",
        "C",
    )
    assert choose(app, "POM: landmarks").answer == "Heading for C."
    assert column(app.window.candidates.table, "score") == ["1.00", "0.67", "0.00"]


def test_four_dropped_files_open_as_a_task(app):
    data = QMimeData()
    data.setUrls(
        [QUrl.fromLocalFile(str(path)) for path in PLAIN.iterdir() if path.suffix != ".json"]
    )
    app.window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
    )
    QTest.mouseClick(
        app.window.findChild(FilesDialog).buttons.button(QDialogButtonBox.StandardButton.Open), LEFT
    )
    assert app.settle().actions == ["move c3 c4", "move c4 c5"]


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
    assert column(results.table, "lp") == ["1.00"] * 11
    app.click_item(results.table, results.table.item(4, 5))
    assert app.settle().bench.document.content.task.name == "corridor_p01_hyp-1_full"
    path = save_to("table.csv")
    QTest.mouseClick(results.save, LEFT)
    assert "agreement" in path.read_text("utf-8")
    for index, chart in enumerate(results.charts, 1):
        results.tabs.setCurrentIndex(index)
        wait(lambda chart=chart: chart.points)
        point, tasks = max(chart.points.items())
        app.click_chart(chart, *point)
        assert app.settle().window.browser.matches.topLevelItem(0).childCount() == len(set(tasks))
        assert str(app.bench.document.location.paths[0]) in tasks


def test_an_experiment_can_be_cancelled_and_keeps_what_it_has(experiments, tmp_path):
    for name in "abcd":
        corridor(tmp_path / name)
    explosion(tmp_path / "z")
    experiments.folder.edit.setText(str(tmp_path))
    QTest.mouseClick(experiments.run, LEFT)
    wait(lambda: experiments.results.table.rowCount())
    QTest.mouseClick(experiments.run, LEFT)
    assert experiments.run.text() == "&Run"
    assert 0 < experiments.experiment.done < experiments.experiment.total
