from tests.data import PLAIN
from tests.lpgr_gui.driver import wait


def test_selecting_an_observation_says_which_goals_it_helped_and_hurt(launch):
    app = launch(PLAIN).settle()
    pane = app.window.observations
    app.click_cell(pane.chips, 1)
    wait(lambda: pane.summary.text.startswith("No. 2: Helped B ("))
    assert "Hurt C" in pane.summary.text
    assert f"{app.by_goal('chance')[1]} helped".replace(">", "&gt;") in pane.summary.toolTip()
