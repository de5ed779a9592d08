"""Contracting a large map to the places that matter, which keeps every optimal cost.

`structure.py` finds the maps, `cells.py` the variables that say which cells are taken, `roads.py`
the shortest ways, and `things.py` the handling that no plan needs. `task.py` builds the smaller
task.
"""
