from functools import cached_property
from typing import Any

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.schema import MODE_TEXTS
from fmeaweb.document.validation import check_failure_mode
from fmeaweb.projects import affected
from fmeaweb.projects.lists import KeyedList
from fmeaweb.projects.models import FailureMode
from fmeaweb.text import counted


class FailureModes(KeyedList):
    name, kind, shape, limit, key_prefix = "failure_modes", "failure-mode", doc.FailureMode, limits.FAILURE_MODES, "M"
    outside_analyses = frozenset({"logged_as"})

    @cached_property
    def factor_keys(self) -> set[str]:
        return set(self.project.factors.values_list("key", flat=True))

    def check_alone(self, part: doc.FailureMode) -> None:
        check_failure_mode(part, self.factor_keys)

    def affected_by_changing(self, row: FailureMode, new: doc.FailureMode) -> list[str]:
        # A program that corrects a text is not stopped for it; the history keeps the old wording.
        reworded = self.actor.via == "page" and any(getattr(row, name) != getattr(new, name) for name in MODE_TEXTS)
        return affected.reworded_answers(row) if reworded else []

    def affected_by_removing(self, row: FailureMode) -> list[str]:
        effects = affected.deleted_answers(row)
        if actions := row.actions.count():
            effects.append(f"{counted(actions, 'action')} would be deleted with it.")
        if hasattr(row, "rerating"):
            effects.append("Its re-rating would be deleted.")
        return effects

    def lost_with(self, row: FailureMode) -> dict[str, Any]:
        return affected.lost_ratings(row) | {"actions": [action.title for action in row.actions.all()]}
