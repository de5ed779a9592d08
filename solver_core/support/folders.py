"""Where LPGR keeps its own files: the platform's folders, or all under `LPGR_HOME`."""

import os
from pathlib import Path
from typing import Literal

import platformdirs


def user_folder(kind: Literal["config", "state", "log"]) -> Path:
    if home := os.environ.get("LPGR_HOME"):
        return Path(home, kind)
    platform = platformdirs.PlatformDirs("lpgr", appauthor=False)
    return Path(getattr(platform, f"user_{kind}_dir"))
