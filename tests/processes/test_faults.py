import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
import requests

from tests.cases import small_document
from tests.services import eventually

# It takes long enough to be interrupted.
SLOW = small_document({e: {f"M{n}": [n % 10 + 1, n % 7 + len(e), n % 9 + 1] for n in range(500)} for e in ("A", "BB")})


def blank_project(site, experts, modes):
    project = site.create(small_document({f"E{e}": {f"M{m}": [] for m in range(modes)} for e in range(experts)}))
    return project, {key: f"{site.url}/api/v1/questionnaires/{e['token']}/" for key, e in site.experts(project).items()}


def save(link, mode, value, timeout=60):
    with requests.Session() as http:
        http.trust_env = False
        return http.patch(
            link, json={"ratings": [{"failure_mode": f"M{mode}", "factor": "S", "value": value}]}, timeout=timeout
        )


def stored(site, project):
    return {(r["expert"], r["failure_mode"], r["value"]) for r in site.api("GET", f"{project}export/")["ratings"]}


def start_slow(site):
    project = site.create(SLOW)
    number = site.api("POST", f"{project}analyses/", {}, 202)["id"]
    eventually(lambda: site.api("GET", f"{project}analyses/")["results"][0]["status"] == "running", every=0.02)
    return project, number


@pytest.fixture
def team(new_site, postgres, broker):
    return new_site(DATABASE_URL=postgres.new_database(), REDIS_URL=broker.url).serve().sign_up()


def test_an_analysis_whose_worker_is_killed_finishes_once_on_another(team):
    first = team.worker("first")
    project, number = start_slow(team)
    first.kill()
    second = team.worker("second", concurrency=2)
    analysis = team.finished(project, number, seconds=120)
    assert (analysis["status"], analysis["attempts"]) == ("done", 2)
    assert len(analysis["result"]["methods"]["rpn"]["ranking"]) == 500
    eventually(lambda: f"analysis {number} done" in second.output)
    assert (first.output + second.output).count(f"analysis {number} done") == 1


def test_one_that_always_fails_stops_and_says_why(team):
    project = team.create(small_document())
    number = team.api("POST", f"{project}analyses/", {"options": {"saw": {"weights": {"S": 1, "O": 1, "D": 1}}}})["id"]
    team.api("POST", f"{project}factors/?confirm=true", {"key": "E"})
    team.worker()
    analysis = team.finished(project, number)
    assert (analysis["status"], analysis["attempts"]) == ("failed", 3)
    assert "Give a weight for E too" in analysis["error"]


def test_with_redis_down_experts_go_on_and_analyses_wait(team, broker):
    project, links = blank_project(team, 1, 1)
    lost = team.api("POST", f"{project}analyses/")["id"]
    eventually(lambda: broker.client.llen("fmeaweb"))
    broker.stop()  # and its queue is gone with it
    team.worker()
    assert save(links["E0"], 0, 7, timeout=3).ok
    assert team.http.post(f"{links['E0']}submit/", timeout=3).ok
    assert all(
        team.http.get(f"{team.url}/{path}", timeout=3).ok for path in ("", project, f"{project}experts/", "healthz")
    )
    eventually(lambda: "Jobs stay queued" in team.web.output)
    waiting = team.api("GET", f"{project}analyses/")["results"]
    assert [analysis["status"] for analysis in waiting] == ["queued", "queued"]
    broker.start()
    assert [team.finished(project, number)["status"] for number in (lost, waiting[0]["id"])] == ["done", "done"]


def test_killing_the_web_process_loses_no_acknowledged_answer_and_no_analysis(new_site):
    site = new_site().serve().sign_up()
    project, links = blank_project(site, 6, 1000)
    acknowledged = set()

    def answer(key):
        with suppress(requests.RequestException):
            for mode in range(1000):
                if save(links[key], mode, mode % 10 + 1).ok:
                    acknowledged.add((key, f"M{mode}", mode % 10 + 1))
                time.sleep(0.02)

    with ThreadPoolExecutor(6) as pool:
        pool.map(answer, links)
        eventually(lambda: len(acknowledged) > 40)
        slow, number = start_slow(site)
        site.web.kill()
    site.serve()
    assert acknowledged <= stored(site, project)
    analysis = site.finished(slow, number)
    assert (analysis["status"], analysis["attempts"]) == ("done", 2)


def test_fifty_experts_behind_one_address_save_at_once(site):
    project, links = blank_project(site, 50, 4)
    together = threading.Barrier(50)

    def answer(key):
        together.wait()
        codes = [save(links[key], mode, mode + 1).status_code for mode in range(4)]
        return [*codes, site.http.post(f"{links[key]}submit/").status_code]

    with ThreadPoolExecutor(50) as pool:
        assert {code for codes in pool.map(answer, links) for code in codes} == {200}
    assert stored(site, project) == {(key, f"M{mode}", mode + 1) for key in links for mode in range(4)}
