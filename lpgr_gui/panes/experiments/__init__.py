"""Comparing methods on a data set, and making one."""
