from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import get_language_info

from engine.panel import USUAL_NOISE
from engine.registry import METHODS
from engine.scales import SCALES
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import plain
from fmeaweb.document.schema import STANDARD_FACTORS
from fmeaweb.document.sheet.templates import TEMPLATES, template_document
from fmeaweb.pages.edit_conflicts import EditForm
from fmeaweb.pages.fields import Paragraph, factor_names, weight_field, weights_field
from fmeaweb.projects.factors import factor_keys
from fmeaweb.projects.models import Project, Role

_WORDED_SCALES = {
    "nine-term": "Nine terms: extremely low to extremely high",
    "seven-term": "Seven terms: very low to very high",
    "five-grade": "Five grades: E to A",
}
SCALE_CHOICES = [(key, _WORDED_SCALES.get(key, key.replace("-", " to "))) for key in SCALES]


class NewProjectForm(forms.Form):
    name = forms.CharField(label="Project name", max_length=limits.NAME_LENGTH)
    description = Paragraph("Description (optional)", help_text="Experts read this before they rate.")
    template = forms.ChoiceField(
        label="Start from",
        choices=[
            ("", "A plain worksheet"),
            *((key, f"{own.title}: {own.about[0].lower()}{own.about[1:]}") for key, own in TEMPLATES.items()),
        ],
        required=False,
        initial="",
        widget=forms.RadioSelect,
    )
    scale = forms.ChoiceField(
        label="Rating scale",
        choices=SCALE_CHOICES,
        help_text="1 to 10 is the usual one. Every method works on every scale.",
    )
    factors = forms.MultipleChoiceField(
        label="Factors to rate",
        choices=list(STANDARD_FACTORS.items()),
        initial=["S", "O", "D"],
        widget=forms.CheckboxSelectMultiple,
        help_text="You can add your own afterwards.",
    )

    def as_document(self) -> dict[str, Any]:
        data = dict(self.cleaned_data)
        if template := data.pop("template"):
            return plain(template_document(template)) | {name: data[name] for name in ("name", "description")}
        # Each worded scale starts with the questions that its own method is built on.
        asks = {"nine-term": "ask_importance", "seven-term": "ask_confidence", "five-grade": "ask_shares"}
        return data | {
            "factors": [{"key": key, "name": name} for key, name in STANDARD_FACTORS.items() if key in data["factors"]],
            "failure_modes": [],
            "settings": {asks[data["scale"]]: True} if data["scale"] in asks else {},
        }


def _switch(label: str, help_text: str) -> forms.BooleanField:
    return forms.BooleanField(label=label, help_text=help_text, required=False)


class SettingsForm(EditForm):
    name = forms.CharField(label="Project name", max_length=limits.NAME_LENGTH)
    description = Paragraph("Description", help_text="Experts read this before they rate.")
    scale = forms.ChoiceField(label="Rating scale", choices=SCALE_CHOICES)
    experts_choose_items = _switch("Let them choose the items that they know", "Otherwise you do, under Panel.")
    experts_suggest = _switch("Let them suggest failure modes", "While a room is open, it has its own switch.")
    ask_confidence = _switch("Ask how sure they are", "Z-number VIKOR uses this.")
    ask_shares = _switch("Let them split an answer", "For example 60% high and 40% medium.")
    ask_importance = _switch("Ask how important each factor is", "One way to get the factor weights.")
    ask_comparisons = _switch("Ask them to compare the factors in pairs", "Another way to get the factor weights.")
    ask_comparisons_per_failure_mode = _switch(
        "Ask for those comparisons on every failure mode", "Only fuzzy AHP-TOPSIS uses these, and they take time."
    )
    lead_method = forms.TypedChoiceField(
        label="Leading method",
        choices=[
            ("", "The one made for the project's scale"),
            *((key, method.title) for key, method in METHODS.items()),
        ],
        required=False,
        empty_value=None,
    )
    top_k = forms.IntegerField(
        label="Size of the top group",
        min_value=1,
        max_value=limits.FAILURE_MODES,
        help_text="The dashboard gives each failure mode's chance of being in it.",
    )
    even_out_lean = _switch(
        "Even out the experts' leans", "Where experts share out the rows, a gloomy one's rows otherwise rank too high."
    )
    noise = forms.FloatField(
        label="Scatter of answers, until it is measured",
        required=False,
        min_value=0,
        max_value=1,
        help_text=f"As a share of the scale's length. Published panels scatter by about {USUAL_NOISE}.",
    )
    include_drafts = _switch("Count answers that are not submitted yet", "Normally only submitted answers count.")
    currency = forms.CharField(
        label="Currency of the actions' costs",
        required=False,
        max_length=40,
        help_text="Such as EUR or $. It is only a label: nothing is converted.",
    )

    def as_change(self) -> dict[str, Any]:
        data = {name: self.cleaned_data[name] for name in self.edited}
        chosen = {name: data.pop(name) for name in doc.Settings.__struct_fields__ if name in data}
        if chosen.get("noise", 0) is None:
            chosen["noise"] = USUAL_NOISE
        return data | {"settings": chosen}


