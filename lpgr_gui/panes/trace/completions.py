"""Completions for the phrase that is being typed: an action or a fact, perhaps with unknowns."""

import itertools
import re
from collections.abc import Iterable, Iterator

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QAbstractItemView

from lpgr_gui.look.offers import Offers
from solver_core.tasks.model import Atom
from solver_core.worlds.world import World

_WIDEST = 480
# What is already there, with any `not`, and the phrase after it.
_LAST_PHRASE = re.compile(r"((?:.*[][{}|,&^~()])?\s*(?:not\s+)?)(.*)", re.DOTALL)
_ONLY_FACTS = re.compile(r"(?:\bnot\b|\(and\b|:state\b|[&^~])[^{[|,]*$")


class Completions(Offers):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # Qt makes the list as narrow as the field, which lies at the window's right edge.
        is_placed = event.type() in (QEvent.Type.Show, QEvent.Type.Move, QEvent.Type.Resize)
        if is_placed and isinstance(watched, QAbstractItemView) and (field := self.widget()):
            width = max(field.width(), min(_WIDEST, watched.sizeHintForColumn(0) + 30))
            right = field.mapToGlobal(field.rect().topRight()).x()
            watched.setGeometry(right + 1 - width, watched.y(), width, watched.height())
        return super().eventFilter(watched, event)

    def splitPath(self, path: str) -> list[str]:
        """What is offered has been chosen already, and needn't hold the typed text as it is."""
        return [""]

    def offer(self, world: World, text: str) -> None:
        found = _LAST_PHRASE.fullmatch(text.lower())
        assert found
        head, typed = found[1], found[2].split()
        only_facts = bool(_ONLY_FACTS.search(head))
        known = [word for word in typed if not word.startswith("?")]
        closing = ")" * head.rstrip().endswith("(")
        phrases = _phrases(world, typed, only_facts, may_mark=not (closing or only_facts))
        self.seek(phrases, known, " ".join(typed), lambda phrase: head + phrase + closing)


def _phrases(world: World, typed: list[str], only_facts: bool, may_mark: bool) -> Iterator[str]:
    actions = world.vocabulary.actions
    yield from _left_unknown(world, typed, only_facts)
    for action in _masked(() if only_facts else world.actions, typed):
        yield action.words
    for fact in _masked(world.facts, typed):
        # Unmarked, a name that an action has too would be read as that action.
        yield f"~{fact}~" if may_mark and fact.name in actions else fact.words


def _left_unknown(world: World, typed: list[str], only_facts: bool) -> Iterator[str]:
    """What is typed so far, with a `?` for each argument to come."""
    names = world.vocabulary
    if typed and all(word in names.objects or word.startswith("?") for word in typed[1:]):
        arities = (not only_facts and names.actions.get(typed[0])) or names.predicates.get(typed[0])
        for arity in sorted(arities or ()):
            if arity >= len(typed):
                yield " ".join(typed + ["?"] * (arity + 1 - len(typed)))


def _masked(atoms: Iterable[Atom], typed: list[str]) -> Iterator[Atom]:
    """With a `?` wherever one is typed, if their other arguments start as typed."""
    if not any(word.startswith("?") for word in typed[1:]):
        yield from atoms
        return
    for atom in atoms:
        pairs = list(itertools.zip_longest(atom.args, typed[1:], fillvalue=""))
        if atom.name == typed[0] and all(a and (w[:1] == "?" or a.startswith(w)) for a, w in pairs):
            yield Atom(atom.name, tuple(w if w[:1] == "?" else a for a, w in pairs))
