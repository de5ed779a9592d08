"""A plan as a list of steps, with the observed facts and the dropped observations between."""

import bisect
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.sightings import Mark, as_held, marks_of
from lpgr_gui.state.percepts import kind_of, short_words
from solver_core.tasks.groups import ungrouped
from solver_core.tasks.model import Atom, OneOf, Percept, Reading

ROW, LINE = 32, 19
_NUMBER = 27


class StepRow(NamedTuple):
    """A step has the `time` at which it ends. Any other row has that of the step before.

    `what` is the step's action, the facts that held, or a dropped observation. It was `seen_as`
    that, if an observation left it open. Repeats of a reading go on `until` a later observation.
    `earlier` is the last reading before this one.
    """

    time: int
    what: Percept
    observation: int | None
    dropped: bool = False
    seen_as: Percept | None = None
    until: int | None = None
    earlier: Percept | None = None

    @property
    def is_step(self) -> bool:
        return not self.dropped and isinstance(self.what, Atom)

    @property
    def words(self) -> str:
        return short_words(self.what, self.earlier)

    @property
    def told(self) -> str:
        """With how it was observed, where that differs."""
        return self.words + (f" (seen as {short_words(self.seen_as)})" if self.seen_as else "")

    @property
    def pieces(self) -> list[tuple[str, bool]]:
        """Its name and then the rest, each with whether the observation left it open."""
        words = self.words.split()
        split = 1 + (words[:1] == ["not"])
        name, rest = " ".join(words[:split]) or "nothing", " ".join(words[split:])
        what, seen = _lone_atom(self.what), self.seen_as and _lone_atom(self.seen_as)
        if what and seen:
            pairs = zip(seen.args, what.args, strict=True)
            return [
                (name, False),
                *((b, False) if a == b else (f"{a}={b}", True) for a, b in pairs),
            ]
        pieces = [
            (name, False),
            (rest, False),
            ("(one of)" * isinstance(self.seen_as, OneOf), True),
        ]
        return [piece for piece in pieces if piece[0]]

    def fate(self, frame: Frame) -> str:
        if self.observation is None:
            return "…" if frame.stale else frame.unobserved  # Which were seen may have changed.
        span = f"–{self.until}" if self.until else ""
        return f"{'dropped' if self.dropped else 'seen'} {self.observation}{span}"


def _lone_atom(percept: Percept) -> Atom | None:
    if isinstance(percept, Reading) and len(percept.literals) == 1:
        return percept.literals[0]
    return percept if isinstance(percept, Atom) else None


def _step_row(frame: Frame, step: int) -> StepRow:
    """The step is counted from 0."""
    assert frame.plan
    action, _, position = frame.plan.steps[step]
    if position is None or frame.stale:
        return StepRow(step + 1, action, None)
    number, percept = frame.kept[position]
    seen = ungrouped(percept)
    return StepRow(step + 1, action, number, False, None if seen == action else seen)


def _reading_rows(frame: Frame) -> list[StepRow]:
    readings = frame.plan.readings if frame.plan and not frame.stale else ()
    rows: list[StepRow] = []
    latest: tuple[int, int, Percept] | None = None
    for position, when in sorted(readings, key=lambda reading: reading[::-1]):
        number, percept = frame.kept[position]
        seen = ungrouped(percept)
        if latest == (number - 1, when, seen):
            rows[-1] = rows[-1]._replace(until=number)
        else:
            held = as_held(frame.world, seen, frame.states[when])
            seen_as = None if held == seen else seen
            rows.append(StepRow(when, held, number, False, seen_as, None, latest and latest[2]))
        latest = number, when, seen
    return rows


def rows_of(frame: Frame) -> list[StepRow]:
    return frame.derived("rows", lambda: _rows_of(frame))


def rows_at(frame: Frame, time: int) -> list[StepRow]:
    """The step that ends then, and what comes before the next."""
    rows = rows_of(frame)
    first, end = (bisect.bisect_left(rows, t, key=lambda row: row.time) for t in (time, time + 1))
    return rows[first:end]


def _rows_of(frame: Frame) -> list[StepRow]:
    if frame.plan is None:
        return []
    rows = [*(_step_row(frame, step) for step in range(frame.length)), *_reading_rows(frame)]
    made = sorted((row.observation, row.time) for row in rows if row.observation)
    for seen in () if frame.stale else frame.crossed:
        before = bisect.bisect(made, (seen.number, 0))
        time = made[before - 1][1] if before else 0
        rows.append(StepRow(time, ungrouped(seen.percept), seen.number, dropped=True))
    return sorted(rows, key=lambda row: (row.time, not row.is_step, row.observation or 0))


