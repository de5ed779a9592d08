"""The sliders, and what they mean in counts."""

import functools

from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.rich import symbol_tip
from lpgr_gui.look.widgets import Caption, Slider, named, plain_label, row
from lpgr_gui.panes.trace.method_menu import MethodButton
from lpgr_gui.state.session import Session
from lpgr_gui.state.slider_positions import EPSILON_STEPS
from solver_core.recognizers.question import pose
from solver_core.tasks.files.workspace import MOST_INJECTED

_KEY_STEP = 5


class Controls(QWidget):
    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__()
        self._session = session
        self.epsilon = Slider(
            "Noise budget ε",
            EPSILON_STEPS - 1,
            lambda v: session.adjust(epsilon=v / EPSILON_STEPS),
            symbol_tip("ε"),
        )
        tip = "Hide part of the trace, to see how little is enough."
        self.observability = Slider(
            "Observability", 100, lambda v: session.adjust(observability=v), tip
        )
        tip = "Add random actions to the trace, as a faulty sensor would. Raise ε to catch them."
        self.noise = Slider("Inject noise", MOST_INJECTED, session.inject, tip)
        self.hiding = named(
            QComboBox(), "Which observations stay visible", "Which observations stay visible"
        )
        self.hiding.addItems(["random", "earliest"])
        self.hiding.activated.connect(lambda index: session.adjust(prefix=bool(index)))
        self.method = MethodButton(session)
        for name, text, key, slider, sign in (
            ("more-epsilon", "&Raise ε", "]", self.epsilon, 1),
            ("less-epsilon", "&Lower ε", "[", self.epsilon, -1),
            ("more-seen", "Show &more of the trace", "M", self.observability, 1),
            ("less-seen", "Show le&ss of the trace", "L", self.observability, -1),
        ):
            commands.add(name, text, functools.partial(_nudge, slider, sign), key)
        commands.add(
            "reshuffle",
            "Res&huffle what is hidden, and the noise",
            self._reshuffle,
            "R",
            symbol="shuffle",
        )
        self.captions = [Caption() for _ in range(3)]
        grid = QGridLayout(self)
        grid.setHorizontalSpacing(22)
        grid.setVerticalSpacing(0)
        grid.setContentsMargins(0, 0, 0, 0)
        extras: tuple[list[QWidget], ...] = ([], [self.hiding, commands.button("reshuffle")], [])
        for index, slider in enumerate((self.epsilon, self.observability, self.noise)):
            title, caption = plain_label(slider.accessibleName(), bold=True), self.captions[index]
            title.setToolTip(slider.toolTip())
            grid.addLayout(row(title, caption, grow=caption), 0, index)
            grid.addLayout(row(slider, *extras[index], grow=slider), 1, index)
            grid.setColumnStretch(index, 1)
        grid.addWidget(self.method, 0, 3, 2, 1)
        session.changed.connect(self._refresh)
        self._refresh()

    def _reshuffle(self) -> None:
        self._session.adjust(seed=self._session.settings.seed + 1)

    def _refresh(self) -> None:
        session, settings = self._session, self._session.settings
        self.epsilon.show_value(round(settings.epsilon * EPSILON_STEPS))
        self.observability.show_value(round(settings.observability))
        self.noise.show_value(session.injected)
        self.hiding.setCurrentIndex(int(settings.prefix))
        if trace := session.trace:
            question, visible = pose(trace.task, settings)
            self.captions[0].set_text(
                f"{settings.epsilon:.2f} (may drop {question.budget} of {len(visible)})"
            )
            self.captions[1].set_text(
                f"{settings.observability:g}% ({len(visible)} of {len(trace.rows)} seen)"
            )
            self.captions[2].set_text(self._noise_caption())

    def _noise_caption(self) -> str:
        session, answer = self._session, self._session.answer
        if not session.injected or not answer or session.stale:
            return f"{session.injected}%"
        added = {
            number for number, entry in enumerate(answer.trace.entries, 1) if entry.source is None
        }
        kept, crossed = (
            {s.number for s in part} & added for part in answer.sightings(session.goal)
        )
        return f"{session.injected}% ({len(kept | crossed)} stray seen, {len(crossed)} caught)"


def _nudge(slider: Slider, sign: int) -> None:
    slider.setValue(slider.value() + sign * _KEY_STEP)
