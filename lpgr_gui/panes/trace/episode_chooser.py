"""Choosing which episode of a log is shown."""

from PySide6.QtWidgets import QComboBox

from lpgr_gui.look.widgets import named, set_choices
from lpgr_gui.state.document import Document


class EpisodeChooser(QComboBox):
    """It is there only while the log has several."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        named(self, "Episode", "The log holds several episodes. Each keeps its edits.")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(11)
        self._document = document
        self._names: list[str] = []
        self.activated.connect(lambda index: document.set_episode(self._names[index]))
        document.changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        content = self._document.content
        self._names = [run.name for run in content.shelf] if content else []
        set_choices(self, [f"Episode {name}" for name in self._names])
        if content and content.episode in self._names:
            self.setCurrentIndex(self._names.index(content.episode))
        self.setVisible(bool(self._names))
