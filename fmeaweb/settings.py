"""All configuration comes from the environment: see docs/operations.md."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
import platformdirs
from django.utils.translation import to_language

from fmeaweb import limits
from fmeaweb.environment import listed, origins, prepare_folder
from fmeaweb.secret import stored_secret

env = environ.Env()

_package = Path(__file__).parent
_assets = _package if (_package / "templates").is_dir() else _package.parent  # a wheel, or a checkout

DATA_DIR = Path(env.str("FMEAWEB_DATA_DIR", "") or platformdirs.user_data_dir("fmeaweb")).expanduser().resolve()
_has_a_key = env.ENVIRON.get("SECRET_KEY") or os.path.exists(DATA_DIR / "secret-key")
prepare_folder(DATA_DIR, must_be_writable=not (_has_a_key and env.ENVIRON.get("DATABASE_URL")))
SECRET_KEY = env.ENVIRON.get("SECRET_KEY") or stored_secret(DATA_DIR / "secret-key")
DEBUG = env.bool("FMEAWEB_DEBUG", False)

PUBLIC_URL = env.str("FMEAWEB_URL", "").rstrip("/")
_public_host = urlsplit(PUBLIC_URL).hostname
ALLOWED_HOSTS = [
    "localhost",
    "127.0.0.1",
    "[::1]",
    *filter(None, [_public_host]),
    *listed("ALLOWED_HOSTS"),
]
_https = PUBLIC_URL.startswith("https://")
CSRF_TRUSTED_ORIGINS = ([PUBLIC_URL] if _public_host else []) + origins(listed("CSRF_TRUSTED_ORIGINS"), _https)
NUM_PROXIES = int(env.str("NUM_PROXIES", "") or _https)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if NUM_PROXIES else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _https
SECURE_HSTS_INCLUDE_SUBDOMAINS = _https
SILENCED_SYSTEM_CHECKS = ["security.W021"]  # preloading is hard to undo, and is for the domain's owner to ask for
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _https else 0
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
SECURE_REFERRER_POLICY = "same-origin"  # links hold tokens, and no-referrer would break the CSRF check
CSRF_COOKIE_HTTPONLY = True
CSRF_FAILURE_VIEW = "fmeaweb.web.errors.csrf_failure"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.humanize",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "fmeaweb.web",
    "fmeaweb.commands",
    "fmeaweb.accounts",
    "fmeaweb.projects",
    "fmeaweb.questionnaire",
    "fmeaweb.room",
    "fmeaweb.mail",
    "fmeaweb.analysis",
    "fmeaweb.exchange",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "fmeaweb.web.middleware.guard",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "fmeaweb.urls"
WSGI_APPLICATION = "fmeaweb.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_assets / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "django.contrib.humanize.templatetags.humanize",
                "fmeaweb.pages.tags",
                "fmeaweb.pages.navigation_tags",
            ],
        },
    }
]
FORM_RENDERER = "fmeaweb.pages.fields.Renderer"
STATIC_URL = "/static/"
STATICFILES_DIRS = [_assets / "static"]
WHITENOISE_USE_FINDERS = True  # so that no collectstatic step is needed
WHITENOISE_MAX_AGE = 0

DATABASES: dict[str, Any] = {
    "default": env.db_url_config(env.ENVIRON["DATABASE_URL"])
    if env.ENVIRON.get("DATABASE_URL")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "fmeaweb.sqlite3"}
}
_database = DATABASES["default"]
_database.update(CONN_MAX_AGE=600, CONN_HEALTH_CHECKS=True)
if "sqlite" in _database.get("ENGINE", ""):
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
else:
    _database.setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = env.ENVIRON.get("REDIS_URL", "")
# Each kind of background job: its model, and the function that does the work.
JOB_KINDS = {
    "mail": ("mail.Mail", "fmeaweb.mail.sending.send"),
    "analysis": ("analysis.Analysis", "fmeaweb.analysis.task.analyse"),
}

LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
PASSWORD_RESET_TIMEOUT = 2 * 3600
# By name and address together: a whole workshop may share one address.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 0.25
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_VERBOSE = AXES_ENABLE_ADMIN = False
AXES_LOCKOUT_CALLABLE = "fmeaweb.web.errors.locked_out"
AXES_CLIENT_IP_CALLABLE = "fmeaweb.web.addresses.client_address"

EMAIL_HOST = env.str("EMAIL_HOST", "")
EMAIL_PORT = int(env.str("EMAIL_PORT", "") or 25)
EMAIL_HOST_USER = env.ENVIRON.get("EMAIL_HOST_USER", "")
EMAIL_HOST_PASSWORD = env.ENVIRON.get("EMAIL_HOST_PASSWORD", "")
EMAIL_USE_TLS = env.bool("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = env.bool("EMAIL_USE_SSL", False)
EMAIL_BACKEND = "fmeaweb.mail.smtp.EmailBackend"
EMAIL_TIMEOUT = 60
DEFAULT_FROM_EMAIL = env.str("DEFAULT_FROM_EMAIL", "") or f"fmeaweb@{_public_host or 'localhost'}"

DATA_UPLOAD_MAX_MEMORY_SIZE = limits.WORKSHEET_BYTES
DATA_UPLOAD_MAX_NUMBER_FIELDS = limits.FAILURE_MODES + 1000
LANGUAGE_CODE = "en"  # of the analysts' pages. Only what experts read is translated
LOCALE_PATHS = [_package / "locale"]
LANGUAGES = [
    (code, code) for code in ("en", *sorted(to_language(mo.parts[-3]) for mo in _package.glob("locale/*/*/django.mo")))
]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
TIME_ZONE = env.str("TIME_ZONE", "") or "UTC"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["fmeaweb.api.authentication.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["fmeaweb.api.rendering.JsonRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "fmeaweb.api.rendering.AlwaysJson",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "fmeaweb.api.errors.handle",
    "NUM_PROXIES": NUM_PROXIES,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "fmeaweb",
    "DESCRIPTION": "Projects, questionnaires and rankings. Send `Authorization: Bearer TOKEN`.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
    "POSTPROCESSING_HOOKS": [],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"redacting": {"()": "fmeaweb.web.logs.RedactingFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "redacting"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.server": {"handlers": [], "propagate": True},
        "fmeaweb": {"level": "INFO"},
        "celery.apps.worker": {"level": "INFO"},
        "waitress.queue": {"level": "ERROR"},
    },
}
