"""Which command stands in which menu."""

from collections.abc import Sequence

from PySide6.QtWidgets import QMenu, QMenuBar

from lpgr_gui.look.commands import Commands

# "-" is a separator, and a tuple is a submenu with its title first.
_Entries = Sequence[str | tuple[str, ...]]

EXPORTS = (
    *("export-ranking", "copy-ranking", "export-observations", "-"),
    *("export-scene", "export-chart", "export-storyboard", "export-animation", "export-sweep", "-"),
    *("export-plan", "export-program", "-", "export-task", "export-domain", "export-problem"),
)
_MENUS: dict[str, _Entries] = {
    "&File": (
        *("start", "open-files", "open", "open-folder", "sandbox", ("Open &recent",), "-"),
        *("next-task", "previous-task", "filter", "reload", "follow", "-"),
        *("save", "save-as", ("&Export", *EXPORTS), "-", "quit"),
    ),
    "&Edit": ("undo", "redo", "-", "pddl"),
    "&Goals": (
        *(
            "add-goal",
            "suggest",
            "-",
            "edit-goal",
            "name-goal",
            "copy-goal",
            "prior",
            "remove-goal",
        ),
        *("-", "next-goal", "previous-goal"),
    ),
    "&Observations": (
        *("act", "simulate", "add", "-"),
        *("switch", "remove", "earlier", "later", "clear-trace"),
    ),
    "&Recognize": (
        *("more-epsilon", "less-epsilon", "more-seen", "less-seen", "reshuffle", "-"),
        *("show-why", "-", "cancel", "resume"),
    ),
    "&Plan": (
        *("play", "step-forward", "step-back", "to-start", "to-end", "-"),
        *("counts", "compare", "-", "zoom-in", "zoom-out", "zoom-fit"),
    ),
    "&View": (
        *("tab-1", "tab-2", "tab-3", "tab-4", "tab-5", "tab-6", "-", "show-tasks", "present"),
        ("&Theme", "theme-system", "theme-light", "theme-dark"),
    ),
    "&Tools": ("experiments", "generate"),
    "&Help": ("guide", "about"),
}


def build_menus(bar: QMenuBar, commands: Commands) -> dict[str, QMenu]:
    """The menus and submenus, by title."""
    menus = {}

    def fill(menu: QMenu, entries: _Entries) -> None:
        menus[menu.title()] = menu
        for entry in entries:
            if isinstance(entry, tuple):
                submenu = QMenu(entry[0], menu)
                menu.addMenu(submenu)
                fill(submenu, entry[1:])
            elif entry == "-":
                menu.addSeparator()
            else:
                menu.addAction(commands.actions[entry])

    for title, entries in _MENUS.items():
        menu = QMenu(title, bar)
        bar.addMenu(menu)
        fill(menu, entries)
    return menus
