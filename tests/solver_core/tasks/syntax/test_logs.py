"""Logs as robots, games and scripts write them."""

import json
import random

import pytest

from solver_core import InputError
from solver_core.tasks.model import Task, TextFile
from solver_core.tasks.syntax.growing import finished_part, whole_text, with_readable_lines
from solver_core.tasks.syntax.traces import with_trace

DOMAIN = """(define (domain d) (:constants home - cell)
 (:action move :parameters (?from ?to - cell)) (:action pick-up :parameters (?x - box ?state))
 (:action give :parameters (?x ?y)) (:action run :parameters (?x)) (:action wait))"""
PROBLEM = "(define (problem p) (:objects a b c d a_1 - cell x x_y y_z z - (either box ball)))"
TASK = Task("t", TextFile("domain", DOMAIN), TextFile("problem", PROBLEM), (), ())
STEPS = ["(move a b)", "(move b c)"]


def read(text, episode=""):
    task = with_trace(TASK, TextFile("log", text), episode)
    return list(map(str, task.observations)), " ".join(task.trace_notes)


def lines(*values):
    return "".join(json.dumps(value) + "\n" for value in values)


def ros_action(number, origin, target, indent=""):
    text = (
        f'action_id: {number}\nname: "move"\nparameters: \n'
        f'  - \n    key: "to"\n    value: "{target}"\n'
        f'  - \n    key: "from"\n    value: "{origin}"\n'
        f"duration: 5.0\ndispatch_time: {number * 5}.0\n"
    )
    return "".join(indent + line for line in text.splitlines(keepends=True))


@pytest.mark.parametrize(
    "text",
    [
        "move(a:cell,b:cell)\nmove(b: cell, c : cell)",
        "(move a - cell b - cell)\n(move b:cell c:cell)",
        "move(to=b, from=a)\nmove(from:b, to:c)",
        "MOVE_A_B\nmove-b-c",
        "09:15,MOVE_A_B\n09:16,MOVE_B_C",
        "09:15 move a b\n[09:16:02.5] (move b c)",
        "2024-05-01T09:15:00Z move a b\n2024-05-01 09:16:00: move(b, c)",
        "(move a b) [0, 5]\n(move b c) [5.001, 5]",
        "plan: \n0:\t(move a b)\t[5]\n5.001:\t(move b c)\t[5]\n",
        'ROS2 Planning System console. Type "quit" to finish\n> set goal (and(at c))\n'
        "> get plan\nplan: \n0\t(move a b)\t5\n5.001\t(move b c)\t5\n> run\n",
        "[ctl-1] [INFO] [17.1] [ctl]: Ready (at last)\n"
        "[ctl-1] [INFO] [17.2] [ctl]: 0:\t(move a b)\t[5]\n"
        "[ctl-1] [INFO] [17.3] [ctl]: 5.001:\t(move b c)\t[5]\n[WARN] [18] [x]: battery low",
        "items:\n- time: 0.0\n  action: (move a b)\n  duration: 5.0\n"
        "- time: 5.001\n  action: (move b c)\n  duration: 5.0\n---\n",
        'data: "0.000: (move a b)  [5.000]\\n5.001: (move b\\\n  \\ c)  [5.000]\\n"\n---\n',
        f"$ rostopic echo /complete_plan -n 1\nplan: \n  - \n{ros_action(0, 'a', 'b', '    ')}"
        f"  - \n{ros_action(1, 'b', 'c', '    ')}---\n",
        f"{ros_action(0, 'a', 'b')}---\n{ros_action(1, 'b', 'c')}---\n",
        "nodes: \n"
        + "".join(
            f"  - \n    node_type: {kind}\n    name: move_{kind}\n    action: \n"
            + ros_action(number, *cells, "      ")
            for number, cells in enumerate(["ab", "bc"])
            for kind in (0, 1)
        ),
        "Number of literals: 5\nb (2.000 | 0.000)b (1.000 | 5.000);;;; Solution Found\n; Cost: 9\n"
        "0.000: (move a b)  [5.000]\n5.001: (move b c)  [5.000]\n",
        "time,action,status\n1,move a b,ok\n2,move b c,ok",
        "episode,action\n7,move a b\n7,move b c",
        "time,action\n23:59,move a b\n00:01,move b c",
        "time,action\n11:50 AM,move a b\n1:05 PM,move b c",
        "time,action\n9,move a b\n10,move b c",
        "date,action\n02/01/2024,move a b\n01/02/2024,move b c",
        "time,action\n2024-05-01T10:00+02:00,move a b\n2024-05-01T09:00Z,move b c",
        "action,planning_time,error\nmove a b,5,0.02\nmove b c,5,0.01",
        json.dumps({"observations": [[0.5, 1], [0.7, 2]], "actions": STEPS}),
        json.dumps({"plan": [[STEPS[0]], [STEPS[1]]]}),
        lines(*({"action": step, "plan": STEPS[::-1]} for step in STEPS)),
        lines(["move", "a", "b"], ["move", "b", "c"]),
    ],
)
def test_two_steps_and_nothing_to_remark(text):
    assert read(text) == (STEPS, "")


