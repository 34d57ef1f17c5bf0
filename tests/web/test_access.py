"""Every route in the URL table, against every role."""

import re
from itertools import product

import pytest
from django.db import transaction
from django.test import Client
from django.urls import get_resolver

from fmeaweb.exchange.models import keep_upload
from tests.cases import small_document
from tests.conftest import Person

ROLES = ("viewer", "analyst", "owner")
METHODS = ("GET", "POST", "PATCH", "PUT", "DELETE")
OPEN = r"healthz|api/v1/(schema|docs)/|sign-(in|out)/|forgotten/|q/worker.js|.*<str:token>.*"
# The least role for a project's routes, by the first that matches. Otherwise a viewer reads and an analyst writes.
NEEDS = {
    r"(POST|PATCH|DELETE) members/.*|DELETE |.* (archive|delete|erase|erasures)/|.* members/<id:id>/ page": "owner",
    r"POST analyses/<id:id>/what-if/": "viewer",
    r"GET (experts|items|shares|export|import|mails|preview|settings|copy|options|rate-again)/.*": "analyst",
    r"GET (room|suggestions)/.*": "analyst",
    r"GET (header|columns|limits|failure-modes|worksheet/row)/ page": "analyst",
    r"GET (factors|failure-modes|actions)/(new|<id:id>)/.* page": "analyst",
    r"GET .*": "viewer",
}


def routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + str(pattern.pattern)
        yield from routes(pattern.url_patterns, route) if hasattr(pattern, "url_patterns") else [route]


def least_role(method, route):
    call = f"{method} {route.split('<id:project_id>/')[1]}"
    calls = [call, f"{call} page"][: 1 if route.startswith("api/") else 2]
    return next((role for rule, role in NEEDS.items() if any(re.fullmatch(rule, c) for c in calls)), "analyst")


class World:
    """Someone's project with one of everything."""

    def __init__(self, owner, key="M1"):
        parts = {
            "actions": [{"failure_mode": key, "title": "Guard"}],
            "reratings": [{"failure_mode": key, "values": {"O": 1}}],
        }
        self.owner, self.path = (
            owner,
            owner.create(small_document({f"By {key}": {key: [8, 3, 4], "M2": [2, 2, 2]}}, **parts)),
        )
        self.key, self.id = key, self.path.split("/")[1]
        owner.analyse(self.path)
        owner("POST", f"{self.path}revisions/", {"reason": "Review"})
        lists = ("factors", "failure-modes", "experts", "actions", "reratings", "members", "analyses")
        self.ids = {name: owner.rows(f"{self.path}{name}/")[-1]["id"] for name in lists}
        self.ids |= {"tokens": owner.rows("tokens/")[0]["id"], "invitations": owner("POST", "invitations/")["id"]}
        self.ids["import"] = keep_upload(owner.user, owner.user.memberships.get().project, "a", b"Failure mode\nJam").pk
        self.token = owner.rows(f"{self.path}experts/")[0]["token"]
        self.room_token = owner("POST", f"{self.path}room/")["token"]
        self.ids["suggestions"] = owner("POST", f"questionnaires/{self.token}/suggestions/", {"name": "Rust"})["id"]

    def url(self, route, ids=None):
        route = re.sub(r"([\w-]+)/<id:id>", lambda found: f"{found[1]}/{(ids or self.ids)[found[1]]}", route)
        values = {"project_id": self.id, "number": 1, "method": "topsis", "kind": "answers", "token": self.token}
        return "/" + re.sub(r"<\w+:(\w+)>", lambda found: str(values.get(found[1], "x")), route) + f"?key={self.key}"


def status(client, method, url):
    with transaction.atomic():
        reply = client.generic(method, url)
        transaction.set_rollback(True)
    assert reply.status_code < 500
    return "sign in" if reply.get("Location", "").startswith("/sign-in/") else reply.status_code


def as_person(person, method, url):
    return status(person.client if url.startswith("/api/") else person.pages, method, url)


@pytest.fixture
def world(owner):
    return World(owner)


def test_without_an_account_only_the_open_routes_answer(world):
    closed = [route for route in routes() if not re.fullmatch(OPEN, route)]
    assert len(closed) > 100
    bearers = [Client(headers={"Authorization": f"Bearer {token}"}) for token in (world.token, world.room_token)]
    for client in (Client(), *bearers):
        client.get(f"/q/{world.token}/")
        found = {(route, method): status(client, method, world.url(route)) for route in closed for method in METHODS}
        assert {call: code for call, code in found.items() if code not in (401, "sign in")} == {}


