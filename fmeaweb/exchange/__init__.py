"""Uploaded files that wait while their preview is looked at."""
