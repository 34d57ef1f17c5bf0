from fmeaweb import limits
from tests.cases import small_document


def test_suggestions_are_taken_in_the_room_or_where_the_analyst_allows(owner):
    path = owner.create()
    expert = owner.questionnaire(path)

    def is_taken(expect):
        owner("POST", f"{expert}suggestions/", {"name": "Rust"}, expect)
        return owner("GET", expert)["takes_suggestions"]

    assert not is_taken(409)
    owner("POST", f"{path}room/")
    assert is_taken(201)
    owner("PATCH", f"{path}room/", {"takes_suggestions": False})
    assert not is_taken(409)
    owner("DELETE", f"{path}room/")
    owner("PATCH", path, {"settings": {"experts_suggest": True}})
    assert is_taken(201)
    assert len(owner.rows(f"{path}suggestions/")) == 1
    owner("POST", f"{expert}suggestions/", {"name": " "}, 400)


def test_they_are_accepted_edited_merged_or_declined_beside_their_repeats(owner):
    document = small_document(settings={"experts_suggest": True})
    document["failure_modes"][0] |= {"name": "Wrong dose given", "cause": "Slip"}
    path = owner.create(document)
    given = [
        ("Dose is wrong", "Handwriting"),
        ("Pump alarm ignored", ""),
        ("Ignored pump alarms", "Noise"),
        ("Lunch", ""),
    ]
    sent = [owner("POST", f"{owner.questionnaire(path)}suggestions/", {"name": n, "cause": c})["id"] for n, c in given]
    dose, alarm, alarms, lunch = (f"{path}suggestions/{id}/" for id in sent)
    repeats = [[other["name"] for other in own["repeats"]] for own in owner.rows(f"{path}suggestions/")]
    assert repeats == [["Wrong dose given"], ["Ignored pump alarms"], ["Pump alarm ignored"], []]
    assert owner("POST", f"{dose}merge/", {"failure_mode": "M1"})["cause"] == "Slip\nHandwriting"
    owner("POST", f"{alarm}accept/", {"repeats": [sent[0]]}, 409)
    row = owner("POST", f"{alarm}accept/", {"name": "Alarm is ignored", "item": "Pump", "repeats": [sent[2]]}, 201)
    assert (row["key"], row["name"], row["item"], row["cause"]) == ("M4", "Alarm is ignored", "Pump", "Noise")
    owner("POST", f"{alarms}accept/", expect=409)
    owner("POST", f"{lunch}decline/")
    assert [own["status"] for own in owner.rows(f"{path}suggestions/")] == ["merged", "accepted", "merged", "declined"]
    assert owner.pooled(path)["M1"] == [8, 3, 4]
    assert "Rater E1" not in str(owner.join(path, "viewer", "viewer").rows(f"{path}history/"))


def test_one_expert_cannot_flood_the_list(meeting, owner, monkeypatch):
    monkeypatch.setattr(limits, "SUGGESTIONS_EACH", 2)
    loud, quiet = meeting.join(), meeting.join()
    for phone, name, expect in ((loud, "A", 201), (loud, "B", 201), (loud, "C", 409), (quiet, "C", 201)):
        owner("POST", f"{phone}suggestions/", {"name": name}, expect)
