"""The theme, and the small widgets and tools that several panes share. They know no task."""
