"""The dashboard: pages that read a stored analysis."""
