"""Make the manual's pictures with the product: python -m tests.benchmarks.pictures"""

import os
import tempfile

from PySide6.QtWidgets import QApplication, QFileDialog

from lpgr_gui.look.redraw import finish_redraws
from solver_core import load_task
from solver_core.cli import main as lpgr
from tests.data import ROOT
from tests.lpgr_gui.driver import Driver, pause, wait

FOLDER = ROOT / "docs" / "pictures"


def main():
    os.environ["LPGR_HOME"] = scratch = tempfile.mkdtemp()
    _application = QApplication([])
    app = Driver()
    app.bench.opener.confirm_discard = lambda: True

    def shoot(name, window=app.window):
        app.settle().rest()
        pause(400)
        finish_redraws()
        window.grab().save(str(FOLDER / f"{name}.png"))

    app.settle().rest()
    (gif := FOLDER / "epsilon.gif").unlink(missing_ok=True)
    QFileDialog.getSaveFileName = lambda *_: (str(gif), "")
    app.command("export-sweep")
    wait(gif.exists)
    app.window.status.clearMessage()
    app.command("show-tasks")
    app.open("word-towers").rest()
    app.command("show-why")
    app.tab("Methods")
    app.settle().bench.playback.seek(4.6)
    shoot("proof")
    app.command("compare")
    app.command("theme-dark")
    app.open("keys-and-doors").tab("Why")
    app.command("all-numbers")
    app.bench.playback.seek(14)
    shoot("why")
    app.command("all-numbers")
    app.command("theme-light")
    app.open("island-ferry").tab("Chance")
    app.bench.playback.seek(6)
    shoot("map")

    app.command("clear-trace")
    app.command("act")
    for step in load_task("island-ferry").percepts[:1]:
        wait(lambda: app.bench.acting.walk)
        app.bench.acting.take(step, seen=True)
    shoot("acting")

    app.open("smart-home").settle().rest()
    app.bench.playback.seek(7)
    shoot("sensors")

    os.chdir(scratch)
    lpgr(["generate", "word-towers", "--out", "towers"])
    app.command("experiments")
    experiments = app.window.experiments
    experiments.folder.edit.setText("towers")
    experiments.run.click()
    wait(lambda: not experiments.experiment.runner.busy)
    experiments.results.tabs.setCurrentIndex(1)
    shoot("experiments", experiments)
    app.close()


if __name__ == "__main__":
    main()
