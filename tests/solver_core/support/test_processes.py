import os
import sys

import pytest

from solver_core.support.processes import Child


def report(connection):
    connection.send((os.getsid(0), os.getpgid(0)))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no sessions of this kind.")
def test_a_child_leads_a_group_in_its_parents_session():
    """In another session its low priority would count for nothing on Linux."""
    child = Child("tests.solver_core.support.test_processes:report")
    try:
        assert child.connection.recv() == (os.getsid(0), child.pid)
    finally:
        child.stop()
