"""Widgets. They draw the state, and pass the user's wishes on to it."""
