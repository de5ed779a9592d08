"""Where tasks come from and go: archives, folders, workspaces and unified-planning."""
