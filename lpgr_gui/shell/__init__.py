"""The window, its menus, commands and dialogs: the one place that knows every pane."""
