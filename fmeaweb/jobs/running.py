"""Runs one job. A worker and the web process call the same function."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.apps import apps
from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist
from django.db import DatabaseError, connection
from django.db.models import F
from django.http import Http404
from django.utils import timezone
from django.utils.module_loading import import_string

from fmeaweb.jobs.models import Job, JobError, LeaseLostError

log = logging.getLogger(__name__)

HEARTBEAT = timedelta(seconds=3)


def model_of(kind: str) -> type[Job]:
    return apps.get_model(settings.JOB_KINDS[kind][0])


def run(kind: str, job_id: int) -> None:
    """Safe to repeat: only the caller that claims the queued row does the work."""
    job = _claim(model_of(kind), job_id)
    if job is None:
        return
    log.info("%s %s started, attempt %s", kind, job_id, job.attempts)
    try:
        with _heartbeat(job):
            import_string(settings.JOB_KINDS[kind][1])(job)
        job.report(status=Job.Status.DONE, error="", finished_at=timezone.now())
        log.info("%s %s done", kind, job_id)
    except LeaseLostError:
        log.warning("%s %s was deleted or taken over", kind, job_id)
    except JobError as error:
        log.warning("%s %s failed: %s", kind, job_id, error)
        retry_or_fail(job, error)
    except Exception as error:
        if isinstance(error, ObjectDoesNotExist | Http404) and not job.leased().exists():
            log.warning("%s %s was deleted", kind, job_id)
            return
        log.exception("%s %s failed", kind, job_id)
        retry_or_fail(job, JobError(f"{type(error).__name__}: {error}"))


def retry_or_fail(job: Job, error: JobError) -> None:
    now = timezone.now()
    reason = str(error).replace("\0", "")[:500]
    if job.attempts <= len(error.waits):
        wait = error.waits[job.attempts - 1]
        job.leased().update(status=Job.Status.QUEUED, error=reason, dispatched_at=None, run_at=now + wait)
    else:
        reason = f"Stopped after {job.attempts} tries. {reason}" if error.waits else reason
        job.leased().update(status=Job.Status.FAILED, error=reason, finished_at=now)


def _claim(model: type[Job], job_id: int) -> Job | None:
    job = model._default_manager.filter(pk=job_id, status=Job.Status.QUEUED).first()
    if job is None:
        return None
    waiting = model._default_manager.filter(pk=job_id, status=Job.Status.QUEUED, attempts=job.attempts)
    if not waiting.update(status=Job.Status.RUNNING, attempts=F("attempts") + 1, heartbeat_at=timezone.now()):
        return None
    job.status = Job.Status.RUNNING
    job.attempts = job.attempts + 1
    return job


@contextmanager
def _heartbeat(job: Job) -> Iterator[None]:
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(HEARTBEAT.total_seconds()):
            with suppress(DatabaseError):
                job.leased().update(heartbeat_at=timezone.now())
            connection.close()

    threading.Thread(target=beat, name="heartbeat", daemon=True).start()
    try:
        yield
    finally:
        finished.set()
