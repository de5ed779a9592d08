"""The SAS+ task, and what is computed from it: landmarks and projections."""
