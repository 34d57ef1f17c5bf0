"""gunicorn --config python:fmeaweb.web.gunicorn"""

import os

wsgi_app = "fmeaweb.wsgi:application"
bind = os.environ.get("FMEAWEB_BIND", "0.0.0.0:8000")
workers = int(os.environ.get("WEB_CONCURRENCY") or 2)
threads = 8
timeout = 120
forwarded_allow_ips = ""  # Django decides whom to trust, by NUM_PROXIES
control_socket_disable = True

# Its own messages quote addresses too, and these hold tokens.
logconfig_dict = {
    "formatters": {"redacting": {"()": "fmeaweb.web.logs.RedactingFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "redacting"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "gunicorn.error": {"handlers": ["console"], "level": "INFO", "propagate": False},
        "gunicorn.access": {"handlers": [], "level": "WARNING", "propagate": False},
    },
}
