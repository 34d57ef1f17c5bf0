import logging
from datetime import timedelta

from django.test import Client
from django.utils import timezone

from fmeaweb import limits
from fmeaweb.room.models import Room, Seat
from fmeaweb.web.logs import RedactingFormatter
from tests.formats.reading import rows_of


def test_whoever_joins_is_an_expert_and_stays_one_when_the_room_closes(meeting, owner):
    phones = [meeting.join(" Ward\n3 "), meeting.join(), meeting.join()]
    assert [expert["name"] for expert in meeting.room["experts"]] == ["Ward 3", "Guest 2", "Guest 3"]
    assert owner("POST", f"{meeting.path}room/", expect=200)["token"] == meeting.token
    owner("DELETE", f"{meeting.path}room/", expect=204)
    meeting.join(expect=404)
    assert [owner("GET", phone)["expert"] for phone in phones] == ["Ward 3", "Guest 2", "Guest 3"]
    assert owner("GET", f"{phones[0]}room/")["stage"] == "closed"
    assert owner("POST", f"{meeting.path}room/")["token"] != meeting.token


def test_the_token_is_neither_stored_nor_logged(meeting):
    assert meeting.token not in str([*Room.objects.values(), meeting.owner.rows(f"{meeting.path}history/")])
    record = logging.makeLogRecord({"msg": f"Not Found: /r/{meeting.token}/"})
    assert meeting.token[16:] not in RedactingFormatter().format(record)


def test_joining_is_limited_by_the_room_and_not_by_the_address(meeting, monkeypatch):
    for _ in range(limits.JOINS_A_MINUTE):
        meeting.join()
    meeting.join(expect=429)
    Seat.objects.update(taken_at=timezone.now() - timedelta(seconds=61))
    meeting.join()
    monkeypatch.setattr(limits, "SEATS", limits.JOINS_A_MINUTE + 1)
    assert "The room is full" in Client().post(f"/r/{meeting.token}/").text
    meeting.join("x" * 101, 400)


def test_a_device_is_remembered_until_it_is_removed_or_handed_on(meeting, owner):
    phone, link = Client(), f"/r/{meeting.token}/"
    seat = phone.post(link, {"name": "Ward 3"}, follow=True).redirect_chain[-1][0]
    assert phone.get(link).url == phone.post(link, {"name": "Again"}).url == seat
    assert phone.post(seat).url == link
    assert phone.get(link).status_code == 200
    phone.get(seat)
    owner.post(f"{meeting.path}room/", remove=meeting.room["experts"][0]["id"])
    assert (phone.get(seat).status_code, phone.get(link).status_code, meeting.room["experts"]) == (404, 200, [])


def test_an_archived_project_has_no_open_door(meeting, owner):
    owner("PATCH", meeting.path, {"archived": True})
    meeting.join(expect=404)


def test_links_come_as_cards_and_as_csv_and_say_when_phones_cannot_reach_them(meeting, owner, settings):
    meeting.join("=Ward")
    settings.PUBLIC_URL = "http://127.0.0.1:8000"
    for page in ("room/", "room/projector/", "experts/", "experts/cards/"):
        assert "cannot open these links" in owner.page(meeting.path + page)
    settings.PUBLIC_URL = "http://192.0.2.7:8000"
    cards = owner.page(f"{meeting.path}experts/cards/")
    links = [expert["link"] for expert in owner.rows(f"{meeting.path}experts/")]
    assert all(link in cards for link in links) and "cannot open" not in cards
    rows = rows_of(owner("GET", f"{meeting.path}experts/links/").decode("utf-8-sig"))
    assert rows[1:] == [["E1", "Rater E1", "", links[0]], ["E2", "'=Ward", "", links[1]]]
