import json

import pytest

from fmeaweb.projects.models import Project
from tests.cases import case, small_document
from tests.conftest import Person

RATING = {"expert": "E1", "failure_mode": "M1", "factor": "S", "value": 5}
PAIR = {"expert": "E1", "more": "S", "less": "O", "strength": 3}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"name": " "}, "name"),
        ({"name": "a\0b"}, "name"),
        ({"scale": "1-11"}, "scale"),
        ({"format": "other"}, "format"),
        ({"version": 2, "new": 1}, "version"),
        ({"colour": "red"}, "colour"),
        ({"factors": []}, "factors"),
        ({"factors": [{"key": "S"}, {"key": "S"}]}, "factors[1].key"),
        ({"factors": [{"key": f"F{n}"} for n in range(13)]}, "factors"),
        ({"experts": [{"key": "E1", "weight": -1}]}, "experts[0].weight"),
        ({"experts": [{"key": "E1", "email": "nobody"}]}, "experts[0].email"),
        ({"failure_modes": [{"name": "No key"}]}, "failure_modes[0].key"),
        ({"failure_modes": [{"key": "M1", "weights": {"X": 1}}]}, "failure_modes[0].weights"),
        *(
            ({"ratings": [RATING | {"value": v}]}, "ratings[0].value")
            for v in (0, 10.5, True, "VH", {"3": 0.5}, [5], 10**400)
        ),
        ({"ratings": [RATING | {"value": {"3": 1.5, "4": -0.5}}]}, "ratings[0].value"),
        ({"ratings": [RATING | {"confidence": "EH"}]}, "ratings[0].confidence"),
        ({"ratings": [RATING | {"expert": "E9"}]}, "ratings[0].expert"),
        ({"ratings": [RATING | {"round": 0}]}, "ratings[0].round"),
        ({"ratings": [{"expert": "E1", "failure_mode": "M1", "factor": "S"}]}, "ratings[0].value"),
        ({"ratings": [RATING, RATING]}, "ratings[1]"),
        ({"importance": [{"expert": "E1", "factor": "S", "value": 7}]}, "importance[0].value"),
        ({"comparisons": [PAIR | {"strength": 10}]}, "comparisons[0].strength"),
        ({"comparisons": [PAIR | {"less": "S"}]}, "comparisons[0].less"),
        ({"comparisons": [PAIR, PAIR | {"more": "O", "less": "S"}]}, "comparisons[1]"),
        ({"options": {"magic": {}}}, "options.magic"),
        ({"options": {"z-vikor": {"v": 2}}}, "options.z-vikor.v"),
        ({"options": {"saw": {"weights": {"S": 1}}}}, "options.saw.weights"),
    ],
)
def test_an_invalid_document_names_the_field_and_saves_nothing(owner, change, field):
    assert owner("POST", "projects/", small_document() | change, 400)["field"] == field
    assert not Project.objects.exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_document_may_carry_a_byte_order_mark(owner, encoding):
    text = json.dumps(small_document(name="Pumpe ä"), ensure_ascii=False)
    assert owner("POST", "projects/", text.encode(encoding))["name"] == "Pumpe ä"


@pytest.mark.parametrize("name", ["turbine", "canal", "geothermal", "excavator"])
def test_an_export_holds_all_that_was_imported(owner, name):
    exported = owner("GET", f"{owner.create(case(name))}export/")
    assert {field: exported[field] for field in case(name)} == case(name)


def test_list_change_and_delete(owner):
    project, other = owner.create(), owner.create()
    listing = owner("GET", "projects/?page_size=1")
    assert (listing["count"], len(listing["results"])) == (2, 1)
    assert "page=2" in listing["next"]
    owner("PATCH", project, {"name": "Valve", "settings": {"lead_method": "rpn"}})
    changed = owner("PATCH", project, {"settings": {"top_k": 5}})
    assert (changed["name"], changed["settings"]["lead_method"], changed["settings"]["top_k"]) == ("Valve", "rpn", 5)
    assert owner("PATCH", project, changed) == changed
    assert owner("PATCH", project, {"nmae": "x"}, 400)["field"] == "nmae"
    owner("DELETE", project, expect=204)
    owner("GET", project, expect=404)
    assert len(owner("GET", f"{other}export/")["ratings"]) == 9


def test_rows_get_keys_and_keep_their_order(owner):
    experts = f"{owner.create()}experts/"
    added = owner("POST", experts, {"name": "Design"}, 201)
    assert added["key"] == "E2"
    assert added["link"] == f"http://testserver/q/{added['token']}/"
    assert owner("POST", experts, {"key": "E2"}, 400)["field"] == "key"
    owner("POST", experts, {"name": "Safety", "position": 1, "weight": 2})
    owner("DELETE", f"{experts}{added['id']}/")
    assert [(row["key"], row["position"], row["weight"]) for row in owner.rows(experts)] == [("E3", 1, 2), ("E1", 2, 1)]


def test_a_project_keeps_an_owner_and_is_hidden_from_others(owner):
    project, outsider = owner.create(), Person("outsider")
    own = f"{project}members/{owner.rows(f'{project}members/')[0]['id']}/"
    assert owner("DELETE", own, expect=409)["code"] == "last-owner"
    outsider("GET", project, expect=404)
    assert outsider.rows("projects/") == []
    owner("POST", f"{project}members/", {"username": "outsider", "role": "owner"})
    owner("PATCH", own, {"role": "viewer"})
    owner("PATCH", project, {"name": "Mine"}, 403)


def test_a_token_is_shown_once_and_can_be_revoked(owner):
    made = owner("POST", "tokens/", {"name": "script"}, 201)
    assert made["token"] not in str(list(owner.user.api_tokens.values())) + str(owner.rows("tokens/"))
    headers = {"Authorization": f"Bearer {made['token']}"}
    assert owner.client.get("/api/v1/projects/", headers=headers).status_code == 200
    owner("DELETE", f"tokens/{made['id']}/")
    assert owner.client.get("/api/v1/projects/", headers=headers).status_code == 401
