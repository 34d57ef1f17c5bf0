import pytest

from fmeaweb.questionnaire.models import Rating
from tests.cases import small_document

GOOD = {"failure_mode": "M1", "factor": "S", "value": 7}


@pytest.fixture
def project(owner):
    return owner.create(small_document({"E1": {"M1": [], "M2": []}, "E2": {"M1": [9, 9, 9]}}))


@pytest.fixture
def link(owner, project):
    return owner.questionnaire(project)


def test_the_link_is_the_only_credential_and_shows_only_own_answers(client, link):
    assert client.patch(f"/api/v1/{link}", {"ratings": [GOOD]}, "application/json").status_code == 200
    shown = client.get(f"/api/v1/{link}")
    assert [rating["value"] for rating in shown.json()["ratings"]] == [7]
    assert "E2" not in shown.text
    assert client.get(f"/api/v1/{link[:-9]}00000000/").status_code == 404


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"ratings": [GOOD, GOOD | {"factor": "O", "value": 11}]}, "ratings[1].value"),
        ({"ratings": [GOOD, GOOD | {"factor": "X"}]}, "ratings[1].factor"),
        ({"ratings": [GOOD, GOOD | {"failure_mode": "M9"}]}, "ratings[1].failure_mode"),
        ({"ratings": [GOOD, GOOD | {"value": 2}]}, "ratings[1]"),
        ({"ratings": [GOOD, {"failure_mode": "M2", "factor": "S"}]}, "ratings[1].value"),
        ({"ratings": [GOOD | {"expert": "E2"}]}, "ratings[0].expert"),
        ({"ratings": [GOOD | {"at": 2**52}]}, "ratings[0].at"),
        ({"ratings": [GOOD], "importance": [{"factor": "S", "value": "A"}]}, "importance[0].value"),
        ({"ratings": [GOOD], "comparisons": [{"more": "S", "less": "S", "strength": 2}]}, "comparisons[0].less"),
    ],
)
def test_an_invalid_answer_names_the_field_and_saves_nothing(owner, link, changes, field):
    assert owner("PATCH", link, changes, 400)["field"] == field
    assert not Rating.objects.filter(response__expert__key="E1").exists()


def test_a_submitted_response_takes_repeats_but_no_change_until_it_is_reopened(owner, project, link):
    owner("PATCH", link, {"ratings": [GOOD]})
    assert owner("POST", f"{link}submit/") == owner("POST", f"{link}submit/")
    owner("PATCH", link, {"ratings": [GOOD]})
    assert owner("PATCH", link, {"ratings": [GOOD | {"value": 2}]}, 409)["code"] == "submitted"
    owner("POST", f"{owner.row(f'{project}experts/', 'E1')}reopen/")
    assert owner("PATCH", link, {"ratings": [GOOD | {"value": 2}]})["ratings"][0]["value"] == 2


def test_a_late_or_repeated_request_never_overwrites_a_newer_answer(owner, link):
    for value, at in ((3, 1000), (8, 3000), (5, 2000), (3, 1000)):
        reply = owner("PATCH", link, {"ratings": [GOOD | {"value": value, "at": at}]})
    assert reply["ratings"][0]["value"] == 8
    owner("PATCH", link, {"ratings": [{"failure_mode": "M1", "factor": "S", "comment": "Seen twice", "at": 1500}]})
    for more, less, at in (("O", "S", 2000), ("S", "O", 1000)):
        owner("PATCH", link, {"comparisons": [{"more": more, "less": less, "strength": 3, "at": at}]})
    stored = owner("GET", link)
    assert [(rating["value"], rating["comment"]) for rating in stored["ratings"]] == [(8, "Seen twice")]
    assert [answer["more"] for answer in stored["comparisons"]] == ["O"]


def test_an_inconsistent_set_names_the_answer_to_look_at_again(owner, link):
    def compare(more, less, strength):
        return owner("PATCH", link, {"comparisons": [{"more": more, "less": less, "strength": strength}]})[
            "inconsistencies"
        ]

    assert compare("S", "O", 2) == compare("O", "D", 3) == []
    assert compare("D", "S", 5) == [{"failure_mode": None, "more": "S", "less": "D", "implied_strength": 6}]
    assert compare("S", "D", 5) == []


def test_a_link_can_be_revoked_and_reissued_and_keeps_its_answers(owner, project, link):
    owner("PATCH", link, {"ratings": [GOOD]})
    expert = owner.row(f"{project}experts/", "E1")
    owner("DELETE", f"{expert}link/")
    assert owner("GET", expert)["link"] is None
    assert "withdrawn" in owner.page(link.replace("questionnaires", "q"), 404)
    fresh = owner("POST", f"{expert}link/")["token"]
    owner("GET", link, expect=404)
    assert owner("GET", f"questionnaires/{fresh}/")["ratings"][0]["value"] == 7


def test_a_link_that_was_sent_outlives_the_secret_key(owner, project, link, settings):
    settings.SECRET_KEY = "another-made-up-key"
    assert owner.questionnaire(project) != link
    assert owner("GET", link)["expert"] == owner("GET", owner.questionnaire(project))["expert"] == "Rater E1"
