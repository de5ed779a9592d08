import os

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.lpgr_gui.fixtures"]

os.environ["QT_QPA_PLATFORM"] = os.environ.get("LPGR_TEST_PLATFORM", "offscreen")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """No test touches the user's own settings or log."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("LPGR_HOME", str(folder))
    return folder
