"""From ground atoms and actions to SAS+ variables and operators."""
