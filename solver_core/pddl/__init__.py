"""From PDDL text to SAS+: checks, rewriting and the translator."""
