import email
import email.policy

import pytest
from aiosmtpd.controller import Controller

from tests.cases import small_document
from tests.services import eventually, free_port

MARKUP = "<b>Pump</b> & valve"


class Inbox(list):
    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return "550 No such mailbox" if address.startswith("gone") else "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@pytest.fixture
def smtp():
    server = Controller(Inbox(), hostname="127.0.0.1", port=free_port())
    server.start()
    yield server
    server.stop()


def test_a_worker_sends_invitations_and_reminders_and_failures_are_shown(new_site, broker, smtp):
    site = new_site(EMAIL_HOST="127.0.0.1", EMAIL_PORT=str(smtp.port), REDIS_URL=broker.url).serve().sign_up()
    site.worker()
    experts = [{"key": key, "email": f"{key}@example.org"} for key in ("design", "gone", "safety")] + [{"key": "none"}]
    project = site.create(small_document({}, name=f"{MARKUP}\nBcc: other@example.org", experts=experts))

    def settled():
        mails = site.api("GET", f"{project}mails/")["results"]
        return all(mail["status"] in ("done", "failed") for mail in mails) and mails

    site.api("POST", f"{project}mails/", expect=202)
    assert {mail["expert"]: mail["status"] for mail in eventually(settled)} == {
        "design": "done",
        "gone": "failed",
        "safety": "done",
    }
    assert "No such mailbox" in site.http.get(f"{site.url}/{project}experts/").text
    invitation, design = smtp.handler[0], site.experts(project)["design"]
    assert (invitation["To"], invitation["Bcc"], invitation.get_content_type()) == (design["email"], None, "text/plain")
    assert MARKUP in invitation["Subject"]
    assert MARKUP in invitation.get_content()
    assert design["link"] in invitation.get_content()

    site.api("POST", f"questionnaires/{design['token']}/submit/")
    site.api("POST", f"{project}mails/", {"reminder": True})
    eventually(settled)
    assert [(mail["To"], mail["Subject"][:8]) for mail in smtp.handler[2:]] == [("safety@example.org", "Reminder")]


def test_with_no_mail_server_the_link_and_its_qr_code_are_offered(owner):
    project = owner.create()
    assert owner("POST", f"{project}mails/", expect=409)["code"] == "no-mail-server"
    assert 'src="data:image/svg+xml' in owner.page(owner.row(f"{project}experts/", "E1") + "link/")
