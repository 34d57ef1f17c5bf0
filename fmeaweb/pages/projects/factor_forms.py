from typing import Any

from django import forms

from engine.scales import Scale
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.wording import asked_factor
from fmeaweb.pages.edit_conflicts import EditForm
from fmeaweb.pages.fields import Paragraph, weight_field
from fmeaweb.pages.projects.forms import KeyedForm


class FactorForm(KeyedForm):
    name = forms.CharField(max_length=limits.NAME_LENGTH)
    weight = weight_field(
        "Weight (optional)", "Your weights are used once every factor has one. Only their ratios matter."
    )
    measured = forms.BooleanField(
        label="It is measured, not rated",
        required=False,
        help_text="An amount, such as euros, hours down or failures a year. Experts are not asked for it.",
    )
    unit = forms.CharField(required=False, max_length=40)
    best = forms.FloatField(
        label="Best amount",
        required=False,
        help_text="It counts as the lowest rating. It may be the larger of the two.",
    )
    worst = forms.FloatField(
        label="Worst amount", required=False, help_text="It counts as the highest, as does any amount beyond it."
    )
    log = forms.BooleanField(
        label="The range is logarithmic",
        required=False,
        help_text="From 10 to 100 is then as far as from 100 to 1,000.",
    )
    field_order = ["name", "key", "weight"]

    def __init__(self, initial: dict[str, Any], **arguments: Any) -> None:
        measure = initial.get("measure")
        super().__init__(initial=initial | measure | {"measured": True} if measure else initial, **arguments)
        self.fields["key"].help_text += " S, O and D mean severity, occurrence and detection."

    def clean(self) -> None:
        super().clean()
        for name in ("best", "worst"):
            if self.cleaned_data.get("measured") and self.cleaned_data.get(name, 0) is None:
                self.add_error(name, "A measured factor needs this.")

    def as_data(self) -> dict[str, Any]:
        parts = doc.Measure.__struct_fields__
        data = super().as_data()
        own = {name: value for name, value in data.items() if name not in ("measured", *parts)}
        measure = {name: self.cleaned_data[name] for name in parts} if self.cleaned_data["measured"] else None
        return own if own == data else own | {"measure": measure}


class WordingForm(EditForm):
    question = Paragraph(
        "Question",
        help_text="Leave anything empty to keep the standard wording, shown in grey. "
        "A term with a label of your own loses the standard guidance.",
    )

    def __init__(self, factor: doc.Factor, scale: Scale, **arguments: Any) -> None:
        super().__init__([scale.key], initial={"question": factor.question}, **arguments)
        self.terms = scale.terms
        asked = asked_factor(factor, scale)
        self.fields["question"].widget.attrs["placeholder"] = asked.question
        for term in asked.terms:
            own = factor.terms.get(term.term, doc.TermWording())
            for part in ("label", "guidance"):
                self.fields[f"{part}_{term.term}"] = forms.CharField(
                    required=False,
                    initial=getattr(own, part),
                    widget=forms.TextInput(
                        {"placeholder": getattr(term, part), "aria-label": f"{part.title()} of {term.term}"}
                    ),
                )

    def rows(self) -> list[tuple[str, Any, Any]]:
        return [(term, self[f"label_{term}"], self[f"guidance_{term}"]) for term in self.terms]

    def as_data(self) -> dict[str, Any]:
        data = self.cleaned_data
        terms = {term: {part: data[f"{part}_{term}"] for part in ("label", "guidance")} for term in self.terms}
        return {"question": data["question"], "terms": {term: own for term, own in terms.items() if any(own.values())}}


class LoggedAmountsForm(forms.Form):
    total = forms.ChoiceField(
        label="Take", choices=[("", "Choose one"), ("count", "The number of failures"), ("downtime", "The downtime")]
    )
    years = forms.FloatField(
        label="Divide by this many years (optional)", required=False, min_value=0.001, max_value=1000
    )
    others_are_zero = forms.BooleanField(
        label="Failure modes that are not in the log get 0",
        required=False,
        help_text="Otherwise they keep what they have.",
    )
