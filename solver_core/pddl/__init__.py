"""From PDDL text to SAS+: reading, grounding and encoding."""
