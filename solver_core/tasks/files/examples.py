"""The bundled examples: task folders with an `about.txt` of a title and a description."""

from importlib import resources
from pathlib import Path

FIRST_EXAMPLE = "noisy-sensor"


def resource_path(name: str) -> Path:
    return Path(str(resources.files("lpgr_resources"))) / name


def example_folder(name: str) -> Path:
    return resource_path("examples") / name


def example_names() -> list[str]:
    """The names of the bundled examples, which `load_task` accepts."""
    return sorted(about.parent.name for about in resource_path("examples").glob("*/about.txt"))


def example_about(name: str) -> tuple[str, str]:
    title, _, description = (example_folder(name) / "about.txt").read_text("utf-8").partition("\n")
    return title, " ".join(description.split())
