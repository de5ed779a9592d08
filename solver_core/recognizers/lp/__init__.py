"""The paper's recognizer.

Read `recognizer.py`, `heuristic.py` and `decision.py` beside the paper. `cached.py`, `drafts.py`
and `large_maps/` only make them quicker.
"""
