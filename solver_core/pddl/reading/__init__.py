"""From PDDL text to a checked task with parameters."""