@pytest.mark.parametrize(
    "text",
    [
        "time,action\n09:16,move b c\n09:15,move a b",
        "Start time (s);Action\n10,5;move b c\n9,5;move a b",
        "date,time,action\n2024-05-02,08:00,move b c\n2024-05-01,09:00,move a b",
        "timestamp,action\n13/01/2024 08:00,move b c\n12/01/2024 09:00,move a b",
        'when,action\n"Feb 1, 2024 8:00",move b c\n"Jan 31, 2024 9:00",move a b',
        "id,action\n8,move b c\n7,move a b",
        "step,action\n2,move b c\n1,move a b",
        "time,step,action\n09:15,2,move b c\n09:15,1,move a b",
        "09:16\tmove b c\n09:15\tmove a b",
        "5.001: (move b c) [5]\n0.000: (move a b) [5]",
        "(move b c) [5.001, 5]\n(move a b) [0, 5]",
        lines({"t": 1.7e9 + 1, "action": STEPS[1]}, {"t": 1.7e9, "action": STEPS[0]}),
        lines(
            *(
                {"header": {"stamp": {"secs": 5, "nsecs": n}}, "action": a}
                for n, a in ((100, STEPS[1]), (99, STEPS[0]))
            )
        ),
    ],
)
def test_falling_times_are_read_in_time_order(text):
    steps, note = read(text)
    assert steps == STEPS and "time order" in note


def test_a_log_with_the_newest_first_is_reversed_where_times_tie_too():
    text = "time,action\n00:01,move c d\n23:59,move b c\n23:59,move a b\n23:58,wait"
    assert read(text)[0] == ["(wait)", *STEPS, "(move c d)"]


def test_times_that_cant_be_read_are_told_of():
    assert "can't be read" in read("time,action\nnoon,move a b\ndusk,move b c")[1]
    dates = ("01/02/2024", "03/01/2024", "02/01/2024", "01/03/2024")
    assert "can't be read" in read("date,action\n" + "".join(f"{d},wait\n" for d in dates))[1]


@pytest.mark.parametrize(
    "text",
    [
        "action,status\nmove a b,started\nmove a b,done\nmove b c,started\nmove b c,done",
        "action,status\nmove a b,ok\nmove b d,FAILED\nmove b c,ok",
        "action,result\nmove a b,failed: timeout (3 s)\nmove a b,success\nmove b c,success",
        "action,state\nmove a b,EXECUTING\nmove b c,EXECUTING\nmove a b,EXECUTING\n"
        "move b c,SUCCEEDED\nmove a b,SUCCEEDED\nmove c d,NOT_EXECUTED",
        "action,status\nmove b c,queued\nmove a b,queued\nmove a b,sent\nmove b c,sent",
        "id,action,status\n0,move a b,action dispatched\n0,,action enabled\n0,,action achieved\n"
        "1,move b d,action dispatched\n1,,action failed\n0,move b c,action dispatched",
        "id,action,status\n4,move a b,achieved\n4,move a b,achieved\n5,move b c,achieved",
        "action,result\nmove a b,no error\nwait,error 5\nmove b c,without errors",
        "type,action\nplanned,wait\nobserved,move a b\nobserved,move b c",
        "action,success\nmove a b,1\nmove b d,0\nmove b c,TRUE",
        "action,error\nmove a b,\nmove b d,path blocked\nmove b c,none",
        "action,observed\nmove a b,yes\nwait,no\nmove b c,yes",
        "1.0;move a b;begin\n2.0;move a b;end\n3.0;move b d;aborted\n4.0;move b c;end",
        "time,action,status\n4,move b c,done\n3,move b c,start\n2,move a b,done\n1,move a b,start",
        "step,action,event\n0,move a b,start\n1,move b c,start\n0,move a b,end\n1,move b c,end",
        lines(
            {"id": 1, "action": "move", "args": ["a", "b"], "status": "dispatched"},
            {"id": 1, "status": "achieved"},
            {"id": 2, "action": "wait", "status": "preempted"},
            {"id": 3, "action": STEPS[1], "status": "achieved"},
        ),
        lines(*({"action": a, "ok": a != "wait"} for a in (STEPS[0], "wait", STEPS[1]))),
    ],
)
def test_a_step_counts_once_and_a_failed_one_not_at_all(text):
    steps, note = read(text)
    assert steps == STEPS and "status" in note


