import compileall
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


def pytest_configure(config):
    """Tests start hundreds of processes. Where Python writes no bytecode, each would compile."""
    if not hasattr(config, "workerinput"):
        for package in ("solver_core", "lpgr_gui"):
            compileall.compile_dir(config.rootpath / package, quiet=2)


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """No test touches the user's own settings or log."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("LPGR_HOME", str(folder))
    return folder
