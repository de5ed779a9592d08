"""From a task with counters to a classical one, in which each counter is a variable."""
