"""How many processor cores one task may use."""

import os

_shared = False


def cores() -> int:
    """All that this process may run on, unless it is one of several that share them."""
    if _shared:
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def keep_to_one_core() -> None:
    """For a worker of a batch run, where the other cores have tasks of their own."""
    global _shared
    _shared = True