def test_a_link_opens_its_own_questionnaire_and_nothing_else(world):
    linked = [route for route in routes() if "<str:token>" in route and not route.startswith("reset/")]
    opened = {route for route in linked if status(Client(), "GET", world.url(route)) != 404}
    assert opened == {route for route in linked if route.startswith(("q/", "api/v1/questionnaires/"))}
    own, world.token = world.token, world.room_token
    opened = {route for route in linked for m in METHODS if status(Client(), m, world.url(route)) not in (404, 405)}
    assert opened == {"r/<str:token>/", "api/v1/rooms/<str:token>/join/"}
    world.token = own
    world.owner("DELETE", f"{world.path}experts/{world.ids['experts']}/link/")
    assert {status(Client(), method, world.url(route)) for route in linked for method in ("GET", "POST")} <= {404, 405}


def test_to_an_outsider_a_project_does_not_exist(world):
    outsider = Person("outsider")
    private = [route for route in routes() if "<id:" in route]
    found = {(route, m): as_person(outsider, m, world.url(route)) for route in private for m in METHODS}
    assert {call for call, code in found.items() if code != 404 and (code != 405 or "project_id" in call[0])} == set()
    assert outsider.rows("projects/") == []


def test_a_member_may_do_what_the_role_allows_and_no_more(world):
    people = {"owner": world.owner} | {role: world.owner.join(world.path, role, role) for role in ROLES[:2]}
    wrong = {}
    for route, method in product((route for route in routes() if "<id:project_id>" in route), METHODS):
        for role, person in people.items():
            if (code := as_person(person, method, world.url(route))) == 405:
                break
            allowed = ROLES.index(role) >= ROLES.index(least_role(method, route))
            if (code == 403) == allowed or (code == 404 and "import/<id:id>" not in route):
                wrong[role, method, route] = code
    assert wrong == {}


def test_the_id_of_another_projects_object_finds_nothing(world):
    theirs = World(Person("other"), "SECRET")
    theirs.owner("POST", f"{theirs.path}members/", {"username": "owner", "role": "viewer"})
    for route in (route for route in routes() if "<id:id>" in route):
        assert {as_person(world.owner, m, world.url(route, theirs.ids)) for m in METHODS} <= {404, 405}, route
    for query in ("?analysis=", "compare/?with="):
        world.owner.page(f"{world.path}{query}{theirs.ids['analyses']}", 404)


def test_nor_does_its_key_or_id_in_a_body(world):
    theirs, owner = World(Person("other"), "SECRET"), world.owner
    before = theirs.owner("GET", f"{theirs.path}export/")
    for mode in ("SECRET", theirs.ids["failure-modes"], str(theirs.ids["failure-modes"])):
        for method, path, body in (
            ("POST", f"{world.path}actions/", {"failure_mode": mode, "title": "x"}),
            ("PATCH", f"{world.path}actions/{world.ids['actions']}/", {"failure_mode": mode}),
            ("POST", f"{world.path}reratings/", {"failure_mode": mode, "values": {"S": 1}}),
            ("POST", f"{world.path}rounds/", {"failure_modes": [mode]}),
            (
                "PATCH",
                f"questionnaires/{world.token}/",
                {"ratings": [{"failure_mode": mode, "factor": "S", "value": 1}]},
            ),
        ):
            owner(method, path, body, 400)
    owner("POST", f"{world.path}failure-modes/", {"name": "x", "project": int(theirs.id)}, 400)
    owner("POST", "invitations/", {"project": int(theirs.id)}, 404)
    owner("PATCH", f"{world.path}factors/{world.ids['factors']}/", {"id": theirs.ids["factors"], "weight": 2})
    assert theirs.owner("GET", f"{theirs.path}export/") == before


def test_no_two_views_share_a_name():
    def named(patterns):
        for pattern in patterns:
            yield from named(pattern.url_patterns) if hasattr(pattern, "url_patterns") else [pattern]

    views = {(own.name, own.callback) for own in named(get_resolver().url_patterns) if own.name}
    assert len(views) == len(dict(views))
