"""Where `celery -A fmeaweb` looks for the app."""

from fmeaweb.jobs.broker import app

__all__ = ["app"]
