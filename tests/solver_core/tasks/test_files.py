"""Files as people save them give the clean file's answer, or a message that names the cause."""

import bz2

import pytest

from solver_core import InputError, Settings, load_files, load_task, recognize
from solver_core.support import limits
from tests.data import NAMES, PLAIN, corridor, costs, pack, plain

CLEAN = ([3, 3, 1], [7, 3, 3])
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: f"; café … {text[0]}\n{text}".encode("cp1252"),
    "another code page": lambda text: f"; Цель и план\n{text}".encode("cp866"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: f"; first\n{text}".replace("\n", "\r").encode(),
    "upper case": lambda text: text.upper().encode(),
    "odd spaces": lambda text: text.replace(" ", "\u00a0\u200b\t").encode(),
    "comments": lambda text: text.replace("\n", " ; (a remark\n\n").encode(),
}


def answer(task):
    return costs(recognize(load_task(task), Settings(solver="highs")))


def refusal(task):
    with pytest.raises(InputError) as caught:
        answer(task)
    return str(caught.value)


@pytest.mark.parametrize("form", SAVED)
def test_any_encoding_line_end_case_or_spacing(tmp_path, form):
    files = {name.replace(".", "_"): SAVED[form](plain(name)) for name in NAMES}
    assert answer(corridor(tmp_path / "tâche à part", **files)) == CLEAN


def test_accented_names_match_across_encodings(tmp_path):
    files = {
        "template_pddl": plain("template.pddl").replace("c6", "café").encode("cp1252"),
        "hyps_dat": plain("hyps.dat").replace("c6", "CAFE\u0301").encode("utf-16"),
    }
    assert answer(corridor(tmp_path, **files)) == CLEAN


@pytest.mark.parametrize(
    "trace",
    [
        "move c3 c4\nmove c4 c5",
        "(move c3 c4) (move c4 c5)",
        "(move c3 c4); (move c4 c5)",
        "move c3 c4; move c4 c5",
        "move(c3,c4), move (c4, c5)",
        "1. move c3 c4\n2) move c4 c5",
        "1 move c3 c4\n2 move c4 c5",
        "move c3 c4 (1)\nmove c4 c5 (1)",
        "# seen by camera 2\n0: (move c3 c4) [1]\n1: (move c4 c5) [1] // last",
        "0.0003: (MOVE C3 C4) [D:1.00; C:0.10]\n1.0005: (MOVE C4 C5) [D:1.00; C:0.10]",
        "ff: parsing\nff: found legal plan as follows\n\n"
        "step    0: MOVE C3 C4\n        1: MOVE C4 C5\n\ntime spent: 0.0",
        "INFO Running\n[t=0.1s, 9 KB] Actual search time: 0s\n"
        "move c3 c4 (1)\nmove c4 c5 (1)\n[t=0.1s] Plan length: 2\nSolution found.",
        "SequentialPlan:\n    move(c3, c4)\n    move(c4, c5)",
        "Action\nmove c3 c4\nmove c4 c5",
        'Observations\n\nstep;"Action";note\n1;"move(c3, c4)";"two\nlines"\n;;\n2;(move c4 c5);',
        "sep=,\naction,time\nmove(c3, c4),9:15\nmove(c4, c5),9:16",
        "t\tOperator\targ1\targ2\n1\tmove\tc3\tc4\n2\tmove\tc4\tc5",
        "time,action,from,to\n1,move,c3,c4\n2,move,c4,c5",
        "Zeit;Aktion\n09:15;move c3 c4\n09:16;move c4 c5",
        "09:15,move c3 c4\n09:16,move c4 c5",
        "move,c3,c4\nmove,c4,c5",
    ],
)
def test_traces_as_planners_and_spreadsheets_write_them(tmp_path, trace):
    task = load_task(corridor(tmp_path, obs_dat=trace))
    assert [str(o) for o in task.observations] == ["(move c3 c4)", "(move c4 c5)"]


