"""From bytes to text, and from text to atoms, goals and traces."""
