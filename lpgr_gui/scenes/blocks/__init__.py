"""Towers of blocks."""
