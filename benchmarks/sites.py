"""Real servers with made-up projects."""

import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
import psutil

from tests.services import Site


@contextmanager
def running(**environment: str) -> Iterator[Site]:
    with tempfile.TemporaryDirectory() as folder:
        site = Site(folder, **environment)
        try:
            yield site.serve().sign_up()
        finally:
            site.stop()


@contextmanager
def watching_memory(site: Site) -> Iterator[list[float]]:
    """The megabytes of the web process with its helpers, twenty times a second."""
    web, seen, ended = psutil.Process(site.web.child.pid), [], threading.Event()

    def watch() -> None:
        while not ended.wait(0.05):
            with suppress(psutil.Error):
                seen.append(sum(own.memory_info().rss for own in (web, *web.children())) / 2**20)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield seen
    finally:
        ended.set()


def made_up(rows: int, experts: int, rated: bool = True) -> dict[str, Any]:
    """Four factors, and experts who lie within two points of a common view."""
    chance = np.random.default_rng(rows)
    ratings = np.clip(chance.integers(1, 11, (rows, 4)) + chance.integers(-2, 3, (experts, rows, 4)), 1, 10)
    return {
        "name": "Benchmark",
        "scale": "1-10",
        "factors": [{"key": key} for key in "SODE"],
        "failure_modes": [
            {"key": f"M{n}", "name": f"Failure {n}", "item": f"Unit {n % 40}", "cause": "Wear"} for n in range(rows)
        ],
        "experts": [{"key": f"E{n}"} for n in range(experts)],
        "ratings": [
            {"expert": f"E{expert}", "failure_mode": f"M{row}", "factor": "SODE"[factor], "value": int(value)}
            for (expert, row, factor), value in (np.ndenumerate(ratings) if rated else ())
        ],
    }
