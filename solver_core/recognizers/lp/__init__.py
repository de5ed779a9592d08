"""The paper's recognizer.

Read `recognizer.py`, `heuristic.py` and `decision.py` beside the paper, whose own constraints are
`seq,lmc,pho`. `cached.py` and `drafts.py` only make them quicker. So does `large_maps/`, except
that it gives `order` and `obs-lmc`, which are not the paper's, another form on a large map.
"""
