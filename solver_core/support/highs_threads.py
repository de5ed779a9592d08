"""Running HiGHS on a thread that will end before the process does.

HiGHS starts workers for each thread that runs it, and stops them as that thread ends. On Windows
that can deadlock, so highspy stops them beforehand on threads of its own. We do so on ours.
"""

import sys
import threading
from typing import Any


def run_highs(highs: Any) -> None:
    try:
        highs.run()
    finally:
        if sys.platform == "win32" and threading.current_thread() is not threading.main_thread():
            # The second is the first's name in earlier versions of highspy.
            stop_workers = getattr(highs, "resetThreadScheduler", highs.resetGlobalScheduler)
            stop_workers(False)  # Without waiting for them.
