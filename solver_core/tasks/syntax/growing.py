"""A trace that is still being written."""

import re
from dataclasses import replace

from solver_core.support.errors import InputError
from solver_core.tasks.model import Task, TextFile
from solver_core.tasks.syntax.text import decode
from solver_core.tasks.syntax.traces import read_trace

_LAST_UTF8_LETTER = re.compile(rb"[\xc0-\xff][\x80-\xbf]*\Z")


def finished_part(data: bytes, name: str) -> TextFile:
    """The text of a growing file, less a last line that may be half written.

    A line is finished by its line end, or by the bracket that closes its action. Without either,
    `move a b` could still become `move a b2`.
    """
    if b"\0" in data[:8]:
        data = data[: len(data) // 2 * 2]  # UTF-16 may end in half a letter.
    else:
        data = data[:-4] + _LAST_UTF8_LETTER.sub(b"", data[-4:])
    text = decode(data, name).text
    whole, end, last = text.rpartition("\n")
    is_closed = last.rstrip().endswith(")") and last.count("(") == last.count(")")
    return TextFile(name, text if is_closed else whole + end)


def with_trace(task: Task, file: TextFile) -> Task:
    observations, notes = read_trace(file, task.domain)
    return replace(
        task, observations=observations, observations_file=file.name, notes=(*task.notes, *notes)
    )


class GrowingTrace:
    """Reads each version of a trace whole, since a header or a log decides what a line means."""

    def __init__(self, task: Task) -> None:
        """The `task` has no observations of its own."""
        self._task = task
        self._unreadable: dict[tuple[int, str], InputError] = {}

    def read(self, file: TextFile) -> tuple[Task, list[InputError]]:
        """The task with this trace, and the faults of the lines that had to be left out.

        Raises `InputError` for a fault that leaving out a line doesn't mend.
        """
        lines = file.text.split("\n")
        self._unreadable = {
            (number, text): fault
            for (number, text), fault in self._unreadable.items()
            if lines[number - 1 : number] == [text]
        }
        for number, _ in self._unreadable:
            lines[number - 1] = ""
        while True:
            try:
                task = with_trace(self._task, TextFile(file.name, "\n".join(lines)))
            except InputError as fault:
                if not fault.line or not "".join(lines[fault.line - 1 : fault.line]):
                    raise
                self._unreadable[fault.line, lines[fault.line - 1]] = fault
                lines[fault.line - 1] = ""
            else:
                return task, list(self._unreadable.values())
