"""Plans of any task, as a timeline."""
