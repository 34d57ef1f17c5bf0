"""The Celery app. The broker only wakes workers: the database holds each job's state and result."""

import os
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from celery import Celery, signals
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmeaweb.settings")

_TIME_OUTS = {"socket_timeout": 5, "socket_connect_timeout": 2}


def _secured(url: str) -> str:
    """Unless it is told to, kombu checks no certificate. What the address itself says about that stands."""
    address = urlsplit(url)
    if address.scheme != "rediss":
        return url
    given = dict(parse_qsl(address.query))
    checks = given.get("ssl_cert_reqs", "").lower() not in ("none", "cert_none")
    usual = {"ssl_cert_reqs": "required", "ssl_check_hostname": str(checks)}
    return address._replace(query=urlencode(usual | given, safe="/")).geturl()


app = Celery("fmeaweb")
app.conf.update(
    broker_url=_secured(settings.REDIS_URL),
    broker_transport_options=_TIME_OUTS,
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    task_default_queue="fmeaweb",
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_max_memory_per_child=500_000,
)


@app.task(name="fmeaweb.run_job")
def run_job(kind: str, job_id: int) -> None:
    from fmeaweb.jobs.running import run

    run(kind, job_id)


def _connection() -> Any:
    return app.connection_for_write(transport_options={**_TIME_OUTS, "max_retries": 0})


def publish(kind: str, job_id: int) -> None:
    with _connection() as connection:
        app.send_task(run_job.name, (kind, job_id), connection=connection)


def queue_length() -> int:
    with _connection() as connection:
        return connection.default_channel.queue_declare(app.conf.task_default_queue).message_count


@signals.worker_init.connect
def _require_broker(**_: Any) -> None:
    if not settings.REDIS_URL:
        raise SystemExit("A worker needs REDIS_URL. Without it, `fmeaweb serve` runs the analyses itself.")


@signals.setup_logging.connect
def _keep_django_logging(**_: Any) -> None:
    """Having a receiver stops Celery from replacing the handler that redacts tokens."""
