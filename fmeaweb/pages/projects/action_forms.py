from typing import Any, get_args

from django import forms

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.pages.fields import DateField, Paragraph
from fmeaweb.pages.projects.forms import RowForm
from fmeaweb.pages.tags import unslug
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
    notes = Paragraph("Notes (optional)")

    def __init__(self, project: Project, suggested: str, **arguments: Any) -> None:
        super().__init__(**arguments)
        modes = [(key, f"{key} {name[:70]}") for key, name in project.failure_modes.values_list("key", "name")]
        self.fields["failure_mode"].choices = [("", "Choose one"), *modes]  # type: ignore[attr-defined]
        self.fields["failure_mode"].initial = suggested
