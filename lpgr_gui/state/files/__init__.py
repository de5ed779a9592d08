"""Opening, following and backing up tasks, and what is remembered between runs."""
