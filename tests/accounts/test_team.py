import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from fmeaweb.accounts.models import Invitation
from tests.conftest import run_queued_jobs
from tests.services import PASSWORD

NEW = "another-made-up-Passw0rd"


@pytest.fixture
def outbox(settings, mailoutbox):
    settings.EMAIL_HOST = "mail.invalid"  # the test backend keeps the mail in memory
    return mailoutbox


def link_in(outbox):
    run_queued_jobs()
    return re.search(r"http://testserver(\S+)", outbox[-1].body)[1]


def sign_in(password, username="owner", **more):
    return Client().post("/sign-in/", {"username": username, "password": password}, **more).status_code


def sign_up(link, username):
    return Client().post(link, {"username": username, "password1": NEW, "password2": NEW}).status_code


def test_an_invitation_makes_one_account_and_a_member(owner, outbox):
    project = owner.create()
    owner.post("account/invitations/", email="new@example.org", project=project.split("/")[1], role="analyst")
    link = link_in(outbox)
    assert [Client().get(link).status_code for _ in range(2)] == [200, 200]
    assert [sign_up(link, name) for name in ("first", "second")] == [302, 404]
    assert [(row["username"], row["role"]) for row in owner.rows(f"{project}members/")][1:] == [("first", "analyst")]


def test_an_old_withdrawn_or_altered_invitation_is_dead(owner):
    old = owner("POST", "invitations/")
    Invitation.objects.update(created_at=timezone.now() - timedelta(days=8))
    withdrawn, good = owner("POST", "invitations/"), owner("POST", "invitations/")
    owner("DELETE", f"invitations/{withdrawn['id']}/")
    links = old["link"], withdrawn["link"], good["link"][:-9] + "00000000/", good["link"]
    assert [sign_up(link, "new") for link in links] == [404, 404, 404, 302]


def test_an_invitation_grants_no_more_than_its_sender_still_could(owner):
    project = owner.create()
    other = owner.join(project, "other", "owner")
    link = other("POST", "invitations/", {"project": int(project.split("/")[1]), "role": "owner"})["link"]
    owner("DELETE", f"{project}members/{owner.rows(f'{project}members/')[1]['id']}/")
    sign_up(link, "new")
    assert [row["username"] for row in owner.rows(f"{project}members/")] == ["owner"]


def test_changing_a_password_needs_the_present_one(owner):
    assert owner("PATCH", "account/", {"password": "wrong", "new_password": NEW}, 400)["field"] == "password"
    assert owner("PATCH", "account/", {"password": PASSWORD, "new_password": "1"}, 400)["field"] == "new_password"
    assert "Saved" in owner.post("account/password/", password=PASSWORD, new_password=NEW, repeated=NEW)
    assert (sign_in(PASSWORD), sign_in(NEW)) == (200, 302)


def test_a_reset_link_works_once_and_tells_strangers_nothing(owner, outbox):
    addresses = ["nobody@example.org", *["OWNER@example.org"] * 5]
    assert {Client().post("/forgotten/", {"email": address}).url for address in addresses} == {"/sign-in/"}
    link, browser = link_in(outbox), Client()
    assert len(outbox) == 3
    browser.post(browser.get(link).url, {"new_password1": NEW, "new_password2": NEW})
    assert sign_in(NEW) == 302
    assert "no longer works" in Client().get(link, follow=True).text


def test_guessing_is_throttled_for_that_name_alone(owner):
    owner.join(owner.create(), "other", "viewer")
    for number in range(5):
        sign_in("wrong", headers={"X-Forwarded-For": f"192.0.2.{number}"})
    assert (sign_in(PASSWORD), sign_in(PASSWORD, "other")) == (429, 302)


def test_a_form_without_its_csrf_token_is_refused(owner):
    browser = Client(enforce_csrf_checks=True)
    browser.cookies = owner.pages.cookies
    assert browser.post(f"/{owner.create()}delete/", {"confirm": "yes"}).status_code == 403
    assert browser.get("/api/v1/projects/").status_code == 401


def test_a_link_that_experts_could_not_reach_is_pointed_out(owner, settings):
    experts = f"{owner.create()}experts/"
    for address, warned in (("http://127.0.0.1:8000", True), ("https://fmea.example.org", False)):
        settings.PUBLIC_URL = address
        assert ("cannot open these links" in owner.page(experts)) == warned
