import os
import time

from solver_core.support.cancel import Cancel
from solver_core.support.cores import cores
from solver_core.support.pool import Lost, run_locally

WORK = "tests.solver_core.support.test_pool:work"


def work(job):
    if job == "crash":
        os._exit(1)
    time.sleep({"hang": 1_000, "slow": 0.3}.get(job, 0))
    return job, cores()


def outcomes(jobs, workers, timeout):
    results = list(run_locally(WORK, jobs, workers, timeout, Cancel()))
    assert sorted(str(job) for job, _ in results) == sorted(map(str, jobs))
    assert all(isinstance(result, Lost) or result == (job, 1) for job, result in results)
    return {job: result.cause for job, result in results if isinstance(result, Lost)}


def test_a_crash_among_quick_jobs_costs_only_its_own_result():
    lost = outcomes([*range(10), "slow", *range(10, 20), "crash", *range(20, 200)], 2, 200)
    assert list(lost) == ["crash"] and "died" in lost["crash"]


def test_a_timeout_among_quick_jobs_costs_only_its_own_result():
    lost = outcomes([*range(50), "hang", *range(50, 200)], 1, 8)
    assert list(lost) == ["hang"] and "timeout" in lost["hang"]
