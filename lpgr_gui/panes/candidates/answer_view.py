"""The answer: its goal, how sure it is, its reason, and the three figures that always show."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.rich import SYMBOL_TIPS, literal, symbols, typeset
from lpgr_gui.look.theme import Themes, faded, goal_colour
from lpgr_gui.look.widgets import named
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.percepts import short_words
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.verdict import Rule
from solver_core.reports.headline import Headline, detour
from solver_core.reports.wording import amount, count, letter

_SMALLEST = 14
_TITLE_PIXELS = range(21, _SMALLEST - 1, -1)
_MOST_DROPS = 6


class Standing(NamedTuple):
    """How sure the answer is, as a word, and what that word means."""

    word: str = ""
    meaning: str = ""
    is_proved: bool = False


OUT_OF_DATE = Standing("out of date", "This answers the task as it was before the last change.")


def standing(answer: Answer) -> Standing:
    found, result = answer.verdict, answer.result
    if result.pending or (result.selected and not result.visible):
        return Standing()
    if found.rule is Rule.SCORE:
        title = METHODS[answer.settings.method].title
        return Standing(f"by {title}", f"{title} scores the goals, and proves nothing.")
    if found.rule is Rule.LIKELIEST:
        meaning = f"It is the likeliest goal of a {answer.settings.agent} agent. That isn't proved."
        return Standing("likeliest", meaning)
    if found.proved:
        return Standing(
            "✓ best fit, proved", "Search has proved which goals fit the observations best.", True
        )
    if answer.searching:
        return Standing("proving…", "This is the LP's estimate, which search is now checking.")
    if answer.open_goals:
        left = count(len(answer.open_goals), "goal")
        return Standing("not proved", f"Search ran out of time with {left} still open.")
    return Standing("LP estimate", "The linear program's bounds give this answer. It isn't proved.")


class _Line(QWidget):
    """It takes any width, and its height grows with the `scale` that it is painted at."""

    def __init__(self, themes: Themes, height: int) -> None:
        super().__init__()
        self.scale = 1.0
        self._themes = themes
        self._height = height
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(200, round(self._height * self.scale))


class Title(_Line):
    """The goal's letter and label, and its standing. A long label shrinks, and then wraps."""

    def __init__(self, themes: Themes) -> None:
        super().__init__(themes, 33)
        self.text = ""
        self.standing = Standing()
        self._headline = Headline("", "")
        self._mark: int | None = None

    def show_headline(self, headline: Headline, mark: int | None, standing: Standing) -> None:
        if (headline, mark, standing) != (self._headline, self._mark, self.standing):
            self._headline, self._mark, self.standing = headline, mark, standing
            self.text = str(headline)
            spoken = f"{self.text}. {standing.word}"
            named(self, spoken, literal(f"{self.text}\n{standing.meaning}".strip())).update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, headline = self._themes.current, self._headline
        area = QRectF(0, 0, self.width() / self.scale, self.height() / self.scale)
        with draw.smooth_painter(self, self.scale) as painter:
            if word := self.standing.word:
                width = draw.text_width(word, 12, True) + 16
                pill = QRectF(area.right() - width - 1, area.center().y() - 10, width, 21)
                colour = theme.good if self.standing.is_proved else theme.muted
                draw.box(painter, pill, faded(colour, 0.13), radius=10.5)
                draw.label(painter, pill, word, colour, 12, bold=True)
                area.setRight(pill.left() - 8)
            if self._mark is not None:
                tag = letter(self._mark)
                width = max(24, draw.text_width(tag, 15, True) + 8)
                centre = QPointF(area.left() + width / 2, area.center().y())
                draw.badge(painter, centre, tag, goal_colour(self._mark), 15)
                area.setLeft(width + 7)
            others = f"  or {count(headline.others, 'other')}" * bool(headline.others)
            room = area.width() - draw.text_width(others, 13)
            fitting = (p for p in _TITLE_PIXELS if draw.text_width(headline.title, p, True) <= room)
            ink = theme.muted if self.standing is OUT_OF_DATE else theme.ink
            title = QRectF(area.left(), area.top(), room, area.height())
            if pixels := next(fitting, None):
                title.setWidth(draw.text_width(headline.title, pixels, True))
                draw.label(painter, title, headline.title, ink, pixels, draw.LEFT, bold=True)
            else:
                _paint_two_lines(painter, title, headline.title, ink)
            rest = area.adjusted(title.width(), 2, 2, 0)
            draw.label(painter, rest, others, theme.muted, 13, draw.LEFT)


