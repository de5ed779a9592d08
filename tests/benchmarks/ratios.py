"""Every speed ratio, from one run: python -m tests.benchmarks.ratios [NAME…]

Each script has a process of its own, so that none finds another's work or memory.
"""

import subprocess
import sys

from tests.data import ROOT

SCRIPTS = {
    "speed": "Small tasks against the baseline",
    "translation": "Translating large grids",
    "scale": "Large tasks, and many goals",
    "live": "A further observation",
    "proofs": "Proofs on the larger tasks",
    "counters": "A task with counters, against the same without",
    "sliders": "The window's sliders",
    "liveness": "The window's stalls on large tasks",
    "memory": "The window's memory",
    "launch": "The window's start",
}


def main():
    failed = []
    for name in sys.argv[1:] or SCRIPTS:
        print(f"\n== {SCRIPTS.get(name, name)} ({name})", flush=True)
        if subprocess.run([sys.executable, "-m", f"tests.benchmarks.{name}"], cwd=ROOT).returncode:
            failed.append(name)
    return f"These did not finish: {', '.join(failed)}." if failed else 0


if __name__ == "__main__":
    sys.exit(main())
