"""Experts save their answers while heavy work goes on."""

import itertools
import json
import statistics
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.figures import Figure
from benchmarks.load import EVERY, EXPERTS, save_on_time
from benchmarks.projects import large_workbook
from benchmarks.sites import made_up, running
from tests.services import Site, eventually


def _beside(
    site: Site, tokens: list[str], what: str, work: Callable[[], object], has_targets: bool = True
) -> Iterator[Figure]:
    ended = threading.Event()
    start = time.perf_counter() + 0.2

    def answer(place: int) -> list[float]:
        numbers = itertools.takewhile(lambda _: not ended.is_set(), itertools.count())
        return save_on_time(site.port, tokens[place], start + EVERY * place / EXPERTS, numbers)

    with ThreadPoolExecutor(EXPERTS) as pool:
        answering = pool.map(answer, range(EXPERTS))
        try:
            work()
        finally:
            ended.set()
        note = f"which took {time.perf_counter() - start:.1f} s"
        waits = [wait for own in answering for wait in own]
    yield Figure(
        f"Saves beside {what}, p95",
        statistics.quantiles(waits, n=20)[-1],
        "ms",
        most=100 if has_targets else None,
        note=note,
    )
    yield Figure(f"Saves beside {what}, the slowest", max(waits), "ms", most=1000 if has_targets else None)


def _idle(site: Site, project: str) -> None:
    def is_done() -> bool:
        return all(own["status"] == "done" for own in site.api("GET", f"{project}analyses/")["results"])

    eventually(is_done, 900, 0.5)


def heavy_work() -> Iterator[Figure]:
    million = json.dumps(made_up(10_000, 25)).encode()
    workbook = large_workbook()
    with running() as site:
        tokens = [own["token"] for own in site.experts(site.create(made_up(200, EXPERTS, rated=False))).values()]
        made = []

        def post(path: str, data: bytes) -> None:
            reply = site.http.post(f"{site.url}/api/v1/{path}", data, headers={"Authorization": f"Bearer {site.token}"})
            reply.raise_for_status()
            made.append(f"projects/{reply.json()['id']}/")

        def analyse() -> None:
            site.api("POST", f"{made[0]}analyses/")
            _idle(site, made[0])

        yield from _beside(site, tokens, "creating a million ratings", lambda: post("projects/", million))
        yield from _beside(site, tokens, "their analysis", analyse)
        yield from _beside(site, tokens, "importing 10,000 rows", lambda: post("imports/", workbook))
        _idle(site, made[-1])
        blank = site.create(
            {"name": "Blank", "scale": "1-10", "factors": [{"key": key} for key in "SOD"], "failure_modes": []}
        )
        yield from _beside(site, tokens, "the same into a project", lambda: post(f"{blank}imports/", workbook), False)
