"""Plain models that emit changes. Views only listen, and call their methods."""
