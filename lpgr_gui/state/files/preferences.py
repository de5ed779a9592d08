"""What is remembered between runs."""

import contextlib
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from solver_core.recognizers.settings import Settings
from solver_core.recognizers.stored import restored, stored
from solver_core.support import logs
from solver_core.support.errors import InputError
from solver_core.support.folders import user_folder
from solver_core.support.storage import write_atomically
from solver_core.tasks.files.locations import Location

VERSION = 1
_RECENT = 10
_writer = ThreadPoolExecutor(1)  # A disk can take several frames over a write.


class Preferences:
    """Each change is merged into the file as it then stands, so that two windows can share it.

    A damaged file is set aside, and one that can't be written is only logged.
    """

    def __init__(self, remember: bool = True) -> None:
        self.path = user_folder("config") / "preferences.json"
        self._remember = remember
        self.flush()
        self._data = self._read() if remember else {}

    def get(self, key: str, default: Any) -> Any:
        value = self._data.get(key)
        return value if isinstance(value, type(default)) else default

    def set(self, key: str, value: object) -> None:
        if self._data.get(key) == value:
            return
        self._data[key] = value
        if self._remember:
            _writer.submit(self._write, key, value)

    def flush(self) -> None:
        """Wait until the file has every change."""
        _writer.submit(lambda: None).result()

    @property
    def settings(self) -> Settings:
        try:
            return restored(self.get("settings", {}), self.path)
        except InputError:
            return Settings()

    def keep_settings(self, settings: Settings) -> None:
        # Skipping unknown actions is agreed to for one task at a time, and the rest is one task's.
        general = replace(settings, skip_unknown=False, priors=(), episode="", complete=False)
        self.set("settings", stored(general))

    @property
    def recent(self) -> list[Location]:
        return _locations(self._data.get("recent"))

    def add_recent(self, location: Location) -> None:
        entry = location.stored()

        def led(entries: object) -> list[list[str]]:
            others = (place.stored() for place in _locations(entries) if place.stored() != entry)
            return [entry, *others][:_RECENT]

        def write() -> None:
            self._data["recent"] = merged = led(self._read().get("recent", self._data["recent"]))
            self._write("recent", merged)

        self._data["recent"] = led(self._data.get("recent"))
        if self._remember:
            _writer.submit(write)

    def _write(self, key: str, value: object) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            data = {"version": VERSION} | self._read() | {key: value}
            write_atomically(self.path, json.dumps(data, indent=1).encode())
        except (OSError, InputError) as error:
            logs.log(f"Can't save the preferences: {error}")

    def _read(self) -> dict[str, Any]:
        try:
            data = json.loads(self.path.read_bytes())
            if isinstance(data, dict):
                return data
        except OSError:
            return {}
        except (ValueError, RecursionError):
            pass
        logs.log(f"{self.path} is damaged, and was set aside.")
        with contextlib.suppress(OSError):
            self.path.replace(self.path.with_suffix(".damaged"))
        return {}


def _locations(entries: object) -> list[Location]:
    lists = entries if isinstance(entries, list) else []
    whole = (entry for entry in lists if isinstance(entry, list) and len(entry) in (1, 4))
    return [Location.restored(list(map(str, entry))) for entry in whole]
