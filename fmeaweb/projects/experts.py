from typing import Any

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.validation import check_expert
from fmeaweb.projects import affected
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import event
from fmeaweb.projects.lists import KeyedList
from fmeaweb.projects.models import Expert
from fmeaweb.questionnaire.links import new_link


class Experts(KeyedList):
    name, kind, shape, limit, key_prefix = "experts", "expert", doc.Expert, limits.EXPERTS, "E"
    outside_analyses = frozenset({"email"})

    def check_alone(self, part: doc.Expert) -> None:
        check_expert(part)

    def own_columns(self) -> dict[str, Any]:
        return new_link()

    def affected_by_removing(self, row: Expert) -> list[str]:
        effects = affected.deleted_answers(row)
        return effects and [*effects, "A weight of 0 would leave the expert out and keep the answers."]

    def lost_with(self, row: Expert) -> dict[str, Any]:
        return affected.lost_ratings(row)

    def revoke_link(self, row_id: int) -> Expert:
        return self._set_link(row_id, "link revoked", {"link_revoked": True})

    def reissue_link(self, row_id: int) -> Expert:
        return self._set_link(row_id, "link reissued", new_link())

    def _set_link(self, row_id: int, verb: str, columns: dict[str, Any]) -> Expert:
        with editing(self.project, even_if_archived=True):
            expert = self.get(row_id)
            self.rows().filter(pk=row_id).update(**columns)
            event(self.project, self.actor, self.kind, verb, self.subject(expert)).save()
        return self.get(row_id)
