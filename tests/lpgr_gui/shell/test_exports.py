import csv
import xml.etree.ElementTree as ET

from PIL import Image
from PySide6.QtWidgets import QApplication, QFileDialog

from solver_core import load_task
from tests.lpgr_gui.driver import wait


def test_pictures_plans_tables_and_tasks_are_exported(app, save_to):
    app.drag(app.window.controls.epsilon, 20)
    app.settle()

    app.tab("Detour")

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
        load_task(export("export-task", "t.tar.bz2")).percepts == load_task("noisy-sensor").percepts
    )
    app.command("copy-ranking")
    assert QApplication.clipboard().text().splitlines()[1].startswith("0\tA\t(at c0_0)\t11\t11\t0")


def test_a_typed_ending_is_kept_and_a_chart_holds_no_hints(app, save_to):
    path = save_to("plan.txt")
    app.command("export-plan")
    assert list(path.parent.iterdir()) == [path]
    wait(lambda: len(app.window.insights.chart.curves[0].getData()[0]) == 6)
    path = save_to("chart.svg")
    app.command("export-chart")
    assert "chance" in path.read_text() and "click" not in path.read_text()


def test_a_chart_names_its_goals_and_gives_its_data(launch, save_to):
    app = launch("island-ferry").settle().rest()
    for title, column in (
        ("Chance", "observations"),
        ("Detour", "detour"),
        ("Noise", "from_epsilon"),
    ):
        chart = app.tab(title)
        app.rest()
        picture = save_to(f"{title}.svg")
        app.command("export-chart")
        table = save_to(f"{title}.csv")
        app.command("export-chart")
        data = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
        assert all(app.session.answer.labels[goal] in picture.read_text() for goal in chart.goals)
        assert {row["label"] for row in data} == set("ABCD") and data[0][column]
        assert {row["task"] for row in data} == {"island-ferry"}


def test_every_export_is_named_after_the_task(app, monkeypatch):
    proposed = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *a: (proposed.append(a[2]), ""))
    names = [name for name in app.window.commands.actions if name.startswith("export-")]
    for name in names:
        app.command(name)
    app.window.candidates.table.save()
    assert len(proposed) == len(names) + 1 > 10
    assert all("noisy-sensor" in name for name in proposed)
