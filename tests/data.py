"""Where the tests find tasks."""

import io
import os
import shutil
import tarfile
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
INPUTS = ROOT / "tests" / "inputs"
PLAIN = INPUTS / "plain"
RELEASED = ROOT / "tests" / "released" / "files"
SHARED = ROOT.parent / "shared"
BENCHMARK = SHARED / "benchmark"
DOMAINS = (
    *("blocks-world", "depots", "driverlog", "dwr", "easy-ipc-grid", "ferry", "logistics"),
    *("miconic", "rovers", "satellite", "sokoban", "zeno-travel"),
)
NAMES = ("domain.pddl", "template.pddl", "hyps.dat", "obs.dat")
SOLVERS = ("cbc", "highs")

needs_published_data = pytest.mark.skipif(
    not BENCHMARK.is_dir(), reason="the paper's data set is not in ../shared"
)
THOROUGH = bool(os.environ.get("LPGR_THOROUGH"))
only_if_thorough = pytest.mark.skipif(not THOROUGH, reason="it is slow: set LPGR_THOROUGH=1")


def sampled(items, step):
    """Of a slow sweep, a usual run takes only some."""
    return list(items)[:: 1 if THOROUGH else step]


def published(domain, level=50, data_set="optimal", index=0):
    return sorted((BENCHMARK / f"{domain}-{data_set}" / str(level)).glob("*.tar.bz2"))[index]


def corridor(folder, **files):
    """The corridor c0 to c6 with the agent at c3. `obs_dat="…"` replaces obs.dat."""
    shutil.copytree(PLAIN, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.json"))
    for name, content in files.items():
        path = Path(folder, ".".join(name.rsplit("_", 1)))
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return Path(folder)


def plain(name):
    return (PLAIN / name).read_text()


def costs(result):
    return [g.cost for g in result.goals], [g.observed_cost for g in result.goals]


def pack(path, members):
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in members.items():
                archive.writestr(name, data)
        return path
    with tarfile.open(path, f"w:{path.suffix[1:].replace('tar', '')}") as archive:
        for name, data in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return path
