import zlib

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile

from fmeaweb.projects.models import Event
from tests.cases import small_document, weighted
from tests.conftest import run_queued_jobs

# A role stands for the person here, so that no name is made up.
NAME, LATER_NAME, ADDRESS, SAID = "Night welder", "Nightshift lead", "welder@example.org", "I saw it crack twice"


def everything_stored():
    def text(value):
        return str(zlib.decompress(value)) if isinstance(value, bytes | memoryview) and len(value) else str(value)

    models = (model for model in apps.get_models() if model.__module__.startswith("fmeaweb"))
    return " ".join(text(value) for model in models for row in model.objects.values_list() for value in row).lower()


@pytest.fixture
def project(owner, settings):
    rows = {"M1": [8, 3, 4], "M2": [5, 6, 7], "M3": [2, 2, 2]}
    data = weighted({"welder-7": rows | {"M1": [10, 9, 9]}, "E2": rows}, 3, 1)
    data["experts"][0] |= {"name": NAME, "email": ADDRESS}
    data["ratings"][-1]["comment"] = f"As the {NAME} says"
    data["comparisons"] = [{"expert": "welder-7", "more": a, "less": b, "strength": 9} for a, b in ("SO", "OD", "DS")]
    data["actions"] = [{"failure_mode": "M1", "title": "Guard", "owner": NAME}]
    data["worksheet"] = {"header": [{"label": "Team", "value": f"{NAME}, Rater E2"}]}
    data["settings"] = {"experts_suggest": True}
    path = owner.create(data)
    link = owner.questionnaire(path, "welder-7")
    owner("POST", f"{link}reopen/")
    owner("PATCH", link, {"ratings": [{"failure_mode": "M2", "factor": "S", "value": 9, "comment": SAID}]})
    owner("POST", f"{link}submit/")
    owner("POST", f"{link}suggestions/", {"name": "Rust"})
    settings.EMAIL_HOST = "mail.invalid"  # the test backend keeps the mail in memory
    owner("POST", f"{path}mails/", {"experts": ["welder-7"]})
    owner("PATCH", f"{path}worksheet/", {"header": [{"label": "Led by", "value": NAME}]})
    owner("POST", f"{path}revisions/", {"reason": "Review"})
    owner.analyse(path)
    owner("PATCH", owner.row(f"{path}experts/", "welder-7"), {"name": LATER_NAME, "email": f"new-{ADDRESS}"})
    owner("DELETE", owner.row(f"{path}failure-modes/", "M3") + "?confirm=true")
    run_queued_jobs()
    return path


def test_the_history_holds_no_address(owner, project):
    owner("POST", f"{project}experts/", {"name": "Fitter", "email": "fitter@example.org"})
    owner("DELETE", owner.row(f"{project}experts/", "welder-7") + "?confirm=true")
    history = str(owner.rows(f"{project}history/"))
    assert "another address" in history
    assert "@" not in history


