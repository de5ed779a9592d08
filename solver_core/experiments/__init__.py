"""Running many tasks, scoring them, and making data sets."""
