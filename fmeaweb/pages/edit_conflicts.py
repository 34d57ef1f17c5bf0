"""Two people may have one form open. Each saves only what they changed, and never over the other unseen."""

import re
from collections.abc import Sequence
from typing import Any

import msgspec
from django import forms

from fmeaweb.pages.tags import in_words

_BASIS = ""  # no field has this name


class StaleFormError(Exception):
    """The form's fields have come to mean something else."""


class EditForm(forms.Form):
    """It carries the values that it showed, and is built with those that are stored now as its `initial`.

    `basis` is whatever else gives its fields their meaning, such as the scale and the order of the factors.
    """

    shown = forms.CharField(widget=forms.HiddenInput, required=False, strip=False)

    def __init__(self, basis: Sequence[str] = (), **arguments: Any) -> None:
        super().__init__(**arguments)
        self.basis = list(basis)
        self.edited: set[str] = set()
        self.initial = dict(self.initial)
        self.fields["shown"].initial = self._stored_as_json

    def _stored(self) -> dict[str, Any]:
        fields = self.fields.items()
        return {name: self.get_initial_for_field(field, name) for name, field in fields if name != "shown"}

    def _stored_as_json(self) -> str:
        return msgspec.json.encode(self._stored() | {_BASIS: self.basis}).decode()

    def clean(self) -> None:
        stored = self._stored()
        then = self._shown() or stored
        if then.get(_BASIS, self.basis) != self.basis:
            raise StaleFormError
        conflicts = []
        for name in [name for name in stored if name in self.cleaned_data]:
            field = self.fields[name]
            sent = self[name].data
            if not _differs(field, then.get(name, stored[name]), sent):
                self.cleaned_data[name] = _as_cleaned(field, stored[name])
            elif _differs(field, stored[name], sent):
                self.edited.add(name)
                if msgspec.to_builtins(then.get(name, stored[name])) != msgspec.to_builtins(stored[name]):
                    conflicts.append(name)
        if conflicts:
            self._show_conflicts(conflicts, stored, then)

    def _shown(self) -> dict[str, Any] | None:
        try:
            return msgspec.json.decode(self.cleaned_data.pop("shown", ""), type=dict[str, Any])
        except msgspec.DecodeError:
            return None

    def _show_conflicts(self, names: list[str], stored: dict[str, Any], then: dict[str, Any]) -> None:
        for name in names:
            choices = dict(getattr(self.fields[name], "choices", ()))
            theirs = choices.get(stored[name], stored[name]) if isinstance(stored[name], str) else stored[name]
            reason = f"Somebody else changed this to “{in_words(theirs)}” meanwhile."
            self.add_error(name, f"{reason} Nothing is saved yet: save again to keep what stands here.")
        # These have been seen now, so the next save goes through.
        data = self.data.copy()  # type: ignore[attr-defined]
        data["shown"] = msgspec.json.encode(then | {name: stored[name] for name in names}).decode()
        self.data = data


def _as_cleaned(field: forms.Field, value: Any) -> Any:
    if isinstance(field, forms.MultiValueField):
        return field.compress(field.widget.decompress(value))
    if isinstance(field, forms.CharField):
        return value or ""
    return field.clean(value) if isinstance(field, forms.TypedChoiceField) else field.to_python(value)


def _differs(field: forms.Field, value: Any, sent: Any) -> bool:
    """A browser trims text and drops the line breaks of a single line, which is no change by the person."""
    if isinstance(field, forms.CharField):
        single_line = not isinstance(field.widget, forms.Textarea)
        was, now = (field.to_python(text) or "" for text in (value, sent))
        return (re.sub(r"[\r\n]", "", was) if single_line else was) != now and was != now
    if isinstance(field, forms.DateField):
        return field.to_python(value) != field.to_python(sent)
    return field.has_changed(value, sent)
