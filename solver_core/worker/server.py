"""The solver process: one job at a time, and the newest request wins."""

import contextlib
import queue
import threading
from collections.abc import Iterator
from multiprocessing.connection import Connection

from solver_core import logs
from solver_core.cancel import Cancel, Cancelled
from solver_core.errors import InputError, SolverError
from solver_core.planning.planner import find_plans
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.explain import explain, program_text
from solver_core.worker import messages
from solver_core.worker.messages import Failure, Job, Reply, Request
from solver_core.worlds.world import describe

_Inbox = queue.SimpleQueue[tuple[Request, Cancel] | None]


def serve(connection: Connection) -> None:
    inbox: _Inbox = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(connection, inbox), daemon=True).start()
    engine = Engine()
    while item := inbox.get():
        request, cancel = item
        if request.job and not cancel.requested:
            with contextlib.suppress(Cancelled):
                for value, final in _outcomes(engine, request.job, cancel):
                    connection.send(Reply(request.number, value, final))


def _listen(connection: Connection, inbox: _Inbox) -> None:
    cancel = Cancel()
    try:
        with contextlib.suppress(EOFError, OSError):
            while request := connection.recv():
                cancel.request()
                cancel = Cancel()
                inbox.put((request, cancel))
    finally:
        cancel.request()
        inbox.put(None)


def _outcomes(engine: Engine, job: Job, cancel: Cancel) -> Iterator[tuple[object, bool]]:
    try:
        context = engine.context(job.task, cancel)
        goals = job.task.goals
        value: object = None
        match job:
            case messages.Describe():
                value = describe(context.problem, goals)
            case messages.Solve():
                for value in engine.answers(job.task, job.question, cancel, job.quick):
                    if job.question.settings.method == "exact":
                        yield value, False
            case messages.Explain():
                value = explain(context, goals, job.question, job.goal, cancel)
            case messages.WriteProgram():
                value = program_text(context, goals, job.question, job.goal, cancel)
            case messages.FindPlan():
                goal = context.facts(goals)[job.goal]
                for value in find_plans(context.sas, goal, job.actions, job.seconds, cancel):
                    yield value, False
    except Cancelled:
        raise
    except (InputError, SolverError) as error:
        value = Failure(str(error))
    except Exception as error:
        value = Failure(logs.unexpected(error))
    yield value, True
