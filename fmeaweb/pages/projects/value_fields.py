"""A field for each factor, in which an analyst states a rating or an amount."""

from collections.abc import Mapping
from typing import Any

from django import forms

from engine.scales import Value
from fmeaweb.document.wording import asked_factor
from fmeaweb.document.written_amounts import shown_amount
from fmeaweb.pages.edit_conflicts import EditForm
from fmeaweb.projects.factors import factors_by_key
from fmeaweb.projects.models import Project
from fmeaweb.text import answer


class ValueFields:
    """`given` are the analyst's values, and `others` what stands without them, if that is known."""

    def __init__(
        self,
        form: EditForm,
        project: Project,
        given: Mapping[str, Value],
        others: Mapping[str, Value] | None,
        label: str = "{}",
    ) -> None:
        self.form = form
        self.offered: dict[str, tuple[str, dict[str, Any] | None]] = {}  # by field, the factor and each choice's value
        scale = project.rating_scale
        form.basis = [scale.key]
        for number, (key, own) in enumerate(factors_by_key(project).items()):
            factor = asked_factor(own, scale)
            name = f"factor{number}"
            title = label.format(factor.name)
            now: Any = (others or {}).get(key)
            form.basis.append(f"{key} measured" if own.measure else key)
            if own.measure:
                unit = own.measure.unit
                stands = "" if now is None else f"Unchanged, it is {shown_amount(now, unit)}."
                form.fields[name] = forms.FloatField(
                    label=f"{title} ({unit})" if unit else title, required=False, help_text=stands
                )
                form.initial[name] = given.get(key)
                self.offered[name] = key, None
                continue
            values: dict[str, Any] = {t.term: int(t.term) if scale.numeric else t.term for t in factor.terms}
            choices = [(term.term, f"{term.term} – {term.label}") for term in factor.terms]
            form.initial[name] = shown = answer(given[key]) if key in given else ""
            if shown and shown not in values:  # it lies between two terms
                choices.append((shown, shown))
                values[shown] = given[key]
            unchanged = "Unchanged" if others is None else "No rating" if now is None else f"Unchanged ({answer(now)})"
            form.fields[name] = forms.ChoiceField(
                label=title, choices=[("", unchanged), *choices], required=False, help_text=factor.hint
            )
            self.offered[name] = key, values

    def edited(self) -> dict[str, Value | None]:
        """By factor. None for one that was taken back."""
        sent = self.form.cleaned_data
        return {
            key: sent[name] if values is None else values.get(sent[name])
            for name, (key, values) in self.offered.items()
            if name in self.form.edited
        }
