"""Signing in, invitations and the account's own page."""
