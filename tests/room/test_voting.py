import pytest

from tests.cases import small_document
from tests.conftest import run_queued_jobs
from tests.room.conftest import Meeting

UNRATED = [None, None, None]


def counts(room):
    return [spread["counts"] for spread in room["spreads"]]


def test_votes_count_from_the_reveal_with_their_weights_and_not_before(meeting, owner):
    first, second, third = (meeting.join() for _ in range(3))
    owner("PATCH", owner.row(f"{meeting.path}experts/", "E2"), {"weight": 3})
    meeting.do("all")
    meeting.vote(first, "M1", [8, 2, 5])
    meeting.vote(second, "M1", [4, None, 5])
    meeting.vote(third, "M1", [6])
    assert (meeting.room["answered"], meeting.room["voters"], meeting.pooled["M1"]) == (2, 3, UNRATED)
    room = meeting.do("reveal")
    assert counts(room) == [{"4": 1, "6": 1, "8": 1}, {"2": 1}, {"5": 2}]
    assert [(spread["disputed"], spread["cant_judge"]) for spread in room["spreads"]] == [
        (True, 0),
        (False, 1),
        (False, 0),
    ]
    assert meeting.pooled["M1"] == [(3 * 8 + 4 + 6) / 5, 2, 5]
    meeting.vote(third, "M1", [1], 409)


def test_no_unrevealed_vote_reaches_another_screen(meeting, owner):
    voter, other = meeting.join(), meeting.join()

    def screens():
        own = {key: value for key, value in owner("GET", f"{other}room/").items() if key != "server_time"}
        page = owner.page(f"{meeting.path}room/projector/").split("csrfmiddlewaretoken")[0]
        return own, meeting.room, page, owner("GET", other)["panel"]

    for move in ("all", "again"):
        meeting.do(move)
        meeting.vote(voter, "M1", [2, 2, 2])
        before = screens()
        meeting.vote(voter, "M1", [9, 8, 7])
        assert screens() == before
        assert before[0]["spreads"] == before[1]["spreads"] == []
        meeting.do("reveal")
    before = screens()
    owner("PATCH", voter, {"ratings": [{"failure_mode": "M1", "factor": "S", "value": 1}]})
    assert screens() == before


def test_a_second_vote_replaces_the_first_and_what_was_settled(meeting, owner):
    first, second = meeting.join(), meeting.join()
    meeting.do("all")
    meeting.vote(first, "M1", [8, 2, 5])
    meeting.vote(second, "M1", [2, 2, 5])
    settled = meeting.do("settle", values={"S": 9}, reason="The worst case")["spreads"][0]
    assert (settled["value"], settled["source"], settled["counts"]) == (9, "settled", {"2": 1, "8": 1})
    team = [rating for rating in owner("GET", f"{meeting.path}export/")["ratings"] if rating.get("settled")]
    assert [(rating["value"], rating["comment"]) for rating in team] == [(9, "The worst case")]
    assert "The worst case" in str(owner.rows(f"{meeting.path}history/"))
    assert meeting.do("next")["stage"] == "voting"
    assert meeting.do("back")["stage"] == "revealed"
    assert meeting.do("again")["answered"] == 0
    assert owner("GET", f"{second}room/")["confirmed"] == []
    meeting.vote(second, "M1", [6, 2, 5])
    assert (meeting.room["answered"], meeting.pooled["M1"]) == (1, [5, 2, 5])
    assert counts(meeting.do("reveal"))[0] == {"6": 1, "8": 1}
    assert meeting.pooled["M1"] == [7, 2, 5]


@pytest.mark.parametrize("going_on", ["next", "finish", "gather", "close", "round"])
def test_going_on_without_a_reveal_loses_no_vote(meeting, owner, going_on):
    phone = meeting.join()
    meeting.do("show", failure_mode="M2")
    meeting.vote(phone, "M2", [3, 4, 5])
    if going_on == "round":
        owner("POST", f"{meeting.path}rounds/", {})
    elif going_on == "close":
        owner("DELETE", f"{meeting.path}room/")
    else:
        meeting.do(going_on)
    assert meeting.pooled["M2"] == [3, 4, 5]


def test_a_reveal_submits_no_other_draft_and_the_project_still_copies(meeting, owner):
    invited = owner.questionnaire(meeting.path)
    owner.answer(meeting.path, "E1", {"M1": [1, 1, 1], "M3": [9, 9, 9]}, submit=False)
    phone = meeting.join()
    meeting.do("all")
    meeting.vote(phone, "M1", [5, 5, 5])
    assert counts(meeting.do("reveal"))[0] == {"5": 1}  # the invited expert is not in the room
    meeting.do("again")
    meeting.vote(invited, "M1", [3])
    meeting.do("reveal")
    expected = {"M1": [4, 5, 5], "M2": UNRATED, "M3": UNRATED}
    assert meeting.pooled == owner.pooled(owner.create(owner("GET", f"{meeting.path}export/"))) == expected
    owner("DELETE", f"{meeting.path}room/")
    assert [expert["status"] for expert in owner.rows(f"{meeting.path}experts/")] == ["draft", "submitted"]
    owner("POST", f"{invited}submit/")
    assert meeting.pooled["M3"] == [9, 9, 9]


