"""Forms that the method registry drives."""

from typing import Any

from django import forms

from engine.options import Option
from engine.study import Method
from fmeaweb.document.schema import Settings
from fmeaweb.pages.edit_conflicts import EditForm
from fmeaweb.pages.fields import PerFactor, weights_field


def _field(option: Option, factors: dict[str, str]) -> forms.Field:
    shared: dict[str, Any] = {"label": option.label, "help_text": option.help}
    if option.kind == "switch":
        return forms.BooleanField(required=False, **shared)
    if option.kind == "choice":
        return forms.ChoiceField(
            choices=[(choice, choice.capitalize()) for choice in option.choices], required=False, **shared
        )
    if option.kind == "factors":
        return forms.MultipleChoiceField(
            choices=factors.items(), widget=forms.CheckboxSelectMultiple, required=False, **shared
        )
    if option.kind == "weights":
        return weights_field(factors, option.label, f"{option.help} Fill in all or none.")
    shared["help_text"] += f" From {option.low:g} to {option.high:g}, and {option.default:g} by default."
    if option.kind == "number-per-factor":
        return PerFactor(factors, **shared)
    return forms.FloatField(min_value=option.low, max_value=option.high, required=False, **shared)


class OptionsForm(EditForm):
    def __init__(self, method: Method, factors: dict[str, str], given: dict[str, Any], **arguments: Any) -> None:
        super().__init__(list(factors), **arguments)
        self.method = method
        self.factors = factors
        for option in method.options:
            self.fields[option.key] = _field(option, factors)
            self.initial[option.key] = option.default if given.get(option.key) is None else given[option.key]

    def as_options(self) -> dict[str, Any]:
        """Only those that differ from the default."""
        options = {}
        for option in self.method.options:
            value = self.cleaned_data[option.key]
            if option.kind == "number-per-factor" and len(value) == len(self.factors) and len(set(value.values())) == 1:
                value = value.popitem()[1]
            if value not in (option.default, None, "", {}, []):
                options[option.key] = value
        return options


class RunForm(forms.Form):
    round = forms.TypedChoiceField(label="Answers up to", coerce=int, required=False, empty_value=None)
    include_drafts = forms.BooleanField(label="Count answers that are not submitted yet", required=False)

    def __init__(self, rounds: int, settings: Settings, **arguments: Any) -> None:
        super().__init__(initial={"include_drafts": settings.include_drafts}, **arguments)
        choices = [("", "Now"), *((number, f"Round {number}") for number in range(1, rounds + 1))]
        self.fields["round"].choices = choices  # type: ignore[attr-defined]
