"""The sources of operator-counting constraints."""

from solver_core.constraints.joint_lmc import JointLandmarks
from solver_core.constraints.lmc import Landmarks
from solver_core.constraints.obs_lmc import ObservationLandmarks
from solver_core.constraints.order import Order
from solver_core.constraints.pho import PostHocOptimization
from solver_core.constraints.seq import StateEquation
from solver_core.constraints.source import Source

SOURCES: dict[str, type[Source]] = {
    "seq": StateEquation,
    "lmc": Landmarks,
    "pho": PostHocOptimization,
    "obs-lmc": ObservationLandmarks,
    "order": Order,
    "joint-lmc": JointLandmarks,
}
