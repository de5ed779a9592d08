"""Recognizers, their settings and results, and the engine that keeps them warm."""
