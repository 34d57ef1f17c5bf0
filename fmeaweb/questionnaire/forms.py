from typing import Any

from django import forms

from fmeaweb.document.decoding import convert
from fmeaweb.questionnaire.rounds import NewRound
from fmeaweb.web.forms import Paragraph

_SCOPES = (
    ("all", "All failure modes"),
    ("disputed", "Only those on which the experts disagree"),
    ("chosen", "Only those listed below"),
)


class RoundForm(forms.Form):
    scope = forms.ChoiceField(label="What to ask about", choices=_SCOPES, initial="all", widget=forms.RadioSelect)
    failure_modes = Paragraph("Keys of the listed failure modes", help_text="One a line, such as M3.")
    after_action = forms.BooleanField(
        label="This is a re-rating after actions",
        required=False,
        help_text="Experts see what was done, and the dashboard compares before and after.",
    )
    note = Paragraph("Note to the experts (optional)")

    def as_round(self) -> NewRound:
        data: dict[str, Any] = dict(self.cleaned_data)
        scope, keys = data.pop("scope"), [line.strip() for line in data["failure_modes"].splitlines() if line.strip()]
        return convert(
            data | {"failure_modes": keys if scope == "chosen" else None, "disputed": scope == "disputed"}, NewRound
        )

    def clean(self) -> None:
        if self.cleaned_data.get("failure_modes") and self.cleaned_data.get("scope") != "chosen":
            self.add_error("scope", "You listed failure modes: choose the last option, or empty the list.")
