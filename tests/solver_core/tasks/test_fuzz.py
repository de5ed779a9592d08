"""Damaged files give an answer or an `InputError`, and never another exception."""

import os
import random
import re

import pytest

from solver_core import InputError, Settings, load_task, recognize
from solver_core.recognizers.stored import restored
from solver_core.tasks.files import workspace
from solver_core.tasks.files.examples import example_folder
from tests.data import INPUTS, NAMES, PLAIN, RELEASED, pack

CASES = INPUTS.with_name("cases")
ROUNDS = int(os.environ.get("LPGR_FUZZ_ROUNDS", 150))
PIECES = [
    *(
        "(",
        ")",
        "()",
        "(and)",
        "(not)",
        "not",
        "-",
        "?",
        "?x",
        ",",
        ";",
        '"',
        "\n",
        "\t",
        "=",
        "1",
        "-1",
        "0.5",
    ),
    *(
        "(either a b)",
        "(forall (?x) (at ?x))",
        "(exists (?y - cell) (at ?y))",
        "(when)",
        ":effect",
        "action",
    ),
    *(
        "<HYPOTHESIS>",
        "object",
        "(total-cost)",
        "null",
        "[]",
        "{}",
        "true",
        "²",
        "\ufeff",
        "9" * 30,
    ),
]


def mutated(text, rng):
    tokens = re.findall(r"\s+|[^\s()\",]+|.", text)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(tokens) + 1)
        tokens[at : at + rng.choice([0, 1, 1, 3])] = rng.choice(
            [[], [f" {rng.choice(PIECES)} "], rng.sample(tokens, 1)]
        )
        tokens = tokens or [""]
    return "".join(tokens)


def outcome(read):
    try:
        read()
    except InputError as error:
        assert error.file and "\n" not in str(error)
        return "refused"
    return "read"


@pytest.mark.parametrize(
    "source",
    [
        *(INPUTS / "conditional-effect", INPUTS / "trace-as-table"),
        *(CASES / "language" / "forall-goal", CASES / "language" / "recursive-derived-predicate"),
        *(CASES / "misread" / "cost-sum", example_folder("morning-routine")),
    ],
    ids=lambda p: p.name,
)
def test_damaged_text(tmp_path, source):
    files = {
        path.name: path.read_text()
        for path in sorted(source.iterdir())
        if path.suffix not in (".json", ".txt")
    }
    outcomes = set()
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        victim = rng.choice(sorted(files))
        for name, text in files.items():
            (tmp_path / name).write_text(mutated(text, rng) if name == victim else text, "utf-8")
        outcomes.add(outcome(lambda: recognize(load_task(tmp_path), Settings(solver="highs"))))
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("name", ["t.zip", "t.tar.gz", "t.tar.bz2", "t.tar"])
def test_damaged_archives(tmp_path, name):
    path = tmp_path / name
    whole = pack(path, {n: (PLAIN / n).read_bytes() for n in NAMES}).read_bytes()
    outcomes = set()
    for seed in range(ROUNDS):
        rng, data = random.Random(seed), bytearray(whole)
        data[rng.randrange(min(len(data), 3_000))] = rng.randrange(256)
        path.write_bytes(data)
        outcomes.add(outcome(lambda: load_task(path)))
    assert "refused" in outcomes


def test_damaged_workspaces(tmp_path):
    text = (RELEASED / "sandbox-1.lpgr").read_text()
    outcomes = set()
    for seed in range(ROUNDS):
        (tmp_path / "w.lpgr").write_text(mutated(text, random.Random(seed)), "utf-8")
        outcomes.add(
            outcome(lambda: restored(workspace.load(tmp_path / "w.lpgr").settings, tmp_path))
        )
    assert outcomes == {"read", "refused"}
