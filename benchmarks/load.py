"""Fifty experts, who each save twice a second."""

import http.client
import json
import random
import statistics
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.figures import Figure
from benchmarks.sites import made_up, running
from tests.services import Postgres

EXPERTS, SAVES, EVERY = 50, 60, 0.5


def save_on_time(port: int, token: str, first: float, numbers: Iterable[int] = range(SAVES)) -> list[float]:
    """Each is timed from when it was due, so that a slow reply cannot hide the wait of the next."""
    connection, waits = http.client.HTTPConnection("127.0.0.1", port), []
    for n in numbers:
        time.sleep(max(0, (due := first + n * EVERY) - time.perf_counter()))
        body = json.dumps(
            {"ratings": [{"failure_mode": f"M{n // 4 % 200}", "factor": "SODE"[n % 4], "value": random.randint(1, 10)}]}
        )
        connection.request("PATCH", f"/api/v1/questionnaires/{token}/", body.encode())
        reply = connection.getresponse()
        assert (reply.status, len(json.load(reply)["ratings"])) == (200, 1)
        waits.append(1000 * (time.perf_counter() - due))
    return waits


def _measured(name: str, **environment: str) -> Figure:
    with running(**environment) as site, ThreadPoolExecutor(EXPERTS) as pool:
        project, chance = site.create(made_up(200, EXPERTS, rated=False)), random.Random(1)
        tokens, start = [expert["token"] for expert in site.experts(project).values()], time.perf_counter() + 0.5
        firsts = [start + chance.uniform(0, EVERY) for _ in tokens]
        waits = [wait for own in pool.map(save_on_time, [site.port] * EXPERTS, tokens, firsts) for wait in own]
        assert len(site.api("GET", f"{project}export/")["ratings"]) == EXPERTS * SAVES
    p95, note = statistics.quantiles(waits, n=20)[-1], f"median {statistics.median(waits):.0f} ms"
    return Figure(f"Saving an answer at 100 a second on {name}, p95", p95, "ms", most=150, note=note)


def saving() -> Iterator[Figure]:
    yield _measured("SQLite")
    server = Postgres()
    try:
        yield _measured("PostgreSQL", DATABASE_URL=server.new_database())
    finally:
        server.stop()
