"""The SAS+ task, how it is made from PDDL, and what is computed on it."""
