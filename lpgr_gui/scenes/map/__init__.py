"""Places, and the things that move between them."""
