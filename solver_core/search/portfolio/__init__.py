"""A portfolio of search strategies, which take turns to narrow the bounds on optimal costs."""
