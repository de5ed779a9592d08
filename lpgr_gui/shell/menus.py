"""Which command stands in which menu."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QMenu, QMenuBar

from lpgr_gui.look.commands import Commands
from lpgr_gui.panes.plan.transport import SPEEDS

# "-" is a separator, and a tuple is a submenu with its title first.
_Entries = Sequence[str | tuple[Any, ...]]

EXPORTS = (
    *("export-ranking", "copy-ranking", "export-observations", "-"),
    *("export-scene", "export-chart", "export-storyboard", "export-animation", "export-sweep", "-"),
    *("export-plan", "export-program", "-", "export-task", "export-domain", "export-problem"),
)
PLAN_VIEWS: _Entries = (
    *("timeline", "counts", "compare", "-", "zoom-in", "zoom-out", "zoom-fit", "reset-places"),
    ("&Speed", *(f"speed-{speed}" for speed in SPEEDS)),
)
_MENUS: dict[str, _Entries] = {
    "&File": (
        *("start", "open-files", "open", "open-folder", "sandbox", ("Open &recent",), "-"),
        *("next-task", "previous-task", "filter", "reload", "follow", "-"),
        *("save", "save-as", ("&Export", *EXPORTS), "-", "quit"),
    ),
    "&Edit": ("undo", "redo", "-", "pddl"),
    "&Goals": (
        *("add-goal", "suggest", "-"),
        *("edit-goal", "name-goal", "copy-goal", "prior", "remove-goal", "-"),
        *("next-goal", "previous-goal"),
    ),
    "&Observations": (
        *("act", "simulate", "add", "observe", "-"),
        *("switch", "remove", "earlier", "later", "-", "group", "ungroup", "-"),
        *("complete", "clear-trace"),
    ),
    "&Recognize": (
        *("more-epsilon", "less-epsilon", "more-seen", "less-seen", "prefix", "reshuffle", "-"),
        ("&Agent", "agent-steady", "agent-fallible", "agent-changing"),
        *("method", "show-why", "keep-proving", "-", "cancel", "resume"),
    ),
    "&Plan": (
        *("play", "step-forward", "step-back", "to-start", "to-end", "-"),
        *PLAN_VIEWS,
    ),
    "&View": (
        *("all-numbers", "-", "tab-1", "tab-2", "tab-3", "tab-4", "tab-5", "over-time", "-"),
        *("show-tasks", "show-steps", "show-charts", "show-trace", "reset-panes", "-", "present"),
        ("&Theme", "theme-system", "theme-light", "theme-dark"),
    ),
    "&Tools": ("experiments", "generate"),
    "&Help": ("guide", "about"),
}
MENU_BAR = [(title, *entries) for title, entries in _MENUS.items()]


def fill_menu(menu: QMenu | QMenuBar, entries: _Entries, commands: Commands) -> dict[str, QMenu]:
    """Returns the menus that it has made, at any depth, by title."""
    menus: dict[str, QMenu] = {}
    for entry in entries:
        if isinstance(entry, tuple):
            menu.addMenu(submenu := QMenu(entry[0], menu))
            menus |= {entry[0]: submenu} | fill_menu(submenu, entry[1:], commands)
        elif entry == "-":
            menu.addSeparator()
        else:
            menu.addAction(commands.actions[entry])
    return menus
