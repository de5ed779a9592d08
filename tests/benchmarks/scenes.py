"""Which scene each domain gets, and how quickly it is found and painted.

`competition` and `larger` replay each domain, the latter's largest problem, and look for labels
that overlap. `benchmark` finds the scene of every distinct problem. `storyboards FOLDER` draws
the twelve domains, small and large, in light and dark.
"""

import argparse
import itertools
import os
import statistics
import time
from collections import Counter
from pathlib import Path

from PySide6.QtCore import QRectF, QSize
from PySide6.QtWidgets import QApplication

from lpgr_gui.look import pictures
from lpgr_gui.look.theme import DARK, LIGHT
from lpgr_gui.scenes import sheets
from solver_core import load_task
from solver_core.pddl.translator import translate_task
from solver_core.support.cancel import Cancel
from solver_core.worlds.world import describe
from tests.data import BENCHMARK, DOMAINS, SHARED, published
from tests.lpgr_gui.scenes import stories

WHOLE = QRectF(0, 0, 800, 540)


def milliseconds(work):
    start = time.process_time()
    work()
    return 1000 * (time.process_time() - start)


def largest(domain):
    tasks = map(load_task, sorted((SHARED / "larger" / domain).glob("*/*.tar.bz2")))
    return max(tasks, key=lambda task: len(task.problem.text))


def replay(name, task, with_plan):
    """Without a plan, it takes 30 random steps."""
    problem = translate_task(task, Cancel())
    finding = milliseconds(lambda: describe(problem, task.goals))
    story = stories.planned(task) if with_plan else stories.wandered(task, 30, problem)

    window = story.scene_area(WHOLE)
    canvas = QRectF(window.topLeft(), window.size().expandedTo(story.scene.least_size(story.frame)))

    def paint(moment):
        picture = stories.at(story, moment)
        return milliseconds(
            lambda: pictures.render(QSize(800, 540), lambda p: picture.paint(p, WHOLE, canvas))
        )

    marks = [time.process_time()]
    marks += (time.process_time() for _ in story.scene.preparation(story.frame))
    marks.append(time.process_time())
    longest = 1000 * max(b - a for a, b in itertools.pairwise(marks))
    first, length = 1000 * (marks[-1] - marks[0]) + paint(0), story.frame.length
    frames = sorted(paint(length * i / 97) for i in range(98))
    found = (stories.scene_labels(stories.at(story, t), canvas) for t in range(0, length + 1, 3))
    clashes = sum(len(stories.overlaps(labels)) for labels in found)
    scene = story.frame.world.scene
    print(
        f"{name:38}{scene:9}{length:6}{finding:8.0f}{first:8.0f}{longest:8.0f}"
        f"{statistics.median(frames):8.1f}{frames[93]:8.1f}{clashes:9}",
        flush=True,
    )
    return scene


def table(tasks, with_plan):
    columns = " steps    find   first   slice  median     p95 overlaps"
    print(f"{'CPU milliseconds':38}{'scene':9}{columns}")
    print(dict(Counter(replay(name, task, with_plan) for name, task in tasks)))


def benchmark():
    for domain in DOMAINS:
        paths = [
            *BENCHMARK.glob(f"{domain}-*/*/*.bz2"),
            *(SHARED / "larger" / domain).glob("*/*.bz2"),
        ]
        problems = {(task.domain, task.problem): task for task in map(load_task, paths)}
        scenes = (describe(translate_task(task, Cancel()), ()).scene for task in problems.values())
        print(f"{domain:16}{len(paths):5} tasks, problems: {dict(Counter(scenes))}", flush=True)


def storyboards(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for domain in DOMAINS:
        for size, task in (("", load_task(published(domain))), ("-largest", largest(domain))):
            story = stories.planned(task)
            for look, theme in (("", LIGHT), ("-dark", DARK)):
                sheet = sheets.storyboard(stories.at(story, 0, theme=theme))
                sheet.save(str(folder / f"{domain}{size}{look}.png"))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["competition", "larger", "benchmark", "storyboards"])
    parser.add_argument("folder", nargs="?", type=Path, default=Path("storyboards"))
    options = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    if options.what == "benchmark":
        benchmark()
    elif options.what == "storyboards":
        storyboards(options.folder)
    else:
        larger = options.what == "larger"
        folders = sorted(path for path in (SHARED / options.what).iterdir() if path.is_dir())
        table(((f.name, largest(f.name) if larger else load_task(f)) for f in folders), larger)
    application.quit()


if __name__ == "__main__":
    main()
