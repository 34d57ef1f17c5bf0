"""What spans several apps. Pages, the API and commands call these."""
