from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext_lazy

from engine.options import LARGEST_WEIGHT
from fmeaweb import limits
from fmeaweb.projects.models import Project
from fmeaweb.web.uploads import read_upload

PASTED = "Pasted cells"  # in place of a file's name


class Renderer(TemplatesSetting):
    form_template_name = "parts/form.html"
    field_template_name = "parts/field.html"


class Paragraph(forms.CharField):
    """Optional text of several lines."""

    def __init__(self, label: str, rows: int = 2, **more: Any) -> None:
        super().__init__(label=label, widget=forms.Textarea({"rows": rows}), **{"required": False} | more)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")  # browsers send CRLF


class DateField(forms.DateField):
    def __init__(self, label: str) -> None:
        widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
        super().__init__(label=label, required=False, widget=widget, input_formats=["%Y-%m-%d"])


def weight_field(label: str, help_text: str = "", required: bool = False) -> forms.FloatField:
    return forms.FloatField(label=label, help_text=help_text, required=required, min_value=0, max_value=LARGEST_WEIGHT)


class PerFactorWidget(forms.MultiWidget):
    template_name = "parts/per_factor.html"
    use_fieldset = True

    def __init__(self, factors: dict[str, str]) -> None:
        self.factors = factors
        super().__init__([forms.NumberInput({"step": "any", "min": 0, "title": name}) for name in factors.values()])

    def decompress(self, value: Any) -> list[Any]:
        return [value.get(key) if isinstance(value, dict) else value for key in self.factors]


class PerFactor(forms.MultiValueField):
    """A number for each factor, as {key: number} without the blank ones."""

    def __init__(self, factors: dict[str, str], **more: Any) -> None:
        self.factors = factors
        fields = [forms.FloatField(required=False) for _ in factors]
        super().__init__(fields, widget=PerFactorWidget(factors), required=False, require_all_fields=False, **more)

    def compress(self, values: list[Any]) -> dict[str, float]:
        return {key: value for key, value in zip(self.factors, values, strict=False) if value is not None}


def weights_field(factors: dict[str, str], label: str, help_text: str) -> PerFactor:
    """Each box says that it is a weight, as it could be taken for a rating."""
    return PerFactor({key: f"Weight of {name}" for key, name in factors.items()}, label=label, help_text=help_text)


class FileForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("The filled-in workbook"))


class FileOrPasteForm(forms.Form):
    file = forms.FileField(
        label="File", required=False, help_text="Excel, OpenDocument, CSV, Word, PDF, HTML or Markdown, up to 20 MB."
    )
    cells = Paragraph("Or paste cells", rows=5, strip=False, help_text="Copy them with their headings.")

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["file"]) == bool(self.cleaned_data["cells"].strip()):
            raise forms.ValidationError("Choose a file or paste cells: one of the two.")

    def content(self, what: str = "worksheet", limit: int = limits.WORKSHEET_BYTES) -> tuple[bytes, str]:
        if file := self.cleaned_data["file"]:
            return read_upload(file, what, limit), file.name
        return self.cleaned_data["cells"].encode(), PASTED


def factor_names(project: Project) -> dict[str, str]:
    return {factor.key: factor.label for factor in project.factors.all()}