class RowForm(EditForm):
    def as_data(self) -> dict[str, Any]:
        """Of a stored row, only what was edited."""
        return {name: value for name, value in self.cleaned_data.items() if not self.initial or name in self.edited}


class KeyedForm(RowForm):
    key = forms.CharField(
        max_length=limits.KEY_LENGTH, required=False, help_text="A short code. Leave it empty to get one."
    )

    def as_data(self) -> dict[str, Any]:
        return {name: value for name, value in super().as_data().items() if name != "key" or value}


class FailureModeForm(KeyedForm):
    logged_as = forms.CharField(
        label="Its name in the log of failures (optional)",
        required=False,
        max_length=limits.NAME_LENGTH,
        help_text="Only if that differs from its name here.",
    )
    common = _switch("Ask every expert about it", "Whichever items they know, so that their leans can be compared.")


class OwnWeightsForm(EditForm):
    def __init__(self, project: Project, **arguments: Any) -> None:
        super().__init__(factor_keys(project), **arguments)
        self.fields["weights"] = weights_field(
            factor_names(project), "Weights", "Only their ratios matter. Fill in all, or none to use the project's."
        )


class PasteForm(forms.Form):
    lines = Paragraph(
        "Failure modes, one a line",
        rows=4,
        required=True,
        strip=False,
        help_text="Type or paste them. Spreadsheet cells can add item, cause, effect and controls, in that order.",
    )


class NewExpertForm(forms.Form):
    name = forms.CharField(label="Name or role", max_length=limits.NAME_LENGTH)
    email = forms.EmailField(label="Email (optional)", required=False)
    language = forms.ChoiceField(
        label="Language of their emails",
        choices=[
            ("", "English, until they choose another"),
            *((code, get_language_info(code)["name"]) for code, _ in settings.LANGUAGES),
        ],
        required=False,
    )


class ExpertForm(KeyedForm, NewExpertForm):
    weight = weight_field(
        "Weight", "1 is usual, 2 counts double, and 0 leaves this expert's answers out.", required=True
    )
    team = _switch(
        "This is the team, not a person",
        "The team's ratings stand until experts rate the cell, and are never pooled with theirs.",
    )
    field_order = ["name", "email", "language", "weight", "team", "key"]

    def __init__(self, project: Project, **arguments: Any) -> None:
        super().__init__(**arguments)
        if self.initial.get("team"):
            self.fields["weight"].help_text = "The team's ratings stand alone, so no weight changes them."
        elif project.experts.filter(team=True).exists():
            del self.fields["team"]


class CopyForm(forms.Form):
    name = forms.CharField(label="Name of the copy", max_length=limits.NAME_LENGTH)
    with_answers = _switch("Copy the answers, rounds and actions too", "Otherwise the experts start afresh.")


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=Role.choices, initial=Role.ANALYST)


class MemberForm(RoleForm):
    username = forms.CharField(max_length=150)
    field_order = ["username", "role"]
