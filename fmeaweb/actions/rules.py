from typing import Any

from django.db.models import Case, F, QuerySet, When

from engine import InputError
from fmeaweb import limits
from fmeaweb.analysis.reading import Stored
from fmeaweb.analysis.requests import schedule_analysis
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import plain
from fmeaweb.document.validation import check_action, check_rerating
from fmeaweb.projects.lists import Data, ProjectList
from fmeaweb.projects.models import Action, Project
from fmeaweb.questionnaire.responses import current_round

PENDING = ("open", "in-progress")


class _AboutAFailureMode(ProjectList):
    def rows(self) -> QuerySet[Any]:
        return super().rows().select_related("failure_mode")

    @classmethod
    def data(cls, row: Any) -> dict[str, Any]:
        return super().data(row) | {"failure_mode": row.failure_mode.key}

    def known(self, part: Any) -> list[str]:
        return list(self.project.failure_modes.filter(key=part.failure_mode).values_list("key", flat=True))

    def columns(self, part: Any) -> dict[str, Any]:
        return plain(part) | {"failure_mode": self.project.failure_modes.get(key=part.failure_mode)}


class Actions(_AboutAFailureMode):
    name, kind, shape, limit = "actions", "action", doc.Action, limits.ACTIONS
    outside_analyses = frozenset(doc.Action.__struct_fields__)

    def check(self, part: doc.Action, row: Any) -> None:
        check_action(part, self.known(part))

    def subject(self, part: doc.Action) -> str:
        return f"{part.failure_mode}: {part.title}"


class Reratings(_AboutAFailureMode):
    name, kind, shape, limit = "reratings", "rerating", doc.Rerating, limits.FAILURE_MODES
    outside_analyses = frozenset({"note"})

    def check(self, part: doc.Rerating, row: Any) -> None:
        factors = list(self.project.factors.values_list("key", flat=True))
        check_rerating(part, self.project.rating_scale, factors, self.known(part))
        if other := self.rows().filter(failure_mode__key=part.failure_mode).exclude(pk=row and row.pk).first():
            raise InputError("failure_mode", f"It has a re-rating already, with the id {other.pk}. Change that one.")

    def subject(self, part: doc.Rerating) -> str:
        return part.failure_mode

    def complete(self, data: Data) -> Data:
        return {**data, "round": current_round(self.project).number}

    def change(self, row_id: int, data: Data, confirmed: bool = False) -> Any:
        """Ratings that are given anew stand over the experts' so far."""
        return super().change(row_id, self.complete(data) if "values" in data else data, confirmed)

    def changed(self, old: Any, new: Any) -> None:
        schedule_analysis(self.project)


def by_urgency(project: Project) -> QuerySet[Action]:
    """Those still to be done first, by their due date."""
    settled = Case(When(status__in=PENDING, then=0), default=1)
    return project.actions.select_related("failure_mode").order_by(settled, F("due").asc(nulls_last=True), "pk")


def without_action(project: Project, stored: Stored, method: str) -> list[str]:
    """The failure modes in the top group, or of top severity, that no action is planned or done for."""
    acted_on = set(project.actions.exclude(status="dropped").values_list("failure_mode__key", flat=True))
    ranks, severe = (
        dict(zip(stored.general["ranked"], stored.ranks[method], strict=True)),
        set(stored.general["severe"]),
    )
    present = project.failure_modes.values_list("key", flat=True)
    urgent = [
        key
        for key in present
        if key in severe or ranks.get(key, limits.FAILURE_MODES + 1) <= (stored.analysis.top_k or 1)
    ]
    return sorted((key for key in urgent if key not in acted_on), key=lambda key: ranks.get(key, limits.FAILURE_MODES))
