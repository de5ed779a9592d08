"""From a task with parameters to the ground actions and rules that can be reached."""
