import pytest
from PySide6.QtWidgets import QFileDialog, QMessageBox

from tests.lpgr_gui.driver import Driver


@pytest.fixture
def launch(qtbot, monkeypatch):
    """Opens real windows, with real solver processes."""
    drivers = []
    # A question that no test expects would wait for its answer for ever.
    monkeypatch.setattr(QMessageBox, "question", lambda *asked: pytest.fail(asked[2]))

    def launch(task=None):
        drivers.append(Driver(task))
        return drivers[-1]

    yield launch
    for driver in drivers:
        driver.close()


@pytest.fixture
def app(launch):
    return launch().settle()


@pytest.fixture
def save_to(monkeypatch, tmp_path):
    """Answers the next file dialog with a file of this name."""

    def save_to(name):
        path = tmp_path / name
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        return path

    return save_to
