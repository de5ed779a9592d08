"""Charts and explanations."""
