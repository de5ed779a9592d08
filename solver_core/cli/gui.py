"""`lpgr gui`, which is also `lpgr-gui`."""

import argparse
from pathlib import Path

HELP = "Open the window."


def configure(parser: argparse.ArgumentParser) -> None:
    about = "a task, a folder of tasks, a workspace or an example"
    parser.add_argument("task", nargs="?", metavar="TASK", help=about)
    about = "save the window once the first result is drawn, then exit"
    parser.add_argument("--screenshot", type=Path, metavar="FILE.png", help=about)
    about = "save key frames of the answer's plan on one sheet, then exit"
    parser.add_argument("--storyboard", type=Path, metavar="FILE.png", help=about)


def run(options: argparse.Namespace) -> int:
    """The window is an entry point of the installed package, so the core never imports it."""
    from importlib import metadata  # Slow to import, and no other command needs it.

    (window,) = metadata.distribution("lpgr").entry_points.select(group="lpgr.window")
    status: int = window.load()(options)
    return status
