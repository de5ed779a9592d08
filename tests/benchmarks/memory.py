"""Memory while clicking through 200 tasks of all domains: python -m tests.benchmarks.memory"""

import os
import random
import tempfile

import psutil
from PySide6.QtWidgets import QApplication

from tests.benchmarks.stalls import open_window
from tests.data import BENCHMARK


def main():
    os.environ["LPGR_HOME"] = tempfile.mkdtemp()
    _application = QApplication([])
    app = open_window()
    paths = random.Random(0).sample(sorted(BENCHMARK.glob("*-optimal/*/*.tar.bz2")), 200)
    app.window.browser.show_tasks("sample", paths)
    print("tasks  window  solver  search   (resident MB)")
    for number in range(1, len(paths) + 1):
        app.settle()
        if number % 20 == 0:
            pids = (os.getpid(), app.bench.lane.process.pid, app.bench.search_lane.process.pid)
            print(
                f"{number:5}",
                *(f"{psutil.Process(pid).memory_info().rss / 2**20:7.0f}" for pid in pids),
            )
        app.command("next-task")
    app.close()


if __name__ == "__main__":
    main()
