"""Rounds, responses and answers, and the pages that experts see."""
