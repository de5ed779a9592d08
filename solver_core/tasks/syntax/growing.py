"""A trace that is still being written."""

import re
from dataclasses import replace

from solver_core.support.errors import InputError
from solver_core.tasks.model import Episode, Task, TextFile
from solver_core.tasks.syntax.logs.documents import without_open_message
from solver_core.tasks.syntax.logs.signatures import Signatures
from solver_core.tasks.syntax.text import decode, decode_lines, marked_encoding
from solver_core.tasks.syntax.traces import read_episodes

_LAST_UTF8_LETTER = re.compile(rb"[\xc0-\xff][\x80-\xbf]*\Z")
_OPENING = {")": "(", "}": "{", "]": "["}


def whole_text(data: bytes, name: str) -> TextFile:
    """As `decode`, but that stray bytes spoil their own line alone."""
    is_wide = (marked_encoding(data) or "utf-8") != "utf-8"
    return decode(data, name) if is_wide else decode_lines(data, name)


def finished_part(data: bytes, name: str) -> TextFile:
    """The text of a growing file, less a last line that may be half written.

    A line is finished by its line end, or by the bracket that closes its action or its JSON.
    Without either, `move a b` could still become `move a b2`.
    """
    if (marked_encoding(data) or "utf-8") != "utf-8":
        data = data[: len(data) // 2 * 2]  # UTF-16 may end in half a letter.
    else:
        data = data[:-4] + _LAST_UTF8_LETTER.sub(b"", data[-4:])
    text = whole_text(data, name).text
    whole, end, last = text.rpartition("\n")
    closing = last.rstrip()[-1:]
    opening = _OPENING.get(closing) if closing == ")" or text.lstrip()[:1] in "{[" else None
    is_closed = opening and last.count(opening) <= last.count(closing)
    return TextFile(name, without_open_message(text if is_closed else whole + end))


def with_readable_lines(
    task: Task, file: TextFile, episode: str = "", growing: bool = True
) -> tuple[Task, tuple[InputError, ...]]:
    """The task with this trace, and the faults of the lines that had to be left out.

    The text is read whole each time, since a header or a later row may decide what a line means.
    An `episode` that hasn't begun has no observations.
    """
    found = read_episodes(file, Signatures(task.domain.text, task.problem.text), growing)
    named = (each for each in found if each.name == episode)
    chosen = next(named, Episode(episode, ())) if episode else found[-1]
    episodes = tuple(replace(each, faults=()) for each in found)
    task = replace(task, episodes=episodes, observations_file=file.name)
    return task.with_episode(replace(chosen, faults=())), chosen.faults
