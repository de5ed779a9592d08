"""Landmarks: sets of operators, or facts, that every plan passes through."""

import functools
from collections.abc import Container

from solver_core.planning.landmarks.counters import CounterLandmarkCut
from solver_core.planning.landmarks.lmcut import LandmarkCut
from solver_core.planning.landmarks.sweeps import SweepingLandmarkCut
from solver_core.planning.relaxation import relaxation
from solver_core.planning.sas import SasTask


@functools.lru_cache(maxsize=2)
def landmark_cut(sas: SasTask, free: Container[int] = ()) -> LandmarkCut | CounterLandmarkCut:
    """The task's LM-cut, whose h^max from the initial state serves every goal and source."""
    if sas.counters:
        return CounterLandmarkCut(sas, free)
    return SweepingLandmarkCut(relaxation(sas), free)