def sightings_shown(frame: Frame) -> tuple[Sequence[Mark], Sequence[Mark]]:
    """The kept and the dropped observations to mark in a scene."""
    kept, crossed = frame.derived("marks", lambda: _marks(frame))
    if not frame.still:
        return kept, crossed
    times = range(frame.latest.start + bool(frame.step), frame.step + 1)
    return [m for m in kept if m.time in times], [m for m in crossed if m.time in times]


def _marks(frame: Frame) -> tuple[list[Mark], list[Mark]]:
    """Until there is a plan for them, they are marked as they were observed."""
    if frame.plan is None or frame.stale:
        kept, crossed = (
            [mark for seen in own for mark in marks_of(frame, *seen, 0)]
            for own in (frame.kept, frame.crossed)
        )
        return kept, crossed
    kept, crossed, since = [], [], 0
    for row in rows_of(frame):
        if row.observation and row.dropped:
            crossed += marks_of(frame, row.observation, row.what, row.time, row.time)
        elif row.observation:
            for number in range(row.observation, (row.until or row.observation) + 1):
                kept += marks_of(frame, number, row.what, row.time, since)
            since = since if row.is_step else row.time
    return kept, crossed


def line_width(row: StepRow, frame: Frame) -> float:
    """The width at which a row fits on one line."""
    words = draw.text_width(" ".join(text for text, _ in row.pieces), 12, True)
    return _NUMBER + words + draw.text_width(row.fate(frame), 10, True) + 30


def paint_row(painter: QPainter, box: QRectF, row: StepRow, frame: Frame, current: bool) -> None:
    """In a box that is tall enough, the action's arguments get a line of their own."""
    theme, colour = frame.theme, frame.colour
    if current:
        draw.box(painter, box, theme.selection, radius=5)
        draw.box(painter, QRectF(box.left(), box.top() + 2, 3, box.height() - 4), theme.accent)
    (word, _), *pieces = row.pieces
    two_lines = box.height() >= ROW and bool(pieces)
    first = QRectF(box.left(), box.top() + 1, box.width(), 17) if two_lines else box
    number = QRectF(first.left(), first.top(), _NUMBER - 4, first.height())
    if row.dropped:
        draw.cross(painter, number.center() + QPointF(7, 0), 7, draw.pen(theme.alarm, 2))
    elif row.is_step:
        pixels = 11 if row.time < 1000 else 8
        draw.label(painter, number, str(row.time), theme.muted, pixels, draw.RIGHT)
    else:
        draw.label(painter, number, kind_of(row.what).sign, theme.good, 12, draw.RIGHT)
    fate = row.fate(frame)
    width = draw.text_width(fate, 10, True) + 6
    mark = QRectF(first.right() - width - 4, first.top(), width, first.height())
    if row.observation:
        fill = theme.alarm if row.dropped else theme.ink if row.is_step else theme.good
        draw.badge(painter, mark.center(), fate, fill, 10)
    else:
        draw.label(painter, mark, fate, theme.muted, 10, draw.RIGHT)
    if not (row.observation or frame.stale):
        painter.setPen(draw.pen(colour, 2.4, dotted=True))
        y, end = mark.center().y() + 0.5, mark.right() - draw.text_width(fate, 10) - 3
        painter.drawLine(QLineF(end - 8, y, end, y))
    ink = theme.muted if row.dropped else theme.ink
    name = QRectF(first.left() + _NUMBER + 2, first.top(), 0, first.height())
    name.setRight(mark.left() - 4)
    draw.label(painter, name, word, ink, 12, draw.LEFT, bold=row.is_step)
    if two_lines:
        rest = QRectF(name.left(), first.bottom() - 2, box.right() - name.left() - 2, 15)
    else:
        rest = name.adjusted(draw.text_width(word, 12, row.is_step) + 4, 0, 0, 0)
    for text, was_open in pieces:
        if rest.width() > 12:
            draw.label(
                painter, rest, text, theme.accent if was_open else ink, 11, draw.LEFT, was_open
            )
        rest.setLeft(rest.left() + draw.text_width(text, 11, was_open) + 3)


def paint_list(painter: QPainter, area: QRectF, rows: Sequence[StepRow], frame: Frame) -> None:
    """As many rows as fit, around the current one."""
    roomy = len(rows) * ROW <= area.height()
    fits = all(line_width(row, frame) <= area.width() for row in rows)
    height = LINE + 2 if fits and not roomy else ROW
    room = max(1, int(area.height() // height))
    current = next((i for i, row in enumerate(rows) if row.time >= frame.step), 0)
    first = max(0, min(current - room // 2, len(rows) - room))
    for slot, row in enumerate(rows[first : first + room]):
        box = QRectF(area.left(), area.top() + slot * height, area.width(), height)
        paint_row(painter, box, row, frame, row.time == frame.step and row.is_step)
