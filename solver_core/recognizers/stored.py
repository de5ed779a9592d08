"""Settings as workspaces and preferences store them."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from solver_core.recognizers.settings import Settings
from solver_core.support.errors import InputError

_DEFAULTS = asdict(Settings())


def stored(settings: Settings) -> dict[str, Any]:
    return {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(settings).items()}


def restored(record: dict[str, Any], file: Path) -> Settings:
    """A field that the record lacks keeps its default, so that older files stay whole."""
    values = {name: value for name, value in record.items() if name in _DEFAULTS}
    try:
        for name, value in values.items():
            if not isinstance(value, _kind(name)):
                raise TypeError(f"{json.dumps(value)[:40]} is of the wrong kind.")
        return Settings(**values)
    except (TypeError, ValueError) as error:
        raise InputError(f"the settings are damaged: {error}", str(file)) from error


def _kind(name: str) -> Any:
    kind = type(_DEFAULTS[name])
    if kind is tuple:
        return list
    return int | float if kind in (int, float) and name != "seed" else kind