@pytest.mark.parametrize(
    "goal",
    [
        "(at c4) (not (at c0))",
        "(at c4),(not(at c0)),",
        "(at c4); (not (at c0))",
        "(and (at c4)\n     (not (at c0)))",
        "(:goal (AND (at c4) (and (not (at c0)))))",
        "at(c4) & !at(c0)",
        "at(c4) ∧ ¬at(c0)",
        "at c4 and not at c0",
        '"(at c4), (not (at c0))"',
        "1. (at c4), (not (at c0))",
        "{at(c4), not at(c0)}",
    ],
)
def test_goals_as_people_write_conjunctions(tmp_path, goal):
    (read,) = load_task(corridor(tmp_path, hyps_dat=goal)).goals
    assert str(read) == "(at c4), (not (at c0))"


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"hyps_dat": "(at c0)\n(or (at c1) (at ?c))"}, "hyps.dat, line 2: undefined variable"),
        ({"hyps_dat": "(at c0)\n(at c1\n(at c2)"}, "hyps.dat, line 2: a ')' is missing"),
        ({"hyps_dat": "; none"}, "there is no goal"),
        ({"hyps_dat": "(ta c0)"}, "unknown predicate 'ta'. Did you mean 'at'?"),
        ({"obs_dat": "\n(move c3)"}, "obs.dat, line 2: the action 'move' takes 2 arguments, not 1"),
        (
            {"obs_dat": "time,action\n1,move c3 c4\n2,"},
            "obs.dat, line 3: this row has nothing under 'action'",
        ),
        (
            {"obs_dat": 'action,note\nmove c3 c4,"open\nmove c4 c5,'},
            "obs.dat, line 2: the quotation mark",
        ),
        ({"obs_dat": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"}, "not a text file"),
        ({"domain_pddl": plain("template.pddl")}, "not a PDDL domain"),
    ],
)
def test_refusals_name_the_file_the_line_and_the_cause(tmp_path, files, words):
    assert words in refusal(corridor(tmp_path, **files))


@pytest.mark.parametrize("name", ["t.tar.bz2", "t.tar.gz", "t.zip"])
@pytest.mark.parametrize("top", ["", "./", "my task/", "../"])
def test_archives_are_read_in_memory_whatever_their_layout(tmp_path, name, top):
    members = {top + n: (PLAIN / n).read_bytes() for n in NAMES}
    members |= {f"{top}._domain.pddl": b"\0\5", f"__MACOSX/{top}domain.pddl": b"\0"}
    (tmp_path / "in").mkdir()
    assert answer(pack(tmp_path / "in" / name, members)) == CLEAN
    assert [path.name for path in tmp_path.rglob("*")] == ["in", name]


def test_damaged_and_crowded_archives_are_refused(tmp_path):
    members = {n: (PLAIN / n).read_bytes() for n in NAMES}
    whole = pack(tmp_path / "t.tar.bz2", members)
    whole.write_bytes(whole.read_bytes()[:-30])
    assert "not a readable" in refusal(whole)
    twice = {f"{top}/{name}": data for top in "ab" for name, data in members.items()}
    assert "holds 2 tasks" in refusal(pack(tmp_path / "two.zip", twice))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.dat: can't read the file"):
        load_files(*(PLAIN / name for name in NAMES[:3]), tmp_path / "gone.dat")


@pytest.mark.parametrize(
    "files",
    [
        {"obs_dat": lambda: " " * (limits.FILE_BYTES + 1)},
        {"obs_dat": lambda: "(move c3 c4)\n" * (limits.OBSERVATIONS + 1)},
        {"hyps_dat": lambda: "(at c0)\n" * (limits.GOALS + 1)},
        {"hyps_dat": lambda: "(not " * 5_000 + "(at c0)" + ")" * 5_000},
        {"domain_pddl": lambda: "(define " + "(and " * 100_000},
    ],
)
def test_each_limit_has_a_clear_refusal(tmp_path, files):
    assert "the limit of" in refusal(
        corridor(tmp_path, **{name: make() for name, make in files.items()})
    )


def test_an_archive_that_unpacks_too_large_is_refused(tmp_path):
    (tmp_path / "t.tar.bz2").write_bytes(bz2.compress(bytes(8 * limits.MEGABYTE)) * 1_000)
    assert "unpacks to more than the limit" in refusal(tmp_path / "t.tar.bz2")
    assert "more than the limit" in refusal(
        pack(tmp_path / "t.zip", {str(i): b"" for i in range(1_001)})
    )
