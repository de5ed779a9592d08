"""The solver process: one job at a time, and the newest request wins."""

import contextlib
import queue
import threading
from collections.abc import Iterator

import psutil

from solver_core.authoring.acting import walk
from solver_core.authoring.simulating import simulate
from solver_core.authoring.suggesting import suggest_rivals
from solver_core.pddl.child import warm_up
from solver_core.planning.gaps import Gap
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.lp.explain import explain, program_text
from solver_core.search.planner import find_plans
from solver_core.support import logs
from solver_core.support.cancel import Cancel, Cancelled
from solver_core.support.connection import Connection
from solver_core.support.endings import unless_ending
from solver_core.support.errors import InputError
from solver_core.worker import messages
from solver_core.worker.messages import Failure, Job, Reply, Request
from solver_core.worlds.world import describe, outline

_Inbox = queue.SimpleQueue[tuple[Request, Cancel] | None]


def _serve(connection: Connection, niceness: int) -> None:
    with unless_ending():
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", niceness))
    warm_up()
    inbox: _Inbox = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(connection, inbox), daemon=True).start()
    engine = Engine(lenient=True)
    while item := inbox.get():
        request, cancel = item
        if request.job and not cancel.requested:
            with contextlib.suppress(Cancelled):
                for value in _values(engine, request.job, cancel):
                    connection.send(Reply(request.number, value))
                connection.send(Reply(request.number, None))


def serve_politely(connection: Connection) -> None:
    """Yield the processor to the window, which would stall while CBC fills every core."""
    _serve(connection, niceness=10)


def serve_in_background(connection: Connection) -> None:
    """Yield the processor to the other solver process too."""
    _serve(connection, niceness=19)


def _listen(connection: Connection, inbox: _Inbox) -> None:
    cancel = Cancel()
    try:
        while request := connection.recv():
            cancel.request()
            cancel = Cancel()
            inbox.put((request, cancel))
    finally:
        cancel.request()
        inbox.put(None)


def _values(engine: Engine, job: Job, cancel: Cancel) -> Iterator[object]:
    try:
        yield from _work(engine, job, cancel)
    except Cancelled:
        raise
    except Gap as gap:
        yield messages.Incomplete(str(gap), position=gap.position, needs=gap.needs)
    except Exception as error:
        place = (error.file, error.line) if isinstance(error, InputError) else ()
        yield Failure(logs.message_for(error), *place)


def _work(engine: Engine, job: Job, cancel: Cancel) -> Iterator[object]:
    context, goals = engine.context(job.task, cancel), job.task.goals
    match job:
        case messages.Describe():
            yield outline(context.problem, goals)
        case messages.LayOut():
            yield describe(context.problem, goals)
        case messages.Solve():
            yield from engine.answers(job.task, job.question, cancel, job.quick)
        case messages.Explain():
            yield explain(context, goals, job.question, job.goal, cancel)
        case messages.WriteProgram():
            yield program_text(context, goals, job.question, job.goal, cancel)
        case messages.FindPlan():
            goal = () if job.goal is None else context.facts(goals)[job.goal]
            yield from find_plans(
                context.problem, goal, job.percepts, job.seconds, cancel, job.complete
            )
        case messages.Act():
            yield walk(context.problem, job.steps)
        case messages.Simulate():
            asked = context.facts(goals), job.goal, job.agent
            yield simulate(context.problem, *asked, job.seed, job.seconds, cancel, job.observe)
        case messages.SuggestRivals():
            yield suggest_rivals(context, goals, job.goal, job.count, job.seconds, cancel)
