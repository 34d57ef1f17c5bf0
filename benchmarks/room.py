"""Fifty phones that follow a room as its page does, and vote, while the projector polls too."""

import http.client
import json
import random
import statistics
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.figures import Figure
from benchmarks.sites import made_up, running

PHONES, ROWS, POLL_EVERY, VOTE_EVERY = 50, 5, 1.0, 0.5


def _phone(port: int, token: str, over: threading.Event) -> tuple[dict[int, float], list[float]]:
    """When it saw each step, and how long each vote took."""
    connection = http.client.HTTPConnection("127.0.0.1", port)
    seen: dict[int, float] = {}
    waits = []
    room = {"step": 0}
    unanswered: list[str] = []

    def call(method: str, path: str, data: object = None) -> bytes:
        connection.request(method, f"/api/v1/questionnaires/{token}/room/{path}", data and json.dumps(data))
        reply = connection.getresponse()
        assert reply.status in (200, 204), reply.read()
        return reply.read()

    poll = time.perf_counter() + random.uniform(0, POLL_EVERY)
    vote = poll + VOTE_EVERY / 2
    while not over.wait(max(0, min(poll, vote) - time.perf_counter())):
        if poll < vote:
            poll = time.perf_counter() + POLL_EVERY
            if body := call("GET", f"?seen={room['step']}"):
                room = json.loads(body)
                seen[room["step"]] = time.perf_counter()
                unanswered = list("SODE") if room["stage"] == "voting" else []
            continue
        if unanswered:
            votes = {"failure_mode": room["failure_mode"]["key"], "values": {unanswered.pop(): random.randint(1, 10)}}
            call("POST", "votes/", votes)
            waits.append(1000 * (time.perf_counter() - vote))
        vote = max(vote + VOTE_EVERY, time.perf_counter())
    return seen, waits


def meeting() -> Iterator[Figure]:
    with running() as site, ThreadPoolExecutor(PHONES) as pool:
        project = site.create(made_up(200, 0, rated=False))
        door = f"rooms/{site.api('POST', f'{project}room/')['token']}/join/"
        over = threading.Event()
        phones = [pool.submit(_phone, site.port, site.api("POST", door, {})["token"], over) for _ in range(PHONES)]
        clicked = {}
        try:
            for move in ("next", "reveal") * ROWS:
                start = time.perf_counter()
                clicked[site.api("POST", f"{project}room/steps/", {"do": move})["step"]] = start
                for second in range(30):
                    time.sleep(POLL_EVERY)
                    page = site.http.get(f"{site.url}/{project}room/projector/?live=1").text
                    if second > 1 and (move == "reveal" or f"{PHONES} of {PHONES}" in page):
                        break
        finally:
            over.set()
        found = [phone.result() for phone in phones]
        assert len(site.api("GET", f"{project}export/")["ratings"]) == PHONES * ROWS * 4
    slowest = max(seen[step] - start for seen, _ in found for step, start in clicked.items())
    waits = [wait for _, own in found for wait in own]
    yield Figure("A new row or a reveal reaches the last of 50 phones", slowest, "s", most=2, note="the worst of 10")
    note = f"median {statistics.median(waits):.0f} ms"
    yield Figure("Their votes, at 100 a second, p95", statistics.quantiles(waits, n=20)[-1], "ms", most=150, note=note)
