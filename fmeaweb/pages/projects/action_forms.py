from typing import Any, get_args

from django import forms

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.wording import asked_factor
from fmeaweb.pages.fields import DateField, Paragraph
from fmeaweb.pages.tags import unslug
from fmeaweb.projects.factors import FACTOR_ROWS
from fmeaweb.projects.models import Project
from fmeaweb.text import answer

STATUSES = [(status, unslug(status)) for status in get_args(doc.ActionStatus)]


class ActionForm(forms.Form):
    failure_mode = forms.ChoiceField()
    title = Paragraph("What will be done", required=True, max_length=limits.NAME_LENGTH)
    kind = forms.ChoiceField(
        choices=[("preventive", "Preventive: makes it rarer or milder"), ("detective", "Detective: finds it sooner")]
    )
    owner = forms.CharField(label="Owner (optional)", required=False, max_length=limits.NAME_LENGTH)
    due = DateField("Due date (optional)")
    status = forms.ChoiceField(choices=STATUSES)
    notes = Paragraph("Notes (optional)")

    def __init__(self, project: Project, suggested: str, **arguments: Any) -> None:
        super().__init__(**arguments)
        modes = [(key, f"{key} {name[:70]}") for key, name in project.failure_modes.values_list("key", "name")]
        self.fields["failure_mode"].choices = [("", "Choose one"), *modes]  # type: ignore[attr-defined]
        self.fields["failure_mode"].initial = suggested

    def as_data(self) -> dict[str, Any]:
        return self.cleaned_data


class ReratingForm(forms.Form):
    confirmed = forms.BooleanField(
        label="The actions are done, so rank it by these",
        help_text="Otherwise they are a target: shown under Before and after, and left out of the ranking.",
        required=False,
        initial=True,
    )
    note = Paragraph("Evidence (optional)")

    def __init__(self, project: Project, first: dict[str, str], **arguments: Any) -> None:
        super().__init__(**arguments)
        scale = project.rating_scale
        stored = self.initial.get("values", {})
        self.values = {}
        for number, row in enumerate(project.factors.all()):
            factor = asked_factor(FACTOR_ROWS.part(row), scale)
            name = f"factor{number}"
            offered: dict[str, Any] = {t.term: int(t.term) if scale.numeric else t.term for t in factor.terms}
            choices = [(term.term, f"{term.term} – {term.label}") for term in factor.terms]
            if row.key in stored:  # it may lie between two terms
                self.initial[name] = shown = answer(stored[row.key])
                if shown not in offered:
                    choices.append((shown, shown))
                offered[shown] = stored[row.key]
            unchanged = f"Unchanged ({first[row.key]})" if row.key in first else "Unchanged"
            self.fields[name] = forms.ChoiceField(
                label=factor.name, choices=[("", unchanged), *choices], required=False, help_text=factor.hint
            )
            self.values[name] = row.key, offered
        self.order_fields(list(self.values))

    def as_data(self) -> dict[str, Any]:
        data = self.cleaned_data
        values = {key: offered[data[name]] for name, (key, offered) in self.values.items() if data[name]}
        return {"values": values, "confirmed": data["confirmed"], "note": data["note"]}
