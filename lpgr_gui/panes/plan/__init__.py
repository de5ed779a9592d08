"""The plan, played in a scene."""
