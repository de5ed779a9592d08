"""Logs and plans: finding their entries, and what the fields of those mean."""
