"""What release 074e1b2 documents. A later release may add to each list here, and take from none."""

import csv
import dataclasses
import inspect
import json

import pytest

import solver_core
from solver_core.cli import main
from tests.data import PLAIN

FUNCTIONS = {
    "load_task": "task",
    "load_files": "domain problem goals observations",
    "task_from_problem": "problem goals observations",
    "example_names": "",
    "recognize": "task settings",
}
POSITIONAL_FIELDS = {
    "Drop": "position share certain",
    "ExactCosts": "lower upper observed_lower observed_upper proved",
    "GoalEstimate": "index atoms cost observed_cost drops exact score",
}
RECOGNITION = (
    "goals selected least_delta within_uncertainty delta_min mu visible budget impossible "
    "feasible_epsilon proved warnings"
)
DEFAULTS = {
    "method": "lp",
    "constraints": ("seq", "lmc", "obs-lmc", "order"),
    "epsilon": 0,
    "uncertainty": False,
    "integer": False,
    "solver": "cbc",
    "observability": 100,
    "seed": 0,
    "prefix": False,
    "skip_unknown": False,
    "time_limit": 5,
    "threshold": 0,
}
EXAMPLES = (
    "box-pushing keys-and-doors morning-routine noisy-sensor sparse-trace two-rooms word-towers"
)
METHOD_FLAGS = (
    "--method --constraints --paper --epsilon --uncertainty --integer --solver --observability "
    "--seed --prefix --skip-unknown --time-limit --threshold"
)
FLAGS = {
    "recognize": f"{METHOD_FLAGS} --domain --problem --goals --observations --json --csv",
    "benchmark": f"{METHOD_FLAGS} --table --every --jobs --timeout --references --csv --latex "
    "--jsonl --fresh --scheduler",
    "reference": "--out --time-limit --every --jobs",
    "generate": "--domain --problem --goals --out --name --seed --extra-goals --samples "
    "--time-limit --jobs",
    "examples": "",
    "gui": "--screenshot",
}
VARIANTS = (
    "lp,exact,rg,pom,pom-10,pom-30,paper,paper-mu,paper-eps,seq,lmc,pho,seq+lmc,lmc+pho,seq+pho"
)
KEYS = (
    "goals selected gamma_lp gamma_mu delta_min mu visible budget impossible feasible_epsilon "
    "proved warnings"
)
GOAL_KEYS = "index atoms h h_obs delta dropped drops"
OWN_KEYS = {
    "lp": "",
    "exact": "h_star_lower h_star_upper h_star_obs_lower h_star_obs_upper proved",
    "rg": "score",
    "pom": "score",
}
JOURNAL_KEYS = (
    "task method settings seconds agreement accuracy spread true_goal reference noise stamp version"
)
RANKING_COLUMNS = "index label goal h h_obs delta selected gamma_lp gamma_mu dropped"
SUMMARY_COLUMNS = (
    "set domain observability method tasks errors |Γ| |Ω| |Γ*| agreement accuracy spread seconds"
)


def header(path):
    return next(csv.reader(path.read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_functions_take_the_same_arguments(name):
    released = FUNCTIONS[name].split()
    parameters = list(inspect.signature(getattr(solver_core, name)).parameters.values())
    assert name in solver_core.__all__
    assert [p.name for p in parameters[: len(released)]] == released
    assert all(p.default is not p.empty for p in parameters[len(released) :])


@pytest.mark.parametrize("name", POSITIONAL_FIELDS)
def test_result_types_keep_their_fields_in_order(name):
    kind, released = getattr(solver_core, name), POSITIONAL_FIELDS[name].split()
    made = kind(*range(len(released)))
    assert [getattr(made, field) for field in released] == list(range(len(released)))
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(made, released[0], 1)


def test_tasks_settings_results_and_errors_keep_their_attributes():
    assert {name: getattr(solver_core.Settings(), name) for name in DEFAULTS} == DEFAULTS
    assert set(EXAMPLES.split()) <= set(solver_core.example_names())
    task = solver_core.load_task(PLAIN)
    assert isinstance(task, solver_core.Task)
    assert (task.name, str(task.goals[0]), str(task.observations[0])) == (
        ("plain", "(at c0)", "(move c3 c4)")
    )
    result = solver_core.recognize(task, solver_core.Settings(**DEFAULTS))
    assert isinstance(result, solver_core.Recognition)
    assert [name for name in RECOGNITION.split() if not hasattr(result, name)] == []
    assert (result.goals[0].delta, result.goals[0].dropped) == (4, ())
    error = solver_core.InputError("cause", "file", 3)
    assert (error.cause, error.file, error.line) == ("cause", "file", 3)
    assert isinstance(error, ValueError) and issubclass(solver_core.SolverError, RuntimeError)


@pytest.mark.parametrize("command", FLAGS)
def test_commands_keep_their_flags(command, capsys):
    with pytest.raises(SystemExit) as ended:
        main([command, "--help"])
    assert ended.value.code == 0
    assert set(FLAGS[command].split()) <= set(capsys.readouterr().out.split())


@pytest.mark.parametrize("method", OWN_KEYS)
def test_recognize_keeps_its_json_keys_and_csv_columns(method, tmp_path, capsys):
    path, own = tmp_path / "r.csv", OWN_KEYS[method].split()
    arguments = ["noisy-sensor", "--epsilon", "0.2", "--method", method, "--csv", str(path)]
    assert main(["recognize", *arguments, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert set(KEYS.split()) <= set(result)
    assert {*GOAL_KEYS.split(), *own} <= set(result["goals"][0])
    if method in ("lp", "exact"):
        assert {"position", "share", "certain"} <= set(result["goals"][0]["drops"][0])
    released = [*RANKING_COLUMNS.split(), *own, "delta_min", "mu", "budget", "task", *DEFAULTS]
    assert header(path)[: len(released)] == released


def test_benchmark_keeps_its_methods_journal_keys_and_csv_columns(tmp_path):
    journal, table = tmp_path / "r.jsonl", tmp_path / "t.csv"
    files = ["--jsonl", str(journal), "--csv", str(table)]
    assert main(["benchmark", str(PLAIN), "--method", VARIANTS, "--jobs", "1", *files]) == 0
    records = [json.loads(line) for line in journal.read_text().splitlines()]
    assert {record["method"] for record in records} == set(VARIANTS.split(","))
    assert all({*KEYS.split(), *JOURNAL_KEYS.split()} <= set(record) for record in records)
    assert all(set(DEFAULTS) <= set(record["settings"]) for record in records)
    released = SUMMARY_COLUMNS.split()
    assert header(table)[: len(released)] == released
    assert set(DEFAULTS) <= set(header(table))
