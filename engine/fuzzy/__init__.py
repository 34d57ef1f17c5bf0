"""Fuzzy numbers. The first axis of an array holds a number's components."""
