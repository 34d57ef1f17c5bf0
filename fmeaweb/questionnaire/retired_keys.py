"""Keeps an answer from reaching a row that has taken over the key of the one that was asked about."""

from engine import InputError
from fmeaweb.database import values
from fmeaweb.document import questionnaire as shapes
from fmeaweb.projects.models import Project
from fmeaweb.translating import gettext as _


class RetiredKeys:
    def __init__(self, project: Project, changes: shapes.AnswerChanges) -> None:
        self.asked_at = changes.asked_at
        self.retired_at: dict[tuple[str, str], int] = {}
        given = (changes.ratings, changes.importance, changes.comparisons)
        if since := self.asked_at or min((change.at for own in given for change in own if change.at), default=None):
            query = 'SELECT list_name, "key", retired_at FROM projects_retiredkey WHERE project_id = %s'
            found = values(f"{query} AND retired_at >= %s ORDER BY retired_at", project.pk, since)
            self.retired_at = {(name, key): at for name, key, at in found}

    def require_same_rows(self, given_at: int | None, mode: str | None, *factors: str) -> None:
        if not (asked_at := self.asked_at or given_at):
            return
        keys = [("failure_mode", mode or ""), *(("factor", key) for key in factors)]
        for field, key in keys:
            if self.retired_at.get((f"{field}s", key), 0) >= asked_at:
                reason = _("What was asked about is gone, and %(key)r is another one now.")
                raise InputError(field, reason % {"key": key})
