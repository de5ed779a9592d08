"""Work that runs elsewhere: in the solver processes, or on another thread."""
