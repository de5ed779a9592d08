"""The answer and the ranking."""
