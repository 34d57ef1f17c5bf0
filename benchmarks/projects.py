"""Whole requests, against `fmeaweb serve` on SQLite."""

import io
import json
import statistics
import time
from collections.abc import Iterator
from datetime import datetime
from importlib.resources import files

import xlsxwriter

from benchmarks.figures import Figure, seconds
from benchmarks.sites import made_up, running, watching_memory
from tests.services import Site, eventually

VIEWS = (
    "",
    "methods/?all=1",
    "sensitivity/",
    "agreement/",
    "before-after/",
    "working/",
    "summary/",
    "compare/",
    "result/?key=M1",
    "actions/",
)
COUNT_QUERIES = """
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
client = Client(SERVER_NAME="localhost")
client.force_login(User.objects.get(), "django.contrib.auth.backends.ModelBackend")
for path in %r:
    with CaptureQueriesContext(connection) as queries:
        assert client.get(path).status_code == 200
    print(len(queries))
"""


def _analysed(site: Site, project: str) -> tuple[float, float, int]:
    """Seconds from the request to stored rankings, and to the end; and how many steps of progress were seen."""
    start, seen = time.time(), set()
    site.api("POST", f"{project}analyses/")

    def look() -> dict | bool:
        state = site.api("GET", f"{project}analyses/")["results"][0]
        assert state["status"] != "failed", state["error"]
        seen.add(state["percent"])
        return state["status"] == "done" and state

    state = eventually(look, 900, 0.5)
    ranked, finished = (
        datetime.fromisoformat(state[moment]).timestamp() - start for moment in ("ranked_at", "finished_at")
    )
    return ranked, finished, len(seen)


def _measured(rows: int, experts: int, runs: int) -> tuple[float, float, float, float, int]:
    with running() as site:
        project = site.create(made_up(rows, experts))
        site.stop()  # so that the upload is no part of the peak
        site.serve()
        site.analyse(site.create(made_up(2, 1)))  # which starts a helper
        with watching_memory(site) as memory:
            time.sleep(0.2)
            found = [_analysed(site, project) for _ in range(runs)]
        ranked, finished, steps = (statistics.median(column) for column in zip(*found, strict=True))
        return ranked, finished, max(memory), max(memory) - memory[0], int(steps)


def analysis() -> Iterator[Figure]:
    small, large = _measured(200, 24, 5), _measured(2000, 24, 3)
    yield Figure("200 × 4 × 24: request to rankings", small[0], "s", most=1)
    yield Figure("200 × 4 × 24: with stability, sensitivity and agreement", small[1], "s", most=1.5)
    for what, place, unit in (
        ("time to rankings", 0, "s"),
        ("time to the end", 1, "s"),
        ("memory above idle", 3, "MB"),
    ):
        note = f"{large[place]:.3g} {unit} against {small[place]:.3g}"
        yield Figure(f"Ten times the failure modes: {what}", large[place] / small[place], "times", most=12, note=note)


def limit() -> Iterator[Figure]:
    ranked, finished, peak, _, steps = _measured(10_000, 25, 1)
    yield Figure("10,000 × 4 × 25: request to rankings", ranked, "s", most=60)
    yield Figure("10,000 × 4 × 25: to the end", finished, "s", most=25, note=f"{steps} steps of progress seen")
    yield Figure("10,000 × 4 × 25: peak memory, with the helper", peak, "MB", most=1000)


def dashboard() -> Iterator[Figure]:
    with running() as site:
        views = {}
        for rows in (200, 2000):
            reratings = [{"failure_mode": f"M{n}", "values": {"O": 1}} for n in range(0, rows, 10)]
            _analysed(site, project := site.create(made_up(rows, 24) | {"reratings": reratings}))
            views[rows] = [f"/{project}{view}" for view in VIEWS]
        views[2000].append(
            f"/{project}what-if/?method=ivif-multimoora" + "".join(f"&factor={key}&weight=1" for key in "SODE")
        )
        times = {
            path: seconds(lambda path=path: site.http.get(site.url + path).raise_for_status(), 7)
            for path in views[2000]
        }
        slowest = max(times, key=times.get)
        note = (
            f"{slowest.split('/')[3] or 'overview'}; the median view {1000 * statistics.median(times.values()):.0f} ms"
        )
        yield Figure("The slowest dashboard view, 2,000 × 4 × 24", 1000 * times[slowest], "ms", most=300, note=note)
        paths = views[200] + views[2000][:-1]
        counts = json.loads(f"[{','.join(site.command('shell', '-v0', '-c', COUNT_QUERIES % paths).stdout.split())}]")
        more = max(large - small for small, large in zip(counts, counts[len(VIEWS) :], strict=False))
        yield Figure("More queries than with 200 failure modes", more, "", most=0, note=f"{max(counts)} at most")


def large_workbook() -> bytes:
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Item", "Failure mode", "Effect", "S", "Cause", "O", "Controls", "D", "RPN", "Action"])
        for n in range(1, 10_001):
            s, o, d = n % 10 + 1, n % 7 + 1, n % 9 + 1
            sheet.write_row(
                n, 0, [f"Unit {n // 9}", f"Leak {n}", f"Loss {n}", s, f"Wear {n}", o, "Test", d, s * o * d, f"Fix {n}"]
            )
    return file.getvalue()


def worksheet() -> Iterator[Figure]:
    workbook = large_workbook()
    with running() as site:
        start, headers = time.perf_counter(), {"Authorization": f"Bearer {site.token}"}
        reply = site.http.post(f"{site.url}/api/v1/imports/", workbook, headers=headers).json()
        assert reply["counts"]["ratings"] == 30_000
        yield Figure("Importing a workbook of 10,000 rows", time.perf_counter() - start, "s", most=10)


def command() -> Iterator[Figure]:
    with running() as site:
        turbine = str(files("fmeaweb.examples") / "turbine.project.json")
        yield Figure("fmeaweb rank on the turbine", seconds(lambda: site.command("rank", turbine), 7), "s", most=1)
