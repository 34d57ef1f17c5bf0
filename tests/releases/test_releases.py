"""What a release stored opens whole, and what its API offered is still there."""

import gzip
import io
import json
import re

import openpyxl
import pytest
from django.test import Client

from tests.formats.reading import edited, imported
from tests.releases.record import RELEASES, SECRET_KEY
from tests.services import PASSWORD

RESULT_PAGES = (
    "?",
    "methods/?all=1&",
    "sensitivity/?",
    "what-if/?factor=S&weight=1&factor=O&weight=2&factor=D&weight=3&",
    "agreement/?",
    "before-after/?",
    "working/?",
    "report/?",
    "compare/?",
    "result/?key=M2&",
)
OTHER_PAGES = (
    "",
    "worksheet/rows/",
    "form/?layout=aiag-vda",
    "factors/",
    "experts/",
    "rounds/",
    "actions/",
    "evidence/",
    "history/",
    "analyses/",
)


@pytest.fixture(params=sorted(RELEASES.iterdir()), ids=lambda folder: folder.name)
def release(request):
    return request.param


# What an upgrade is meant to change: an analysis by an earlier engine is out of date, and a reopened response counts.
CORRECTED = re.compile(r".*\.outdated: False is now True|.*rounds/\.results\[2\]\.submitted: 1 is now 2")


def unzipped(path):
    return json.loads(gzip.decompress(path.read_bytes()))


def lost(old, new, path=""):
    """The places where `new` lacks or changes something of `old`. It may add fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [place for key in old for place in lost(old[key], new.get(key, "(gone)"), f"{path}.{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [place for index in range(len(old)) for place in lost(old[index], new[index], f"{path}[{index}]")]
    return [] if old == new else [f"{path}: {old!r:.60} is now {new!r:.60}"]


def assert_site_is_whole(site, release):
    tokens = json.loads((release / "tokens.json").read_text())
    site.token = tokens["api"]
    replies = unzipped(release / "replies.json.gz")
    for reply in replies.values():
        reply.pop("summary", None)  # sentences may be reworded
    changed = lost(replies, {path: site.api("GET", path) for path in replies})
    assert [place for place in changed if not CORRECTED.fullmatch(place)] == []
    document = json.loads((release / "project.json").read_text())
    reopened = next(r for r in document["responses"] if (r["expert"], r.get("round")) == ("E2", 3))
    reopened["reopened"] = reopened.pop("draft", True)
    assert lost(document, site.api("GET", "projects/1/export/")) == []

    assert site.send_form(f"{site.url}/sign-in/", username="analyst", password=PASSWORD).url == f"{site.url}/"
    for project, name in (("projects/1/", "Shaft cracks"), ("projects/2/", "Chute jams")):
        for page in OTHER_PAGES:
            assert site.http.get(f"{site.url}/{project}{page}").ok, page
        for analysis in site.api("GET", f"{project}analyses/")["results"]:
            pages = {
                page: site.http.get(f"{site.url}/{project}{page}analysis={analysis['id']}") for page in RESULT_PAGES
            }
            assert [page for page, reply in pages.items() if not reply.ok] == []
            silent = {page for page, reply in pages.items() if name not in reply.text}
            assert silent <= {"agreement/?", "before-after/?"}
    for token in tokens["experts"].values():
        assert "Shaft cracks" in site.http.get(f"{site.url}/q/{token}/").text


def test_a_database_opens(release, sqlite_site):
    site = sqlite_site(SECRET_KEY=SECRET_KEY)
    (site.folder / "data").mkdir()
    (site.folder / "data" / "fmeaweb.sqlite3").write_bytes(gzip.decompress((release / "database.gz").read_bytes()))
    assert_site_is_whole(site.serve(), release)
    result = site.analyse("projects/1/")["result"]
    scores = {row["failure_mode"]: row["score"] for row in result["methods"]["rpn"]["ranking"]}
    assert (result["unranked"], scores["M2"]) == (["M5"], pytest.approx(9 * 3 * 3))  # after the actions, by E1 and E2
    assert site.api("POST", "projects/1/failure-modes/", {"name": "Rust"})["key"] == "M7"  # M6 was deleted

    book = edited((release / "questionnaire.xlsx").read_bytes(), "Ratings", G5=9)
    link = f"questionnaires/{site.experts('projects/1/')['E5']['token']}/workbook/"
    assert site.api("POST", link, files={"file": book}) == {"answers": 1}

    assert not site.experts("projects/2/")["E1"]["team"]
    assert "Mark it as the team" in site.http.get(f"{site.url}/projects/2/experts/").text


def test_a_backup_restores(release, new_site):
    site = new_site(SECRET_KEY=SECRET_KEY)
    site.command("restore", release / "backup")
    assert_site_is_whole(site.serve(), release)


@pytest.mark.parametrize("file", ["project.json", "workbook.xlsx"])
def test_a_document_and_a_workbook_come_back_whole(release, owner, file):
    project = f"projects/{owner('POST', 'imports/', (release / file).read_bytes(), 201)['id']}/"
    assert lost(json.loads((release / "project.json").read_text()), owner("GET", f"{project}export/")) == []


def schema_facts(schema):
    """Every operation, parameter, status, media type and field, each as a line of text."""

    def fields(node, path, inside):
        if "$ref" in node:
            name = node["$ref"].rsplit("/", 1)[1]
            if name not in inside:
                yield from fields(schema["components"]["schemas"][name], path, {*inside, name})
        yield from (f"{path} may be {value}" for value in node.get("enum", ()))
        if path.split()[2] != "takes":
            yield from (f"{path}.{name} is always there" for name in node.get("required", ()))
        for name, child in node.get("properties", {}).items():
            yield f"{path}.{name}"
            yield from fields(child, f"{path}.{name}", inside)
        for child in (node.get("items"), node.get("additionalProperties"), *node.get("anyOf", ())):
            if isinstance(child, dict):
                yield from fields(child, path, inside)

    for route, operations in schema["paths"].items():
        for method, operation in operations.items():
            yield f"{method} {route} is {operation['operationId']}"
            yield from (f"{method} {route} ?{parameter['name']}" for parameter in operation.get("parameters", ()))
            for label, body in ({"takes": operation.get("requestBody", {})} | operation["responses"]).items():
                yield f"{method} {route} {label}"
                for media, content in body.get("content", {}).items():
                    yield from fields(content["schema"], f"{method} {route} {label} {media}", set())


def test_no_route_or_field_has_gone(release, db):
    then = set(schema_facts(unzipped(release / "schema.json.gz")))
    now = set(schema_facts(json.loads(Client().get("/api/v1/schema/?format=json").content)))
    assert "get /api/v1/projects/{project_id}/analyses/{id}/ 200 application/json.result.methods.ranking.rank" in then
    assert sorted(then - now) == []


def test_only_what_was_typed_into_a_workbook_is_read_as_an_edit(release, owner):
    data = (release / "workbook.xlsx").read_bytes()
    assert owner("POST", "imports/?preview=true", data)["notices"] == []
    row = next(row for row in openpyxl.load_workbook(io.BytesIO(data))["FMEA"] if row[0].value == "M1")
    document = owner("GET", f"{imported(owner, edited(data, 'FMEA', **{row[6].coordinate: 10}))}export/")
    then = json.loads((release / "project.json").read_text())
    added = [rating for rating in document["ratings"] if rating not in then["ratings"]]
    assert added == [{"expert": "E6", "failure_mode": "M1", "factor": "S", "value": 10, "round": 3}]
    assert document["reratings"] == then["reratings"]
