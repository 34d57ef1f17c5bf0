"""Two people with one form open keep both their changes, and are asked when they changed the same field."""

import html
import re

import pytest

from tests.cases import small_document

EXTRAS = {
    "actions": [{"failure_mode": "M1", "title": "Guard", "due": "2027-01-31", "notes": " Two\nlines "}],
    "reratings": [{"failure_mode": "M1", "values": {"O": 2}}],
}
# Each form: its address, what one person sends and what the other does, and a third value for the first field.
FORMS = {
    "failure mode": ("failure-modes/{}/", {"logged_as": "Wear"}, {"common": "on"}, "Heat"),
    "own weights": ("failure-modes/{}/weights/", {"weights_0": "2"}, {}, "5"),
    "factor": ("factors/{}/", {"weight": "2"}, {"name": "Harm"}, "3"),
    "wording": ("factors/{}/wording/", {"label_8": "Severe harm"}, {"label_9": "Death"}, "Injury"),
    "expert": ("experts/{}/", {"weight": "2"}, {"email": "design@example.org"}, "3"),
    "action": ("actions/{}/", {"due": "2028-02-01"}, {"status": "done"}, "2029-03-01"),
    "re-rating": ("rate-again/?key=M1", {"factor1": "3"}, {"note": "Tested"}, "4"),
    "settings": ("settings/", {"top_k": "7"}, {"ask_confidence": "on"}, "9"),
    "options": ("options/itara-topsis/", {"rho": "0.2"}, {"weighted": "on"}, "0.3"),
}


def values(form, names):
    return {name: form.fields.get(name, "").removesuffix(".0") for name in names}


@pytest.fixture(params=FORMS)
def both(request, owner):
    address, *changes = FORMS[request.param]
    project = owner.create(small_document({"E1": {"M1": []}}, **EXTRAS))
    if "{}" in address:
        address = address.format(owner.rows(f"{project}{address.split('/')[0]}/")[0]["id"])
    other = owner.join(project, "other", "analyst")
    return owner.open_form(project + address), other.open_form(project + address), *changes


def test_changes_to_different_fields_are_both_kept(owner, both):
    mine, theirs, first, second, _ = both
    assert "Saved" in mine.send(**first).text
    assert "Saved" in theirs.send(**second).text
    now = owner.open_form(mine.path)
    untouched = mine.fields.keys() - {"shown", "csrfmiddlewaretoken"}
    assert values(now, [*untouched, *first, *second]) == values(mine, untouched) | first | second


def test_changes_to_one_field_are_a_conflict_to_resolve(owner, both):
    mine, theirs, first, second, third = both
    (field,) = first
    mine.send(**first)
    asked = theirs.send(**{field: third}, **second)
    assert "Somebody else changed this" in asked.text
    assert values(owner.open_form(mine.path), first) == first
    assert "Saved" in asked.send().text
    assert values(owner.open_form(mine.path), [field, *second]) == {field: third} | second


def test_saving_an_untouched_form_changes_nothing(owner, both):
    mine, *_ = both
    history = f"{'/'.join(mine.path.split('/')[:2])}/history/"
    before = owner.rows(history)
    mine.send()
    assert owner.rows(history) == before


def test_a_role_and_a_kept_case_are_not_taken_for_what_the_page_showed(owner):
    cases = [{"S": weight, "O": 1, "D": 1} for weight in (2.0, 3.0)]
    project = owner.create(small_document(settings={"weight_cases": cases}))
    owner.analyse(project)
    first = html.unescape(re.search(r'name="remove" value="(.*?)"', owner.page(f"{project}sensitivity/"))[1])
    for _ in range(2):
        owner.post(f"{project}weight-cases/", remove=first)
    assert owner("GET", project)["settings"]["weight_cases"] == cases[1:]
    owner.join(project, "other", "analyst")
    member = f"{project}members/{owner.rows(f'{project}members/')[1]['id']}/"
    assert "Somebody else" in owner.post(member, shown="viewer", role="viewer")
    assert owner("GET", member)["role"] == "analyst"


@pytest.mark.parametrize(
    ("page", "field"), [("rate-again/?key=M1", "factor0"), ("failure-modes/{}/weights/", "weights_0")]
)
def test_a_box_never_comes_to_mean_another_factor(owner, page, field):
    project = owner.create(small_document({"E1": {"M1": []}}))
    form = owner.open_form(project + page.format(owner.rows(f"{project}failure-modes/")[0]["id"]))
    owner("PATCH", owner.row(f"{project}factors/", "D"), {"position": 1})
    before = owner("GET", f"{project}export/")
    assert "somebody changed the factors" in form.send(**{field: 5}).text
    assert owner("GET", f"{project}export/") == before
