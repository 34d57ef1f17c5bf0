import pytest
from django.db import IntegrityError, transaction

from fmeaweb.projects.models import Event
from tests.cases import small_document
from tests.formats.reading import rows_of


@pytest.fixture
def project(owner):
    """One that has been through everything."""
    project = owner.create(small_document({"E1": {"M1": [8, 3, 4], "M2": [5, 6, 7], "M3": [2, 2, 2]}, "E2": {}}))
    owner("PATCH", f"{owner.row(f'{project}factors/', 'S')}?confirm=true", {"terms": {"9": {"label": "Dire"}}})
    owner("PATCH", project, {"options": {"z-vikor": {"v": 0.7}}})
    owner("POST", f"{project}rounds/", {"failure_modes": ["M1"], "after_action": True, "note": "Again"})
    owner.answer(project, "E1", {"M1": [8, 2, 4]})
    draft = {"failure_mode": "M1", "factor": "S", "value": 9, "confidence": "H"}
    for change in ({}, {"value": 7, "comment": "=Second thoughts"}):
        owner("PATCH", owner.questionnaire(project, "E2"), {"ratings": [draft | change]})
    owner.post(
        f"{project}actions/new/", failure_mode="M2", title="Guard", kind="detective", status="open", due="2027-01-31"
    )
    owner("POST", f"{project}reratings/", {"failure_mode": "M2", "values": {"D": 2.5}, "note": "Tested"})
    owner("POST", f"{project}failure-log/", b"Failure,Date,Downtime\nBelt,2026-01-02,1.5")
    owner("POST", f"{project}imports/", b"Failure mode\nJam\nCrack")
    owner("DELETE", f"{owner.row(f'{project}failure-modes/', 'M3')}?confirm=true")
    return project


def test_each_change_is_recorded_with_who_how_old_and_new(owner, project):
    owner.join(project, "reader", "viewer")
    entries = owner.rows(f"{project}history/")
    assert {(e["kind"], e["via"]) for e in entries} >= {
        ("factor", "api"), ("options", "api"), ("member", "api"),
        ("action", "page"), ("rerating", "api"), ("round", "api"),
    }  # fmt: skip
    assert [e["kind"] for e in entries if e["via"] == "import"] == ["import"]
    changed = owner.rows(f"{project}history/?kind=rating&actor=E2&search=M1 S")[0]
    assert (changed["actor"], changed["changes"][0]) == ("Rater E2", {"field": "value", "old": 9, "new": 7})
    assert owner.rows(f"{project}history/?until=2020-01-01") == []
    assert owner("GET", f"{project}history/?since=yesterday", expect=400)["field"] == "since"


def test_the_export_has_a_row_a_change_and_no_token(owner, project):
    expert = owner.row(f"{project}experts/", "E1")
    tokens = [owner.token, owner("GET", expert)["token"], owner("POST", f"{expert}link/")["token"]]
    text = owner("GET", f"{project}history/export/").decode()
    assert ["comment", "", "'=Second thoughts"] in [row[-3:] for row in rows_of(text)]
    assert not any(token[:16] in text for token in tokens)
    assert owner.page(f"{project}history/?download") == text


def test_a_viewer_sees_no_expert_in_it(owner, project):
    viewer = owner.join(project, "reader", "viewer")
    seen = viewer("GET", f"{project}history/export/").decode() + viewer.page(f"{project}history/")
    assert "Guard" in seen
    assert not any(trace in seen for trace in ("Rater", '"E1"', "E1, 1", "Second thoughts"))


def test_nobody_can_edit_it(owner, project):
    for method in ("POST", "PATCH", "DELETE"):
        owner(method, f"{project}history/", {}, 405)
    with pytest.raises(IntegrityError, match="cannot be edited"), transaction.atomic():
        Event.objects.update(actor="someone else")


def test_the_whole_project_comes_back_from_export_and_import(owner, project):
    document = owner("GET", f"{project}export/")
    assert all(document[part] for part in ("rounds", "actions", "reratings", "failure_log", "options"))
    assert {"expert": "E2", "round": 2, "draft": True} in document["responses"]
    copies = [
        owner("POST", "projects/", document),
        owner("POST", "imports/", owner("GET", f"{project}export/workbook/")),
        owner("POST", f"{project}copy/", {"name": "Pump", "with_answers": True}),
    ]
    for copy in copies:
        assert owner("GET", f"projects/{copy['id']}/export/") == document
        assert owner.result(f"projects/{copy['id']}/") == owner.result(project)


def test_a_copy_starts_afresh_with_new_links_and_deleting_asks_first(owner, project):
    owner("PATCH", project, {"archived": True})
    copy = f"projects/{owner('POST', f'{project}copy/')['id']}/"
    document = owner("GET", f"{copy}export/")
    assert (document["name"], document["ratings"], len(document["failure_modes"])) == ("Copy of Pump", [], 4)
    assert owner.questionnaire(copy) != owner.questionnaire(project)
    assert f"/{project}export/document/" in owner.post(f"{project}delete/")
    owner.post(f"{project}delete/", confirm="yes")
    assert [row["name"] for row in owner.rows("projects/")] == ["Copy of Pump"]
