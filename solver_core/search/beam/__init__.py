"""Cheap plans, found in this process by beam search over arrays of states."""
