import json
import os
from unittest import mock

import pytest
from django.conf import settings
from django.contrib.auth.models import User
from django.test import Client

from fmeaweb.accounts.tokens import issue_token
from fmeaweb.jobs.running import model_of, run
from tests.cases import small_document
from tests.forms import Form
from tests.services import PASSWORD, Postgres, Redis, Site


class Person:
    """An account, in process: `pages` is signed in, and calling it uses the API."""

    def __init__(self, username):
        self.user = User.objects.create_user(username, f"{username}@example.org", PASSWORD)
        self.token = issue_token(self.user)[1]
        self.pages, self.client = Client(), Client(headers={"Authorization": f"Bearer {self.token}"})
        self.pages.force_login(self.user, "django.contrib.auth.backends.ModelBackend")

    def __call__(self, method, path, data=None, expect=None):
        body = data if isinstance(data, bytes) else b"" if data is None else json.dumps(data)
        reply = self.client.generic(method, f"/api/v1/{path}", body, "application/json")
        assert reply.status_code == expect if expect else reply.status_code < 300, reply.content[:500]
        return reply.json() if reply.get("Content-Type") == "application/json" else reply.content

    def create(self, document=None):
        return f"projects/{self('POST', 'projects/', document or small_document(), 201)['id']}/"

    def rows(self, path):
        return self("GET", path)["results"]

    def row(self, path, key):
        """The path of the row with this key."""
        return f"{path}{next(row['id'] for row in self.rows(path) if row['key'] == key)}/"

    def questionnaire(self, project, key="E1"):
        return f"questionnaires/{self('GET', self.row(f'{project}experts/', key))['token']}/"

    def answer(self, project, key, rows, submit=True):
        path = self.questionnaire(project, key)
        self("PATCH", path, {"ratings": small_document_ratings(rows)})
        if submit:
            self("POST", f"{path}submit/")

    def analyse(self, project, **wanted):
        started = self("POST", f"{project}analyses/", wanted, 202)
        run("analysis", started["id"])
        analysis = self("GET", f"{project}analyses/{started['id']}/")
        assert analysis["status"] == "done", analysis["error"]
        return analysis

    def result(self, project, **wanted):
        """The rankings alone. The simulation that follows them takes most of an analysis's time."""
        with mock.patch("fmeaweb.analysis.task.add_insights"):
            return self.analyse(project, **wanted)["result"]

    def scores(self, project, method="rpn", **wanted):
        ranking = self.result(project, **wanted)["methods"][method]["ranking"]
        return {row["failure_mode"]: row["score"] for row in ranking}

    def pooled(self, project):
        """The ratings that count, by failure mode."""
        rows = {}
        for cell in self.rows(f"{project}ratings/?page_size=1000"):
            rows.setdefault(cell["failure_mode"], []).append(cell["value"])
        return rows

    def type_ratings(self, project, mode, **values):
        ratings = [{"failure_mode": mode, "factor": factor, "value": value} for factor, value in values.items()]
        return self("PATCH", f"{project}ratings/", {"ratings": ratings})["results"]

    def open_form(self, path):
        return Form(self, path, self.page(path))

    def join(self, project, username, role):
        other = Person(username)
        self("POST", f"{project}members/", {"username": username, "role": role}, 201)
        return other

    def page(self, path, expect=200):
        reply = self.pages.get(f"/{path}")
        assert reply.status_code == expect
        return reply.text

    def post(self, path, **fields):
        reply = self.pages.post(f"/{path}", fields, follow=True)
        assert reply.status_code == 200
        return reply.text


def small_document_ratings(rows):
    return [{k: v for k, v in rating.items() if k != "expert"} for rating in small_document({"": rows})["ratings"]]


def run_queued_jobs():
    for kind in settings.JOB_KINDS:
        for job_id in model_of(kind).objects.filter(status="queued").order_by("pk").values_list("pk", flat=True):
            run(kind, job_id)


def pytest_collection_modifyitems(config, items):
    """The run on PostgreSQL leaves out what it would only repeat: tests with no database, or one of their own."""
    if os.environ.get("TEST_DATABASE_URL"):
        repeated = {item for item in items if not _uses_the_suites_database(item)}
        config.hook.pytest_deselected(items=list(repeated))
        items[:] = [item for item in items if item not in repeated]


def _uses_the_suites_database(item):
    fixtures = set(item.fixturenames)
    has_its_own = fixtures & {"postgres", "sqlite_site"}
    return bool(fixtures & {"db", "transactional_db", "site"} or ("new_site" in fixtures and not has_its_own))


@pytest.fixture
def owner(db):
    return Person("owner")


@pytest.fixture(scope="session")
def postgres():
    server = Postgres()
    yield server
    server.stop()


@pytest.fixture
def broker(tmp_path):
    server = Redis(tmp_path)
    yield server
    server.stop()


def _database(request):
    """Sites run on the same kind of database as the rest of the suite."""
    on_postgres = os.environ.get("TEST_DATABASE_URL")
    return {"DATABASE_URL": request.getfixturevalue("postgres").new_database()} if on_postgres else {}


@pytest.fixture
def new_site(request, tmp_path):
    sites = []

    def make(**environment):
        sites.append(Site(tmp_path / f"site-{len(sites)}", **_database(request) | environment))
        return sites[-1]

    yield make
    for site in sites:
        site.stop()


@pytest.fixture
def sqlite_site(new_site):
    """A site on SQLite, whatever the rest of the suite runs on."""
    return lambda **environment: new_site(DATABASE_URL="", **environment)


@pytest.fixture(scope="session")
def site(request, tmp_path_factory):
    """One running site with one account, for tests that only add projects."""
    running = Site(tmp_path_factory.mktemp("site"), **_database(request))
    try:
        yield running.serve().sign_up()
    finally:
        running.stop()
