"""Fast Downward: its input, the ways to run it, and its process."""
