"""Each pane works with its models and no window."""

import pytest
from PySide6.QtWidgets import QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.saving import Saver
from lpgr_gui.panes.candidates.candidates import Candidates
from lpgr_gui.panes.charts.insights import Insights
from lpgr_gui.panes.editor.editor import Editor
from lpgr_gui.panes.plan.plan_pane import PlanPane
from lpgr_gui.panes.tasks.browser import Browser
from lpgr_gui.panes.trace.controls import Controls
from lpgr_gui.panes.trace.observations import Observations
from lpgr_gui.shell.workbench import Workbench
from solver_core.worker.process import SolverProcess
from tests.lpgr_gui.driver import wait

# How to build each pane, and what it shows of the first example.
PANES = {
    "tasks": (
        lambda b, commands, _: Browser(b.session, b.library, b.opener, b.notices, commands),
        lambda pane: pane.tree.currentItem().text(0) == "Noisy sensor",
    ),
    "candidates": (
        lambda b, commands, saver: Candidates(
            b.session, b.authoring, b.preferences, b.themes, commands, saver, print, print
        ),
        lambda pane: pane.headline.text == "at c10_0",
    ),
    "sliders": (
        lambda b, commands, _: Controls(b.session, commands),
        lambda pane: pane.captions[1].text == "100% · 5 of 5",
    ),
    "observations": (
        lambda b, commands, _: Observations(b.session, b.plans, b.notices, b.themes, commands),
        lambda pane: len(pane.chips.chips) == 5,
    ),
    "plan": (
        lambda b, commands, _: PlanPane(b.session, b.plans, b.playback, b.themes, commands),
        lambda pane: pane.pictures()[0].frame.plan.cost == 21,
    ),
    "editor": (
        lambda b, *_: Editor(b.session, b.notices, b.themes),
        lambda pane: "(:action move" in pane.view.toPlainText(),
    ),
    "charts": (
        lambda b, commands, saver: Insights(b.session, b.themes, commands, saver),
        lambda pane: pane.chart and len(pane.chart.curves) == 3,
    ),
}


@pytest.mark.parametrize("name", PANES)
def test_a_pane_alone(qtbot, name):
    build, is_right = PANES[name]
    bench, holder = Workbench(SolverProcess()), QWidget()
    try:
        saver = Saver(holder, bench.notices, bench.preferences, str)
        pane = build(bench, Commands(holder, bench.themes), saver)
        pane.show()
        bench.start(None)
        wait(lambda: bench.activity.complete)
        wait(lambda: is_right(pane))
        pane.hide()
    finally:
        bench.close()