def _paint_two_lines(painter: QPainter, area: QRectF, text: str, ink: str) -> None:
    """The second line is cut if it must be."""
    ends = (i for i, character in enumerate(text[:200]) if character == " ")
    fitting = (i for i in ends if draw.text_width(text[:i], _SMALLEST, True) <= area.width())
    lines = (text[:end], text[end + 1 :]) if (end := max(fitting, default=0)) else (text,)
    for number, line in enumerate(lines):
        height = area.height() / len(lines)
        box = QRectF(area.left(), area.top() + number * height, area.width(), height)
        draw.label(painter, box, line, ink, _SMALLEST, draw.LEFT, bold=True)


class KeyFigure(NamedTuple):
    """`value` is ours, with the paper's symbols. `words` may hold the user's actions."""

    value: str
    words: str
    is_alarming: bool = False


class Figures(_Line):
    """δ_min, μ and the dropped observations, each with its meaning in plain words."""

    def __init__(self, themes: Themes) -> None:
        super().__init__(themes, 38)
        self.figures: list[KeyFigure] = []

    @property
    def text(self) -> str:
        return ". ".join(f"{figure.value}: {figure.words}" for figure in self.figures)

    def show_answer(self, answer: Answer | None) -> None:
        if (figures := _figures(answer) if answer else []) != self.figures:
            self.figures = figures
            drops = literal(figures[-1].words) if figures else ""
            named(self, self.text, f"<qt>{symbols(SYMBOL_TIPS['μ'])}</qt><br>{drops}").update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, left, whole = self._themes.current, 0.0, self.width() / self.scale
        with draw.smooth_painter(self, self.scale) as painter:
            for figure in self.figures:
                width = max(96, draw.text_width(figure.words, 11) + 16)
                area = QRectF(left, 0, whole - left if figure is self.figures[-1] else width, 38)
                colour = theme.alarm if figure.is_alarming else theme.ink
                fill = faded(colour, 0.1) if figure.is_alarming else theme.window
                draw.box(painter, area, fill, radius=6)
                painter.setFont(font := draw.font(13, True))
                painter.setPen(colour)
                top = 11 - QFontMetrics(font).height() / 2
                painter.drawStaticText(
                    QPointF(left + 8, top), typeset(figure.value, font.toString())
                )
                words = QRectF(left + 8, 21, area.width() - 12, 15)
                ink = colour if figure.is_alarming else theme.muted
                draw.label(painter, words, figure.words, ink, 11, Qt.AlignmentFlag.AlignLeft)
                left = area.right() + 5


def _figures(answer: Answer) -> list[KeyFigure]:
    result = answer.result
    if result.pending:
        return [
            KeyFigure("δ_min …", "least detour"),
            KeyFigure("μ …", "share unseen"),
            KeyFigure("…", ""),
        ]
    best = detour(result.goals[answer.leader], answer.verdict).cost
    if result.course:  # The likeliest goal need not have the least detour.
        best = result.delta_min
    by_lp = f" (LP: {amount(result.delta_min)})" * (best != result.delta_min)
    unseen = f"plan ≈{result.mu - 1:.0%} inferred" if result.least_delta else "no plan fits"
    _, dropped = answer.sightings(answer.leader)
    seen, partly = len(result.visible), any(d.share < 1 for d in result.goals[answer.leader].drops)
    if len(dropped) == 1:
        which = f"#{dropped[0].number} {short_words(dropped[0].percept)}"
    elif dropped:
        numbers = ", ".join(f"#{sighting.number}" for sighting in dropped[:_MOST_DROPS])
        which = f"{numbers}{', …' * bool(dropped[_MOST_DROPS:])}"
    else:
        which = "all are kept" if seen else "nothing to drop"
    of_all = f" of {seen}" * (seen < 1000)  # More digits don't fit.
    return [
        KeyFigure(f"δ_min {amount(best)}", f"least detour{by_lp}"),
        KeyFigure(f"μ {result.mu:.2f}", unseen),
        KeyFigure(f"{len(dropped):,}{of_all} {'partly ' * partly}dropped", which, bool(dropped)),
    ]
