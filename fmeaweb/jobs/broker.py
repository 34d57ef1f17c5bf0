"""The Celery app. The broker only wakes workers: the database holds each job's state and result."""

import os
from typing import Any

from celery import Celery, signals
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmeaweb.settings")

_TIME_OUTS = {"socket_timeout": 5, "socket_connect_timeout": 2}

app = Celery("fmeaweb")
app.conf.update(
    broker_url=settings.REDIS_URL,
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


def publish(kind: str, job_id: int) -> None:
    with app.connection_for_write(transport_options={**_TIME_OUTS, "max_retries": 0}) as connection:
        app.send_task(run_job.name, (kind, job_id), connection=connection)


@signals.worker_init.connect
def _require_broker(**_: Any) -> None:
    if not settings.REDIS_URL:
        raise SystemExit("A worker needs REDIS_URL. Without it, `fmeaweb serve` runs the analyses itself.")


@signals.setup_logging.connect
def _keep_django_logging(**_: Any) -> None:
    """Having a receiver stops Celery from replacing the handler that redacts tokens."""
