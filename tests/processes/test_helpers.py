"""Heavy work leaves the web process, and others can write while it goes on."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from django.db import connection
from django.utils import timezone

from fmeaweb.projects.models import Project
from fmeaweb.store.discarding import discard_leftovers
from fmeaweb.web.heavy import is_heavy
from fmeaweb.workflows import importing
from tests.cases import small_document
from tests.services import eventually
from tests.web.test_access import routes

LARGE = small_document({f"E{e}": {f"M{m}": [m % 10 + 1, e + 1, 3] for m in range(700)} for e in range(8)})


def test_every_import_and_export_is_heavy_and_no_save_is():
    def heavy(method, route):
        path = re.sub(r"<id:\w+>", "7", route).replace("<slug:kind>", "workbook")
        return is_heavy({"REQUEST_METHOD": method, "PATH_INFO": f"/{path}"})

    moving = [route for route in routes() if re.search(r"imports/|import/<|export/.|v1.*export/|copy/", route)]
    assert len(moving) > 11
    assert [route for route in moving if not heavy("POST", route)] == []
    assert [route for route in routes() if "<str:token>" in route and heavy("PATCH", route)] == []


def test_a_helper_does_the_work_tells_its_progress_and_is_replaced_when_it_dies(sqlite_site):
    site = sqlite_site().serve().sign_up()
    web = psutil.Process(site.web.child.pid)
    small = site.create(small_document())
    assert web.children() == []
    with ThreadPoolExecutor() as pool:
        doomed = pool.submit(site.api, "POST", "projects/", LARGE, 500)
        eventually(web.children, every=0.01)[0].kill()
        assert "cut short" in doomed.result()["detail"]
        project = site.create(LARGE)
        assert [f"projects/{row['id']}/" for row in site.api("GET", "projects/")["results"]] == [small, project]
        (helper,) = web.children()
        worked = sum(helper.cpu_times()[:2])
        export = pool.submit(site.http.get, f"{site.url}/{project}export/workbook/")
        eventually(lambda: "Writing the file" in site.http.get(f"{site.url}/working/").text, every=0.02)
        assert export.result().content.startswith(b"PK")
    assert site.http.get(f"{site.url}/working/").status_code == 204
    assert sum(helper.cpu_times()[:2]) > worked
    assert len(site.api("GET", f"{project}export/")["ratings"]) == len(LARGE["ratings"])
    site.api("DELETE", project)
    site.analyse(small)
    web.kill()
    eventually(lambda: not helper.is_running() or helper.status() == psutil.STATUS_ZOMBIE)


@pytest.mark.django_db(transaction=True)
def test_a_large_project_appears_whole_or_not_at_all(owner, monkeypatch):
    def fail(*_):
        assert owner.rows("projects/") == []
        assert connection.in_atomic_block == (connection.vendor != "sqlite")
        raise OSError("No space left")

    monkeypatch.setattr("fmeaweb.store.creating.store_log", fail)
    with pytest.raises(OSError, match="No space left"):
        owner("POST", "imports/", json.dumps(LARGE).encode())
    assert not Project.objects.exists()
    monkeypatch.undo()
    owner.create()
    Project.objects.create(name="Left by a crash", scale="1-10", discard_after=timezone.now())
    discard_leftovers()
    assert Project.objects.get().name == "Pump"


def test_an_import_is_worked_out_again_if_the_project_changed_meanwhile(owner, monkeypatch):
    path = owner.create(small_document({}))
    prepare = importing._prepare

    def overtaken(*arguments):
        monkeypatch.undo()
        prepared = prepare(*arguments)
        owner("POST", f"{path}failure-modes/", {"name": "Leak"})
        return prepared

    monkeypatch.setattr(importing, "_prepare", overtaken)
    owner("POST", f"{path}imports/", b"Failure mode,S,O,D\nLeak,5,4,3\nJam,2,2,2")
    assert owner.pooled(path) == {"M1": [5, 4, 3], "M2": [2, 2, 2]}
