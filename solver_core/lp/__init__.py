"""A linear program that knows no solver, and one file for each solver."""
