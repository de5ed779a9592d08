"""The sources of operator-counting constraints. A new source is one file and one line here."""

from solver_core.constraints.lmc import Landmarks
from solver_core.constraints.pho import PostHocOptimization
from solver_core.constraints.seq import StateEquation
from solver_core.constraints.source import Source

SOURCES: dict[str, type[Source]] = {
    "seq": StateEquation,
    "lmc": Landmarks,
    "pho": PostHocOptimization,
}
