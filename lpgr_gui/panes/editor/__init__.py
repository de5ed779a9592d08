"""The domain and the problem, as text to edit."""
