from typing import Any

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.validation import check_factor
from fmeaweb.errors import ConflictError
from fmeaweb.projects import affected
from fmeaweb.projects.history import differences, event
from fmeaweb.projects.lists import KeyedList
from fmeaweb.projects.models import Factor, FailureMode, Rerating
from fmeaweb.questionnaire.models import Rating
from fmeaweb.text import counted


class Factors(KeyedList):
    name, kind, shape, limit, key_prefix = "factors", "factor", doc.Factor, limits.FACTORS, "F"
    outside_analyses = frozenset({"question", "terms"})

    def check_alone(self, part: doc.Factor) -> None:
        check_factor(part, self.project.rating_scale)

    def affected_by_adding(self, part: doc.Factor) -> list[str]:
        effects = []
        if Rating.objects.filter(response__round__project=self.project).exists():
            effects.append(
                "Every failure mode would be unranked until it is rated on the new factor. No answer is lost."
            )
        if self.project.settings.weight_cases or any(own.get("weights") for own in self.project.options.values()):
            effects.append("Fixed weights and kept what-if weights would be cleared, as they lack the new factor.")
        return effects

    def affected_by_changing(self, row: Factor, new: doc.Factor) -> list[str]:
        old = self.part(row)
        renamed = old.name != new.name and self.actor.via == "page"
        reworded = (old.key, old.question, old.terms) != (new.key, new.question, new.terms)
        effects = affected.reworded_answers(row) if renamed or reworded else []
        if effects and old.key != new.key and {old.key, new.key} & set("SOD"):
            effects.append("RPN and action priority find their factors by the keys S, O and D, so they would change.")
        return effects

    def affected_by_removing(self, row: Factor) -> list[str]:
        if self.rows().count() == 1:
            raise ConflictError("A project needs at least one factor. Add another first.")
        rerated = sum(row.key in rerating.values for rerating in self.project.reratings.all())
        return affected.deleted_answers(row) + [f"{counted(rerated, 're-rating')} would lose this factor."] * bool(
            rerated
        )

    def lost_with(self, row: Factor) -> dict[str, Any]:
        return affected.lost_ratings(row)

    def changed(self, old: doc.Factor | None, new: doc.Factor | None) -> None:
        """Options, weights and re-ratings name factors by key, so they follow."""
        old_key, new_key = old.key if old else None, new.key if new else None
        if old_key == new_key:
            return
        before = self.project.options
        self.project.options = {
            method: _followed_options(options, old_key, new_key) for method, options in before.items()
        }
        cases = self.project.settings.weight_cases
        followed = [case for old_case in cases if (case := _followed_weights(old_case, old_key, new_key))]
        self.project.preferences["weight_cases"] = followed
        if changes := differences(before | {"weight_cases": cases}, self.project.options | {"weight_cases": followed}):
            self.project.save(update_fields=["options", "preferences"])
            event(self.project, self.actor, "options", "changed", "", changes).save()
        if old_key:
            modes = list(self.project.failure_modes.exclude(weights={}))
            for mode in modes:
                mode.weights = _unless_all_zero(_rekeyed(mode.weights, old_key, new_key))
            FailureMode.objects.bulk_update(modes, ["weights"], batch_size=500)
            reratings = list(self.project.reratings.all())
            for rerating in reratings:
                rerating.values = _rekeyed(rerating.values, old_key, new_key)
            Rerating.objects.bulk_update(reratings, ["values"], batch_size=500)
            self.project.reratings.filter(values={}).delete()


def _rekeyed(by_factor: dict[str, Any], old: str | None, new: str | None) -> dict[str, Any]:
    renamed = {new if key == old else key: value for key, value in by_factor.items()}
    return {key: value for key, value in renamed.items() if key}


def _unless_all_zero(weights: dict[str, float]) -> dict[str, float]:
    return weights if any(weights.values()) else {}


def _followed_weights(weights: dict[str, float], old: str | None, new: str | None) -> dict[str, float]:
    """A full set of weights cannot survive a factor being added."""
    return _unless_all_zero(_rekeyed(weights, old, new)) if old else {}


def _followed_options(options: dict[str, Any], old: str | None, new: str | None) -> dict[str, Any]:
    followed = {}
    for name, value in options.items():
        if name == "weights" and value:
            value = _followed_weights(value, old, new)
        elif isinstance(value, dict):
            value = _rekeyed(value, old, new)
        elif isinstance(value, list):
            value = list(_rekeyed(dict.fromkeys(value), old, new))
        if value not in ({}, []):
            followed[name] = value
    return followed
