"""From launch to the first result, against an empty window: python -m tests.benchmarks.launch"""

import statistics
import subprocess
import sys
import tempfile
import time

from tests.benchmarks.baseline import compiled_once, verdict

EMPTY = """
from PySide6.QtWidgets import QApplication, QMainWindow
import pyqtgraph
application = QApplication([])
window = QMainWindow()
window.setCentralWidget(pyqtgraph.PlotWidget())
window.resize(1280, 720)
window.show()
application.processEvents()
window.repaint()
print("drawn", flush=True)
"""
# The product's own start, with a word when the ranking is first painted.
PRODUCT = """
import lpgr_gui.launch as app
start = app.SolverProcess
def start_and_watch():
    process = start()
    from lpgr_gui.panes.candidates.candidates import Candidates
    paint = Candidates.paintEvent
    def report(self, event):
        paint(self, event)
        if self.table.order:
            Candidates.paintEvent = paint
            print("drawn", flush=True)
    Candidates.paintEvent = report
    return process
app.SolverProcess = start_and_watch
from lpgr_gui.app import main
main()
"""


def seconds(script):
    with tempfile.TemporaryDirectory() as home:
        started = time.perf_counter()
        command, environment = [sys.executable, "-c", script], compiled_once() | {"LPGR_HOME": home}
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
            assert process.stdout.readline().startswith(b"drawn")
            elapsed = time.perf_counter() - started
            process.terminate()
        return elapsed


def main():
    runs = [(seconds(EMPTY), seconds(PRODUCT)) for _ in range(9)]
    empty, product = map(statistics.median, zip(*runs, strict=True))
    print(
        f"empty {empty:.2f} s, LPGR {product:.2f} s: "
        f"{product / empty:.2f} times, {verdict(product <= 2 * empty)}"
    )


if __name__ == "__main__":
    main()
