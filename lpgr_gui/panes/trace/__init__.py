"""The observations, and the sliders that act on them."""
