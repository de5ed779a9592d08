"""The solver process, its messages, and a handle on it that needs no Qt."""
