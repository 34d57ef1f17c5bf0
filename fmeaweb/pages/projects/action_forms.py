from typing import Any, get_args

from django import forms

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.pages.fields import DateField, Paragraph
from fmeaweb.pages.projects.forms import RowForm
from fmeaweb.pages.projects.value_fields import ValueFields
from fmeaweb.pages.tags import mode_label, unslug
from fmeaweb.projects.models import Project

STATUSES = [(status, unslug(status)) for status in get_args(doc.ActionStatus)]


class ActionForm(RowForm):
    failure_mode = forms.ChoiceField()
    title = Paragraph("What will be done", required=True, max_length=limits.NAME_LENGTH)
    kind = forms.ChoiceField(
        choices=[("preventive", "Preventive: makes it rarer or milder"), ("detective", "Detective: finds it sooner")]
    )
    owner = forms.CharField(label="Owner (optional)", required=False, max_length=limits.NAME_LENGTH)
    due = DateField("Due date (optional)")
    status = forms.ChoiceField(choices=STATUSES)
    notes = Paragraph("Notes, or what was done (optional)")
    cost = forms.FloatField(
        label="Cost (optional)",
        required=False,
        min_value=0,
        help_text="With the ratings that you expect, this puts it in the budget plan.",
    )
    required = forms.BooleanField(label="It is required, so every plan has it", required=False)

    def __init__(self, project: Project, suggested: str, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.is_new = not self.initial
        modes = [
            (own[0], mode_label(*own)) for own in project.failure_modes.values_list("key", "name", "item", "cause")
        ]
        self.fields["failure_mode"].choices = [("", "Choose one"), *modes]  # type: ignore[attr-defined]
        self.fields["failure_mode"].initial = suggested
        if currency := project.settings.currency:
            self.fields["cost"].label = f"Cost in {currency} (optional)"
        self.expected = ValueFields(self, project, self.initial.get("expected", {}), None, "{}, expected after it")

    def as_data(self) -> dict[str, Any]:
        data = {name: value for name, value in self.cleaned_data.items() if self.is_new or name in self.edited}
        data = {name: value for name, value in data.items() if name not in self.expected.offered}
        if edited := self.expected.edited():
            expected = self.initial.get("expected", {}) | edited
            data["expected"] = {key: value for key, value in expected.items() if value is not None}
        return data
