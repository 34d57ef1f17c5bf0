"""Rounds, responses and answers."""