@pytest.mark.parametrize("statuses", [["done"], ["dispatched"], ["start", "running", "end"]])
def test_an_action_that_is_taken_again_counts_again(statuses):
    walk = ["(move a b)", "(move b a)", "(move a b)", "(wait)", "(wait)"]
    rows = "".join(f"{action},{status}\n" for action in walk for status in statuses)
    assert read(f"action,status\n{rows}")[0] == walk


def test_what_is_not_understood_is_told_of():
    assert "'3' is not known" in read("action,status\nmove a b,3")[1]
    assert "'robot'" in read("robot,action\nr1,move a b\nr2,move b c")[1]


def test_a_parameter_is_never_taken_for_a_status():
    assert read("action,x,state\npick-up,x,failed") == (["(pick-up x failed)"], "")


FIRST = ["(move a d)", "(wait)"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("run,action\nx,move a d\nx,wait\ny,move a b\ny,move b c", "x"),
        ("Episode ID,action\n1,move a d\n2,move a b\n1,wait\n2,move b c", "1"),
        ("trial,action\n1,move a d\n,wait\n2,move a b\n,move b c", "1"),
        ("run,episode,action\n1,1,move a d\n1,1,wait\n2,1,move a b\n2,1,move b c", "1"),
        ("ep,time,action\n2,14,move b c\n2,13,move a b\n1,12,wait\n1,11,move a d", "1"),
        ("step,action\n0,move a d\n1,wait\n0,move a b\n1,move b c", "1"),
        ("t,action\n0.0,move a d\n0.5,wait\n0.0,move a b\n0.4,move b c", "1"),
        ("action,done\nmove a d,False\nwait,True\nmove a b,False\nmove b c,True", "1"),
        ("1,0,move a d\n1,1,wait\n2,0,move a b\n2,1,move b c", "1"),
        ("0: (move a d)\n1: (wait)\n0: (move a b)\n1: (move b c)", "1"),
        ("# Episode 4\n(move a d)\n(wait)\n=== episode 5 ===\n(move a b)\n(move b c)", "4"),
        ("Run 1:\n1: move a d\n2: wait\n\nRun 2:\n1: move a b\n2: move b c", "1"),
        (
            lines(*({"episode": e, "action": a} for e, s in enumerate([FIRST, STEPS]) for a in s)),
            "0",
        ),
        (lines({"episode": "x"}, *FIRST, {"episode": "y"}, *STEPS), "x"),
        (lines({"id": "x", "steps": FIRST}, {"id": "y", "steps": STEPS}), "x"),
        (lines(FIRST, STEPS), "1"),
        (json.dumps([FIRST, STEPS]), "1"),
        (json.dumps({"episodes": {"x": FIRST, "y": STEPS}}), "x"),
        (json.dumps({"x": {"actions": FIRST}, "y": {"actions": STEPS}}), "x"),
    ],
)
def test_episodes_are_not_joined(text, name):
    steps, note = read(text)
    assert steps == STEPS and "2 episodes" in note
    assert read(text, name)[0] == FIRST
    with pytest.raises(InputError, match=f"no episode 'z'. The trace names '{name}'"):
        read(text, "z")


def test_one_agent_after_another_is_one_episode():
    text = "robot,step,action\nr1,0,move a b\nr1,2,wait\nr2,0,move b c"
    assert read(text)[0] == [*STEPS, "(wait)"]


def test_an_action_is_no_title():
    assert read("run a_1\n(run a_1) ; run 2") == (["(run a_1)"] * 2, "")


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"plan": [*STEPS, "(wait)"], "observations": STEPS}),
        json.dumps({"seen": {"trace": STEPS}, "result": {"plan": ["(wait)"]}}),
        lines({"plan": ["(wait)"]}, *({"action": step} for step in STEPS)),
        "planned action,action,observed action\nwait,wait,move a b\nwait,run a,move b c",
    ],
)
def test_observations_win_over_the_plan(text):
    steps, note = read(text)
    assert steps == STEPS and note


def test_no_observations_beside_a_plan_are_none():
    assert read(json.dumps({"plan": STEPS, "observations": []}))[0] == []


@pytest.mark.parametrize(
    ("arguments", "action", "note"),
    [
        ({"y": "z", "x": "x"}, "(give x z)", ""),
        ({"whom": "z", "x": "x"}, "(give x z)", "order 'x', 'whom'"),
        ({"q": "z", "p": "x"}, "(give z x)", "order 'q', 'p'"),
        ({"end": "z", "start": "x"}, "(give x z)", "order 'start', 'end'"),
        ({"y": "z", "x": "x", "speed": 2}, "(give x z)", "'speed' are no parameters"),
    ],
)
def test_keys_that_are_no_parameters_get_a_note(arguments, action, note):
    steps, notes = read(json.dumps([{"action": "give", "args": arguments}]))
    assert steps == [action] and note in notes and bool(note) == bool(notes)


