"""Making a trace: acting it out, or simulating an agent."""
