"""The log of recorded failures."""
