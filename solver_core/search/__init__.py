"""Plans that comply with observations: compiling the task, the planner, and replay."""