def test_a_joined_name_is_split_only_where_it_is_unambiguous():
    assert read("MOVE_A_1_HOME\nPICK_UP_X_Z\nmove_a")[0] == [
        *("(move a_1 home)", "(pick-up x z)", "(move_a)")
    ]
    with pytest.raises(InputError, match=r"line 2: .* \(give x y_z\) or \(give x_y z\)"):
        read("wait\nGIVE_X_Y_Z")


WALK = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]
FORMATS = {
    "pddl": ("", "(move {0} {1})"),
    "words": ("", "move {0} {1}"),
    "numbered": ("", "{2}.000: (move {0} {1}) [1.000]"),
    "csv": ("time,action\n", '"{2}","move {0} {1}"'),
    "csv with arguments": ("action;from;to;status\n", "move;{0};{1};ok"),
    "headless csv": ("", "09:1{2},move {0} {1}"),
    "json lines": ("", '{{"action": "move", "args": ["{0}", "{1}"], "time": {2}}}'),
    "json lists": ("", '["move", "{0}", "{1}"]'),
    "open json list": ("[\n", '  {{"action": "move", "args": ["{0}", "{1}"]}},'),
    "open json field": ('{"steps": [\n', '  "(move {0} {1})",'),
}
STRAYS = [
    b'{"event": "heartbeat"}',
    b'{"action": "mo',
    b'"',
    b"(",
    b"[",
    b"\0\xff",
    b"action",
    b"42",
]


@pytest.mark.parametrize("form", FORMATS)
def test_a_bad_line_of_a_growing_trace_costs_only_itself(form):
    header, template = FORMATS[form]
    rows = [template.format(*pair, n).encode() for n, pair in enumerate(WALK, 2)]
    cuts = [rows[0][:end] for end in range(1, len(rows[0]) - 4)]
    for stray in (*STRAYS, *cuts):
        for at in range(len(rows) + 1):
            data = header.encode() + b"".join(r + b"\n" for r in (*rows[:at], stray, *rows[at:]))
            task, faults = with_readable_lines(TASK, finished_part(data, "log"))
            line = header.count("\n") + at + 1
            steps = [o.action.args for o in task.observations if o.line != line]
            assert steps == WALK, data
            assert {fault.line for fault in faults} <= {line}, data


def test_a_message_from_ros_waits_for_its_end():
    text = f"{ros_action(0, 'a', 'b')}---\n{ros_action(1, 'b', 'c')}---\n"
    for end in range(len("action_id: 0\n"), len(text)):
        task, faults = with_readable_lines(TASK, finished_part(text[:end].encode(), "log"))
        assert (list(map(str, task.observations)), faults) == (
            STEPS[: text[:end].count("---\n")],
            (),
        )


def test_a_whole_file_is_refused_at_its_bad_line():
    good = lines({"action": STEPS[0]})
    for bad in ('{"action": "move", "args": [', '{"event": "heartbeat"}', '{"action": 5.5}'):
        with pytest.raises(InputError, match="line 2: "):
            read(f"{good}{bad}\n{good}")


def test_rows_with_no_action_are_refused_in_any_episode():
    with pytest.raises(InputError, match="line 2: this row has nothing under 'action'"):
        read("episode,action,status\n1,,done\n")


def test_no_mangled_log_crashes_the_reader():
    generator = random.Random(0)
    samples = [
        f"{ros_action(0, 'a', 'b')}---\n",
        "ep,time,id,action,status\n1,09:15,0,move a b,sent\n1,09:14,0,,failed\n"
        "2,1/2/24,1,wait,ok\n",
        json.dumps(
            {"episodes": [{"id": 1, "steps": [{"name": "move", "args": {"to": "a"}}]}]}, indent=1
        ),
        lines({"t": 1, "action": "MOVE_A_B", "header": {"stamp": {"sec": 1, "nanosec": 2}}}, ["a"]),
        "# run 1\n0.0: (move a b) [1]\n[09:15] move(to=a, from=b)\n",
    ]
    for _ in range(1_000):
        data = bytearray(generator.choice(samples).encode())
        for _ in range(generator.randint(1, 4)):
            at = generator.randrange(len(data))
            data[at : at + generator.randint(0, 4)] = generator.choice(
                [b"", b"\n", b"[]", b"{}", b'"', b",", b"null", b":", b"- ", b"9" * 400, b"\xff"]
            )
        task, faults = with_readable_lines(TASK, whole_text(bytes(data), "log"))
        assert all(
            1 <= each.line <= data.count(b"\n") + 1 for each in (*task.observations, *faults)
        )
