import math

import highspy
import pytest

from solver_core import Settings, load_task
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.lp.explain import explain, program_text
from solver_core.recognizers.question import pose
from solver_core.support.cancel import Cancel
from tests.data import PLAIN


def asked(task, settings, goal):
    return Engine().context(task, Cancel()), task.goals, pose(task, settings)[0], goal, Cancel()


def test_counts_tell_observed_from_forced_from_needed():
    explanation = explain(*asked(load_task(PLAIN), Settings(), 0))
    counts = {
        c.action.words: (c.used, c.observed, c.without_observations) for c in explanation.counts
    }
    assert explanation.value == pytest.approx(7)
    assert counts["move c4 c5"] == pytest.approx((1, 1, 0))
    assert counts["move c5 c4"] == pytest.approx((1, 0, 0))
    assert counts["move c1 c0"] == pytest.approx((1, 0, 1))
    assert "(move c4 c5) was observed." in [binding.reason for binding in explanation.binding]


@pytest.mark.parametrize("name", ["noisy-sensor", "morning-routine"])
@pytest.mark.parametrize("settings", [Settings(), Settings(epsilon=0.4), Settings(integer=True)])
def test_another_solver_reads_the_lp_file_and_finds_the_same_value(tmp_path, name, settings):
    task = load_task(name)
    (tmp_path / "p.lp").write_text(program_text(*asked(task, settings, 2)), "ascii")
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(tmp_path / "p.lp")) == highspy.HighsStatus.kOk
    highs.run()
    expected = Engine().recognize(task, settings).goals[2].observed_cost
    assert math.ceil(highs.getObjectiveValue() - 0.01) == expected