def test_only_the_disputed_rows_are_walked_and_the_last_screen_is_the_ranking(owner):
    ratings = {
        "E1": {"M1": [5, 5, 5], "M2": [1, 5, 5], "M3": [9, 1, 2]},
        "E2": {"M1": [5, 5, 5], "M2": [9, 5, 5], "M3": [9, 9, 2]},
    }
    meeting = Meeting(owner, small_document(ratings, settings={"lead_method": "rpn"}))
    room = meeting.do("disputed")
    assert (room["failure_mode"]["key"], room["place"], room["places"]) == ("M2", 1, 2)
    meeting.vote(owner.questionnaire(meeting.path), "M2", [9])  # who had submitted
    meeting.do("next", step=room["step"])
    meeting.do("next", 409, step=room["step"])
    assert (meeting.do("next")["stage"], meeting.room["ranking"]) == ("finished", None)
    run_queued_jobs()
    assert [row["name"] for row in meeting.room["ranking"]] == ["Failure M2", "Failure M1", "Failure M3"]


def test_the_room_follows_changes_to_the_project(meeting, owner):
    stays, goes = meeting.join(), meeting.join()
    meeting.do("all")
    meeting.vote(stays, "M1", [10, 1, 1])
    meeting.vote(goes, "M1", [2, 1, 1])
    meeting.vote(goes, "M1", [11], 400)
    meeting.vote(goes, "M2", [2], 409)
    meeting.do("reveal")
    owner.post(f"{meeting.path}room/", remove=meeting.room["experts"][1]["id"], confirm="yes")
    assert counts(meeting.room)[0] == {"10": 1}
    owner("PATCH", f"{meeting.path}?confirm=true", {"scale": "1-5"})
    assert counts(meeting.room)[0] == {"5": 1}
    owner("DELETE", f"{owner.row(f'{meeting.path}failure-modes/', 'M1')}?confirm=true")
    assert meeting.room["stage"] == "gathering"
    meeting.do("reveal", 409)
    meeting.do("all")
    meeting.vote(stays, "M2", [3, 3, 3])
    owner("POST", f"{meeting.path}rounds/", {"failure_modes": ["M3"]})
    assert (meeting.room["stage"], meeting.do("all")["failure_mode"]["key"]) == ("gathering", "M3")


@pytest.mark.parametrize("meanwhile", ["again", "round"])
def test_a_late_vote_enters_no_later_vote_on_the_same_row(meeting, owner, meanwhile):
    phone = meeting.join()
    late = {"failure_mode": "M1", "values": {"S": 9}, "vote": meeting.do("all")["vote"]}
    if meanwhile == "round":
        owner("POST", f"{meeting.path}rounds/", {"after_action": True})
    vote = meeting.do("again" if meanwhile == "again" else "all")["vote"]
    owner("POST", f"{phone}room/votes/", late, 409)
    assert counts(meeting.do("reveal"))[0] == {}
    assert vote != late["vote"]


def test_only_what_the_room_saw_counts(meeting, owner):
    owner.answer(meeting.path, "E1", {"M2": [9, 9, 9]}, submit=False)
    phone = meeting.join()
    meeting.do("all")
    owner("POST", f"{owner.questionnaire(meeting.path)}room/", {})
    meeting.vote(phone, "M1", [9, 9, 9])
    meeting.do("reveal")
    owner("PATCH", phone, {"ratings": [{"failure_mode": "M1", "factor": "S", "value": 3}]})
    assert meeting.do("next")["answered"] == 0
    meeting.do("gather")
    assert (meeting.pooled["M1"], meeting.pooled["M2"]) == ([9, 9, 9], UNRATED)


def test_the_reveal_shows_what_counts_and_settling_holds_or_is_refused(meeting, owner):
    phone = meeting.join()
    meeting.do("all")
    meeting.vote(phone, "M1", [8, 8, 8])
    meeting.do("reveal")
    owner("POST", f"{meeting.path}reratings/", {"failure_mode": "M1", "values": {"O": 2}})
    assert [spread["value"] for spread in meeting.room["spreads"]] == [8, 2, 8]
    meeting.do("settle", 409, values={"S": 7, "O": 5})
    assert meeting.do("next", values={"S": 6})["failure_mode"]["key"] == "M2"
    assert meeting.pooled["M1"] == [6, 2, 8]
    assert meeting.do("settle", values={"S": 9})["spreads"][0]["source"] == "settled"  # with no vote
    meeting.do("again")
    assert meeting.pooled["M2"] == UNRATED


def test_the_walk_goes_on_from_a_deleted_row(meeting, owner):
    meeting.do("show", failure_mode="M2")
    owner("DELETE", f"{owner.row(f'{meeting.path}failure-modes/', 'M2')}?confirm=true")
    assert meeting.do("next")["failure_mode"]["key"] == "M3"


def test_a_vote_whose_reply_was_lost_is_not_called_late_and_looking_back_shows_the_spread(meeting, owner):
    phone, namesake = meeting.join("Nurse"), meeting.join("Nurse")
    assert [expert["name"] for expert in meeting.room["experts"]] == ["Nurse", "Nurse (2)"]
    votes = {"failure_mode": "M1", "values": {"S": 9}, "vote": meeting.do("all")["vote"]}
    owner("POST", f"{phone}room/votes/", votes)
    meeting.do("next")
    owner("POST", f"{phone}room/votes/", votes, 204)
    owner("POST", f"{phone}room/votes/", votes | {"values": {"S": 8}}, 409)
    owner("POST", f"{namesake}room/votes/", votes, 409)
    assert counts(meeting.do("back"))[0] == {"9": 1}
    assert "before this vote count too" in owner.page(f"{meeting.path}room/projector/")
