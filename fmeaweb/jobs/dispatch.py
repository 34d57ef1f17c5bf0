"""Hands due jobs to a worker or runs them itself, and takes back those whose worker died.

It runs on a thread of each web process, so no request ever waits for the broker.
"""

import logging
import threading
from collections.abc import Callable
from datetime import timedelta
from queue import SimpleQueue

from django.conf import settings
from django.db import close_old_connections, transaction
from django.utils import timezone

from fmeaweb.jobs.helpers.pool import helpers
from fmeaweb.jobs.models import Job, JobError
from fmeaweb.jobs.running import model_of, retry_or_fail, run

log = logging.getLogger(__name__)

POLL_SECONDS = 1
SILENT_FOR = timedelta(seconds=30)  # longer than SQLite lets a heartbeat wait for its lock
DISPATCH_AGAIN_AFTER = timedelta(seconds=10)


def sweep(send: Callable[[str, int], None], holds_any: Callable[[str], bool] = lambda kind: False) -> None:
    """A job is sent again only once the queue is empty. Until then, its message may still be in it."""
    now = timezone.now()
    for kind in settings.JOB_KINDS:
        jobs = model_of(kind)._default_manager
        for job in jobs.filter(status=Job.Status.RUNNING, heartbeat_at__lt=now - SILENT_FOR):
            retry_or_fail(job, JobError("The process that ran it stopped, perhaps for lack of memory."))
        waiting = jobs.filter(status=Job.Status.QUEUED, run_at__lte=now)
        due = waiting.filter(dispatched_at=None)
        perhaps_lost = waiting.filter(dispatched_at__lt=now - DISPATCH_AGAIN_AFTER)
        if perhaps_lost.exists() and not holds_any(kind):
            due |= perhaps_lost
        for job_id in list(due.order_by("pk").values_list("pk", flat=True)):
            if due.filter(pk=job_id).update(dispatched_at=now):
                send(kind, job_id)


class Dispatcher:
    def __init__(self) -> None:
        self._wanted = threading.Event()
        self._local: dict[str, SimpleQueue[int]] = {kind: SimpleQueue() for kind in settings.JOB_KINDS}

    def start(self) -> None:
        threading.Thread(target=self._watch, name="dispatcher", daemon=True).start()
        if not settings.REDIS_URL:
            for kind in settings.JOB_KINDS:
                threading.Thread(target=self._work, args=[kind], name=kind, daemon=True).start()

    def wake(self) -> None:
        transaction.on_commit(self.wake_now)

    def wake_now(self) -> None:
        self._wanted.set()

    def _watch(self) -> None:
        while True:
            self._wanted.wait(POLL_SECONDS)
            self._wanted.clear()
            try:
                close_old_connections()
                sweep(self._send, self._holds_any)
            except Exception as error:
                log.warning("Jobs stay queued for now: %s", error)

    def _send(self, kind: str, job_id: int) -> None:
        if settings.REDIS_URL:
            from fmeaweb.jobs.broker import publish

            publish(kind, job_id)
        else:
            self._local[kind].put(job_id)

    def _holds_any(self, kind: str) -> bool:
        if settings.REDIS_URL:
            from fmeaweb.jobs.broker import queue_length

            return queue_length() > 0
        return not self._local[kind].empty()

    def _work(self, kind: str) -> None:
        while True:
            job_id = self._local[kind].get()
            try:
                close_old_connections()
                if model_of(kind).IS_HEAVY:
                    helpers.call(run, kind, job_id)
                else:
                    run(kind, job_id)
            except Exception:
                log.exception("%s %s could not be run, and will be tried again", kind, job_id)


dispatcher = Dispatcher()
