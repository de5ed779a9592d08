"""The desktop application. It never solves anything, and has no public Python API."""
