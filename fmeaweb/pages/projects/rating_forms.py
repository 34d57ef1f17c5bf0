"""The form in which an analyst rates a failure mode again."""

from collections.abc import Mapping
from typing import Any

from django import forms

from engine.scales import Value
from fmeaweb.pages.edit_conflicts import EditForm
from fmeaweb.pages.fields import Paragraph
from fmeaweb.pages.projects.value_fields import ValueFields
from fmeaweb.projects.models import Project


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
        super().__init__(**arguments)
        self.given = given
        self.ratings = ValueFields(self, project, given, others)
        self.order_fields(list(self.ratings.offered))
