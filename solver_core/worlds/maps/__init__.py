"""Worlds in which things move between places. No predicate, action or object is known by name."""
