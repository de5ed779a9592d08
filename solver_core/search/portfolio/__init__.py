"""Many kinds of search, taking turns to narrow bounds."""
