"""Editing the domain and the problem. A pause in typing makes an edit of the document."""

import functools

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent, QTextCursor, QTextDocument
from PySide6.QtWidgets import QStackedWidget, QTabBar

from lpgr_gui.look.field import Field
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Caption, Card, column, fault_label, named, row, say, text_button
from lpgr_gui.panes.editor.code_view import CodeView
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.session import Session
from solver_core.reports.wording import count
from solver_core.tasks.files.archives import is_archive
from solver_core.tasks.files.parts import PDDL_PARTS
from solver_core.tasks.syntax.text import tidy

_PAUSE_MS = 500


class Editor(Card):
    """While it is hidden, an error in the PDDL is a notice, and text isn't even laid out."""

    wanted = Signal()

    def __init__(self, session: Session, notices: Notices, themes: Themes) -> None:
        super().__init__("PDDL")
        self._session = session
        self._notices = notices
        self._typed: set[str] = set()
        self._texts = dict.fromkeys(PDDL_PARTS, "")
        self.views = {part: CodeView(part.capitalize(), themes) for part in PDDL_PARTS}
        self.tabs = named(QTabBar(drawBase=False, expanding=False), "PDDL file")
        pages = QStackedWidget()
        for part, view in self.views.items():
            self.tabs.addTab(part.capitalize())
            pages.addWidget(view)
            view.document().contentsChange.connect(functools.partial(self._on_typing, part))
            view.searched.connect(self._begin_search)
        self.tabs.currentChanged.connect(pages.setCurrentIndex)
        self.tabs.currentChanged.connect(self._refresh)
        self.search = named(
            Field(placeholderText="Find…", clearButtonEnabled=True), "Find in the PDDL"
        )
        self.search.setMaximumWidth(170)
        self.search.textEdited.connect(lambda: self._find(again=False))
        self.search.returnPressed.connect(self._find)
        self.search.escaped.connect(lambda: self.view.setFocus())
        steps = (
            text_button("↑", lambda: self._find(backward=True), "Find the previous"),
            text_button("↓", self._find, "Find the next"),
        )
        self.fault, self.caption = fault_label(), Caption()
        self.to_error = text_button("Go there", self.go_to_error)
        self.tools = row(self.tabs, None, self.search, *steps)
        problem = row(self.fault, self.to_error, grow=self.fault)
        self.arrange(column(self.tools, pages, problem, self.caption, grow=pages))
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._commit)
        session.document.gathering.connect(self._commit)
        session.document.opened.connect(self._on_opened)
        session.changed.connect(self._refresh)

    @property
    def part(self) -> str:
        return PDDL_PARTS[self.tabs.currentIndex()]

    @property
    def view(self) -> CodeView:
        return self.views[self.part]

    @property
    def typing(self) -> bool:
        """Whether there is text that the document doesn't have yet."""
        return bool(self._typed)

    def go_to_error(self) -> None:
        if (error := self._session.pddl_error) and (part := self._faulty_part()):
            self.tabs.setCurrentIndex(PDDL_PARTS.index(part))
            self.view.go_to(error.line or 1)
        self.view.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._commit()
        self._refresh()

    def _faulty_part(self) -> str | None:
        error, content = self._session.pddl_error, self._session.document.content
        names = {getattr(content.task, part).name: part for part in PDDL_PARTS} if content else {}
        return names.get(error.file) if error else None

    def _on_typing(self, part: str, _: int, removed: int, added: int) -> None:
        if (removed or added) and not self.views[part].loading:
            self._typed.add(part)
            self._pause.start()

    def _commit(self) -> None:
        self._pause.stop()
        while self._typed:
            part = self._typed.pop()
            # New colours count as a change too, even in a view that holds an earlier task.
            if (text := tidy(self.views[part].toPlainText())) != self._texts[part]:
                self._texts[part] = text
                self._session.document.set_pddl(part, text)

    def _on_opened(self) -> None:
        self.search.clear()
        for part, view in self.views.items():
            if not view.isVisible() and part not in self._typed:  # A large text needn't stay.
                self._texts[part] = ""
                view.show_text("")
                self._typed.discard(part)
            view.go_to(1)

    def _refresh(self) -> None:
        document, error = self._session.document, self._session.pddl_error
        if error and not self.isVisible():
            self._notices.error("pddl", error.message, ("Show it", self.wanted.emit))
        else:
            self._notices.clear("pddl")
        if document.content is None or not self.isVisible():
            return
        self._show(getattr(document.content.task, self.part).text)
        faulty = self._faulty_part()
        for index, (part, view) in enumerate(self.views.items()):
            view.mark_error(error.line if error and part == faulty else None)
            self.tabs.setTabText(index, "⚠ " * (part == faulty) + part.capitalize())
        message = error.message if error else ""
        if error and error.file and faulty:
            message = message.replace(error.file, faulty.capitalize(), 1)
        say(self.fault, message)
        self.to_error.setVisible(bool(faulty))
        source = document.sources.get(self.part)
        if not source or is_archive(source.path):
            self.caption.set_text("This text is kept in the workspace.")
        elif self.part in document.unwritten():
            self.caption.set_text(f"{source.path.name} is changed only when you save.")
        else:
            self.caption.set_text(f"{source.path.name} is as shown.")

    def _show(self, text: str) -> None:
        part, view = self.part, self.view
        if part not in self._typed and text != self._texts[part]:
            is_first, self._texts[part] = not self._texts[part], text
            view.show_text(text)
            self._typed.discard(part)
            if is_first:
                view.go_to(1)

    def _begin_search(self) -> None:
        if selected := self.view.textCursor().selectedText():
            self.search.setText(selected)
        self.search.selectAll()
        self.search.setFocus()

    def _find(self, backward: bool = False, again: bool = True) -> None:
        view, text, cursor = self.view, self.search.text(), self.view.textCursor()
        view.finish_loading()
        flags = QTextDocument.FindFlag.FindBackward if backward else QTextDocument.FindFlag(0)
        if not again:
            cursor.setPosition(cursor.selectionStart())
        found = view.document().find(text, cursor, flags)
        if found.isNull():
            cursor.movePosition(
                QTextCursor.MoveOperation.End if backward else QTextCursor.MoveOperation.Start
            )
            found = view.document().find(text, cursor, flags)
        if not found.isNull():
            view.setTextCursor(found)
        if text:
            matches = view.toPlainText().lower().count(text.lower())
            self.caption.set_text(f"Found {count(matches, 'time')}." if matches else "Not found.")
