"""A meeting: its open door, who is in it, and what they suggest."""
