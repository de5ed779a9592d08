"""Everything that the user can ask for by menu, button or key."""
