"""The sliders, and what they mean in counts."""

import functools

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QMenu, QSizePolicy, QWidget, QWidgetAction

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.rich import symbol_tip
from lpgr_gui.look.widgets import Caption, Slider, column, menu_button, named, plain_label, row
from lpgr_gui.state.session import Session
from lpgr_gui.state.slider_positions import EPSILON_STEPS
from solver_core.recognizers.question import pose
from solver_core.recognizers.settings import AGENTS
from solver_core.tasks.files.workspace import MOST_INJECTED

_KEY_STEP = 5
_SENSOR = "Sensor"
_COMPLETE = "Every step was seen, from the start to the last observation."
_SUSPENDED = " That isn't assumed now, since the trace has a gap or is hidden at random."


class Controls(QWidget):
    """Faults added to the sensor are behind a button, which says when there are any."""

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__()
        self._session = session
        self.epsilon = Slider(
            "Noise ε",
            EPSILON_STEPS - 1,
            lambda v: session.adjust(epsilon=v / EPSILON_STEPS),
            symbol_tip("ε"),
        )
        tip = "Observability: hide part of the trace, to see how little is enough."
        self.observability = Slider("Seen", 100, lambda v: session.adjust(observability=v), tip)
        tip = "Add random actions or facts, as a faulty sensor would. Raise ε to catch them."
        self.noise = Slider("Add stray steps", MOST_INJECTED, session.inject, tip)
        for name, text, key, slider, sign in (
            ("more-epsilon", "&Raise ε", "]", self.epsilon, 1),
            ("less-epsilon", "&Lower ε", "[", self.epsilon, -1),
            ("more-seen", "Show &more of the trace", "M", self.observability, 1),
            ("less-seen", "Show le&ss of the trace", "L", self.observability, -1),
        ):
            commands.add(name, text, functools.partial(_nudge, slider, sign), key)
        commands.add(
            "prefix",
            "Hide the &end of the trace, not a sample",
            lambda: session.adjust(prefix=not session.settings.prefix),
            checked=lambda: session.settings.prefix,
        )
        commands.add("reshuffle", "Res&huffle the hidden and the stray steps", self._reshuffle, "R")
        complete = commands.add(
            "complete",
            "Com&plete: every step was seen",
            lambda: session.adjust(complete=not session.settings.complete),
            "Shift+C",
            checked=lambda: session.settings.complete,
        )
        self.complete = named(QCheckBox("Complete"), "Complete", _COMPLETE)
        self.complete.clicked.connect(complete.trigger)
        agents = QMenu(self)
        for name in AGENTS:
            agents.addAction(self._agent_command(commands, name))
        self.agent = menu_button("Agent", "What the chances assume of the agent", agents)
        self.captions = [Caption() for _ in range(3)]
        layout = row()
        widest = ("0.00 · may drop 00", "100% · 00 of 00")
        for slider, caption, text in zip(
            (self.epsilon, self.observability), self.captions, widest, strict=False
        ):
            title = plain_label(slider.accessibleName(), bold=True)
            title.setToolTip(slider.toolTip())
            caption.setFixedWidth(self.fontMetrics().horizontalAdvance(text) + 2)
            caption.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
            slider.setMinimumWidth(60)
            # Equally long, they each have a pixel for every value in a window of the usual size.
            for widget in (title, slider, caption):
                layout.addWidget(widget, stretch=int(widget is slider))
        self.sensor = menu_button(_SENSOR, "Try a faulty sensor", self._sensor_menu(commands))
        layout.addWidget(self.complete)
        layout.addWidget(self.agent)
        layout.addWidget(self.sensor)
        self.setLayout(layout)
        session.changed.connect(self._refresh)
        self._refresh()

    def _agent_command(self, commands: Commands, name: str) -> QAction:
        def choose() -> None:
            self._session.adjust(agent=name)
            commands.refresh()  # Choosing the same one again must leave it ticked.

        text = f"&{name.capitalize()}: {AGENTS[name]}"
        return commands.add(
            f"agent-{name}", text, choose, checked=lambda: self._session.settings.agent == name
        )

    def _sensor_menu(self, commands: Commands) -> QMenu:
        menu, holder = QMenu(self), QWidget()
        layout = column(
            plain_label(self.noise.accessibleName(), bold=True), self.noise, self.captions[2]
        )
        layout.setContentsMargins(10, 6, 10, 6)
        holder.setLayout(layout)
        holder.setFocusProxy(self.noise)
        holder.setFocusPolicy(self.noise.focusPolicy())
        entry = QWidgetAction(menu)
        entry.setDefaultWidget(holder)
        menu.addActions([entry, commands.actions["prefix"], commands.actions["reshuffle"]])
        return menu

    def _reshuffle(self) -> None:
        self._session.adjust(seed=self._session.settings.seed + 1)

    def _refresh(self) -> None:
        session, settings = self._session, self._session.settings
        self.epsilon.show_value(round(settings.epsilon * EPSILON_STEPS))
        self.observability.show_value(round(settings.observability))
        self.noise.show_value(session.injected)
        self.agent.setText(f"{settings.agent.capitalize()} agent ▾")
        self.sensor.setText(
            f"⚡ {session.injected}% stray ▾" if session.injected else f"{_SENSOR} ▾"
        )
        if trace := session.trace:
            question, visible = pose(trace.task, settings)
            suspended = settings.complete and (bool(session.gap) or not question.settings.complete)
            self.complete.setChecked(settings.complete)
            self.complete.setText("Complete" + " ⚠" * suspended)
            self.complete.setToolTip(_COMPLETE + _SUSPENDED * suspended)
            of_all = f" of {len(trace.rows)}" * (len(trace.rows) < 1000)  # More digits don't fit.
            seen = f"first {len(visible):,}" if settings.prefix else f"{len(visible):,}{of_all}"
            self.captions[0].set_text(f"{settings.epsilon:.2f} · may drop {question.budget}")
            self.captions[1].set_text(f"{settings.observability:.0f}% · {seen}")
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
