"""The task model, and what is done to a trace before any solver sees it."""
