import datetime as dt

from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.schema import PAGING, documented, page_of
from fmeaweb.mail.models import Mail
from fmeaweb.mail.queueing import NewMails, mail_experts
from fmeaweb.projects.models import Role
from fmeaweb.web.addresses import site_url


class StoredMail(Struct):
    id: int
    expert: str
    kind: str
    recipient: str
    status: str
    error: str
    created_at: dt.datetime


class QueuedMails(Struct):
    results: list[StoredMail]


def _shown(mail: Mail) -> StoredMail:
    key = mail.expert.key if mail.expert else ""
    return StoredMail(mail.pk, key, mail.kind, mail.recipient, mail.status, mail.error, mail.created_at)


class Mails(ProjectEndpoint):
    roles = {"GET": Role.ANALYST}

    @documented("List the mails to experts", page_of(StoredMail), parameters=PAGING)
    def get(self, request: Request, project_id: int) -> Response:
        return self.paged(Mail.objects.filter(expert__project=self.project).select_related("expert"), _shown)

    @documented("Invite or remind experts by email", QueuedMails, takes=NewMails, status=202)
    def post(self, request: Request, project_id: int) -> Response:
        mails = mail_experts(self.project, self.read(NewMails), site_url(request), self.actor)
        return Response(QueuedMails([_shown(mail) for mail in mails]), 202)
