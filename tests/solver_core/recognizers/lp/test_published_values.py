import csv
import math
import os

import pytest

from solver_core import Settings, load_task, recognize
from tests.data import BENCHMARK, SHARED, SOLVERS, costs, needs_published_data

EVERY = int(os.environ.get("LPGR_REFERENCE_EVERY", 37))

pytestmark = needs_published_data


def pairs(source, solver):
    """Each published value with ours."""
    with (SHARED / "reference" / "heuristic-values.csv").open() as stream:
        rows = [row for row in csv.DictReader(stream) if row["constraints"] == source]
    assert len(rows) == 1924
    for row in rows[::EVERY]:
        result = recognize(
            load_task(BENCHMARK / row["task"]), Settings(constraints=(source,), solver=solver)
        )
        for theirs, ours in zip((row["h"], row["h_obs"]), costs(result), strict=True):
            both = zip(theirs.split(), ours, strict=True)
            yield from ((row["task"], float(a), b) for a, b in both if a != "-")


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("source", ["seq", "pho"])
def test_values_equal_the_authors(source, solver):
    assert [pair for pair in pairs(source, solver) if pair[1] != pair[2]] == []


def test_landmark_values_are_as_strong_in_aggregate():
    _, theirs, ours = zip(*(p for p in pairs("lmc", "highs") if p[2] < math.inf), strict=True)
    assert sum(ours) == pytest.approx(sum(theirs), rel=0.03)
