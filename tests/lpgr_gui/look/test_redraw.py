from PySide6.QtCore import QObject, QTimer
from shiboken6 import delete

from lpgr_gui.look import redraw
from lpgr_gui.look.redraw import Redraw, redraws_waiting
from tests.lpgr_gui.driver import wait


def test_requests_are_merged_and_the_loop_turns_between_redraws(qapp):
    owner, done, turns = QObject(), [], QTimer(interval=0)
    turns.timeout.connect(lambda: done.append("-"))
    turns.start()
    first, second = (Redraw(owner, lambda name=name: done.append(name)) for name in "ab")
    for each in (first, second, first):
        each.request()
    assert not done
    wait(lambda: not redraws_waiting())
    assert "".join(done).replace("-", "") == "ab" and "a-" in "".join(done)


def test_long_work_takes_turns_and_a_request_starts_it_again(qapp, monkeypatch):
    monkeypatch.setattr(redraw, "_SLICE_SECONDS", -1)
    owner, done = QObject(), []

    def count():
        for number in range(3):
            done.append(number)
            yield

    long = Redraw(owner, count)
    long.request()
    long.take_turn()
    long.request()
    Redraw(owner, lambda: done.append("short")).request()
    wait(lambda: not redraws_waiting())
    assert done == [0, 0, "short", 1, 2]


def test_a_pane_that_is_gone_or_fails_holds_up_no_other(qapp, qtbot):
    gone, owner, done = QObject(), QObject(), []
    Redraw(gone, lambda: done.append("gone")).request()
    Redraw(owner, lambda: 1 / 0).request()
    Redraw(owner, lambda: done.append("last")).request()
    delete(gone)
    with qtbot.capture_exceptions() as caught:
        wait(lambda: not redraws_waiting())
    assert (done, [kind for kind, _, _ in caught]) == (["last"], [ZeroDivisionError])
