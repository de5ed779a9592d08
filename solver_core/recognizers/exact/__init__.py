"""The recognizer that proves its answer by search."""
