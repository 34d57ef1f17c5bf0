"""The form in which an analyst rates a failure mode again."""

from collections.abc import Mapping
from typing import Any

from django import forms

from engine.scales import Value
from fmeaweb.document.wording import asked_factor
from fmeaweb.pages.edit_conflicts import EditForm
from fmeaweb.pages.fields import Paragraph
from fmeaweb.projects.factors import FACTOR_ROWS, factor_keys
from fmeaweb.projects.models import Project
from fmeaweb.text import answer


class ReratingForm(EditForm):
    """A list of terms for each factor. `given` are the analyst's ratings, and `others` what stands without them."""

    confirmed = forms.BooleanField(
        label="The actions are done, so rank it by these",
        help_text="Otherwise they are a target: shown under Before and after, and left out of the ranking.",
        required=False,
        initial=True,
    )
    note = Paragraph("Evidence (optional)")

    def __init__(
        self, project: Project, given: Mapping[str, Value], others: Mapping[str, Value], **arguments: Any
    ) -> None:
        super().__init__([project.scale, *factor_keys(project)], **arguments)
        self.given = given
        scale = project.rating_scale
        self.offered: dict[str, tuple[str, dict[str, Any]]] = {}  # by field, the factor and each choice's value
        for number, row in enumerate(project.factors.all()):
            factor = asked_factor(FACTOR_ROWS.part(row), scale)
            name = f"factor{number}"
            values: dict[str, Any] = {t.term: int(t.term) if scale.numeric else t.term for t in factor.terms}
            choices = [(term.term, f"{term.term} – {term.label}") for term in factor.terms]
            self.initial[name] = shown = answer(given[row.key]) if row.key in given else ""
            if shown and shown not in values:  # it lies between two terms
                choices.append((shown, shown))
                values[shown] = given[row.key]
            unchanged = f"Unchanged ({answer(others[row.key])})" if row.key in others else "No rating"
            self.fields[name] = forms.ChoiceField(
                label=factor.name, choices=[("", unchanged), *choices], required=False, help_text=factor.hint
            )
            self.offered[name] = row.key, values
        self.order_fields(list(self.offered))

    def edited_ratings(self) -> dict[str, Value | None]:
        """By factor. None for one that was taken back."""
        edited = {name: offer for name, offer in self.offered.items() if name in self.edited}
        return {key: values.get(self.cleaned_data[name]) for name, (key, values) in edited.items()}
