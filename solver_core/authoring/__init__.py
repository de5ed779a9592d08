"""Help in making a task: acting a trace out, simulating an agent, and suggesting goals."""