@pytest.mark.parametrize("deleted_first", [False, True])
def test_an_erased_person_is_nowhere_and_the_record_stays(owner, project, deleted_first):
    old = {"field": "email", "old": None, "new": ADDRESS}  # as the first release wrote it
    Event.objects.create(
        project_id=project.split("/")[1], kind="expert", verb="changed", subject=f"welder-7 {LATER_NAME}", changes=[old]
    )
    first = next(f"{project}analyses/{own['id']}/" for own in owner.rows(f"{project}analyses/") if not own["automatic"])
    if deleted_first:
        owner("DELETE", owner.row(f"{project}experts/", "welder-7") + "?confirm=true")
        owner("POST", f"{project}experts/", {"key": "E3", "name": "Fitter"})
    history, ranking = owner.rows(f"{project}history/"), owner("GET", first)["result"]["methods"]["rpn"]["ranking"]
    traces = [text.lower() for text in (NAME, LATER_NAME, ADDRESS, SAID, "welder-7")]
    assert all(trace in everything_stored() for trace in traces)
    owner("POST", f"{project}erasures/", {"key": "welder-7"}, 409)
    assert owner.rows(f"{project}history/") == history
    assert "The person is erased" in owner.post(f"{project}erase/", person=f"welder-7 {LATER_NAME}", confirm="yes")
    run_queued_jobs()

    assert [trace for trace in traces if trace in everything_stored()] == []
    kept = owner.rows(f"{project}history/")[-len(history) :]
    assert [[own[part] for part in ("id", "at", "kind", "verb")] for own in kept] == [
        [own[part] for part in ("id", "at", "kind", "verb")] for own in history
    ]
    (rated,) = (own for own in kept if own["kind"] == "rating")
    assert (rated["actor"], rated["subject"]) == ("Erased person", "M2 S, Erased person, round 1")
    assert {change["new"] for change in rated["changes"]} == {"erased"}
    lost = next(
        c["old"] for own in kept if own["kind"] == "failure-mode" for c in own["changes"] if c["field"] == "ratings"
    )
    assert {rating[0] for rating in lost} == {"E2"}
    assert owner("GET", first)["result"]["methods"]["rpn"]["ranking"] == ranking
    assert [own["expert"] for own in owner("GET", f"{first}failure-mode/?key=M1")["factors"][0]["answers"]] == ["E2"]
    owner("POST", f"{first}what-if/", {"weights": {"S": 1, "O": 2, "D": 1}})
    for page in ("", "agreement/", "result/?key=M2&", "working/", "methods/", "report/"):
        assert "Pump" in owner.page(f"{project}{page}{'?' * ('?' not in page)}analysis={first.split('/')[-2]}")
    assert owner.pooled(project)["M1"] == [8, 3, 4]
    assert "welder-7" not in str(owner.rows(f"{project}erasures/"))


def test_whoever_took_over_the_key_is_left_alone(owner, project):
    owner("DELETE", owner.row(f"{project}experts/", "E2") + "?confirm=true")
    owner("POST", f"{project}experts/", {"key": "E2", "name": "Fitter"})
    owner.answer(project, "E2", {"M1": [1, 1, 1]})
    owner("POST", f"{project}erasures/?confirm=true", {"key": "E2"}, 400)
    owner("POST", f"{project}erasures/?confirm=true", {"key": "E2", "name": "Rater E2"})
    assert "rater e2" not in everything_stored()
    assert [own["changes"][0]["new"] for own in owner.rows(f"{project}history/?kind=rating&actor=Fitter")] == [1, 1, 1]


def test_a_name_within_another_or_an_ordinary_word_damages_nothing_else(owner):
    data = small_document({key: {"M1": [8, 3, 4]} for key in ("E1", "E2", "E3")})
    data["experts"][:2] = [{"key": "E1", "name": "Seal"}, {"key": "E2", "name": "Seal fitter"}]
    data["actions"] = [
        {"failure_mode": "M1", "title": "Replace the seal", "owner": who} for who in ("Seal", "Seal fitter")
    ]
    path = owner.create(data)
    owner("PATCH", owner.row(f"{path}failure-modes/", "M1"), {"name": "Seal leaks"})
    upload = SimpleUploadedFile("seal_fitter.csv", b"Failure mode\nJam")
    assert owner.client.post(f"/api/v1/{path}imports/", {"file": upload}).status_code == 200
    owner.analyse(path)
    owner("DELETE", owner.row(f"{path}experts/", "E2") + "?confirm=true")
    assert "in 1 text: “Seal”" in owner("POST", f"{path}erasures/", {"key": "E1"}, 409)["detail"]
    assert owner.rows(f"{path}actions/")[0]["owner"] == "Seal"
    owner("POST", f"{path}erasures/?confirm=true", {"key": "E1"})
    assert [(own["title"], own["owner"]) for own in owner.rows(f"{path}actions/")] == [
        ("Replace the seal", "Erased person"),
        ("Replace the seal", "Seal fitter"),
    ]
    assert owner.rows(f"{path}history/?kind=failure-mode")[0]["changes"][0]["new"] == "Seal leaks"
    owner("POST", f"{path}erasures/?confirm=true", {"key": "E2"})
    assert "fitter" not in everything_stored()
