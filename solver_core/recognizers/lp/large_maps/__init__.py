"""Special paths for a variable of very many values. Only `cached.py` knows of them."""
