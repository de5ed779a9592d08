"""Results as JSON, tables and sentences."""
