"""How often a drop was really noise: python -m tests.benchmarks.noise RESULTS.jsonl"""

import json
import sys
from collections import Counter, defaultdict
from pathlib import Path


def main(path):
    """Drops are those of the first selected goal. Impossible observations are counted apart."""
    tallies = defaultdict(Counter)
    for record in map(json.loads, Path(path).read_text().splitlines()):
        tally, noise, impossible = (
            tallies[record["method"]],
            set(record["noise"]),
            set(record["impossible"]),
        )
        dropped = {p for goal in record["selected"][:1] for p in record["goals"][goal]["dropped"]}
        tally.update(
            tasks=1, proved=record["proved"], noise=len(noise), possible=len(noise - impossible)
        )
        tally.update(dropped=len(dropped), caught=len(dropped & noise))
        tally.update(impossible=len(impossible), flagged=len(impossible & noise))
    print("method: precision and recall of drops; the same with the impossible; share proved")
    for method, t in tallies.items():
        both = t["caught"] + t["flagged"]
        print(
            f"{method:10} {t['caught'] / max(1, t['dropped']):.2f}"
            f" {t['caught'] / t['possible']:.2f};"
            f" {both / (t['dropped'] + t['impossible']):.2f} {both / t['noise']:.2f};"
            f" {t['proved'] / t['tasks']:.3f}"
        )


if __name__ == "__main__":
    main(sys.argv[1])
