"""Finding, from a task's structure alone, what kind of world it describes. Nothing here draws."""
