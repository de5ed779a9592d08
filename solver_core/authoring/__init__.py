"""Help in making a task: the sandbox, acting, simulating, suggesting goals and merging edits."""
