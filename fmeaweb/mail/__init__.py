"""Emails, sent as background jobs."""
