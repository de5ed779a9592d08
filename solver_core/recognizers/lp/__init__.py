"""The paper's recognizer.

Read `recognizer.py`, `heuristic.py` and `decision.py` beside the paper, whose own constraints are
`seq,lmc,pho`. `cached.py` and `drafts.py` only make them quicker.
"""
