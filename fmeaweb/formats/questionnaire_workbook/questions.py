"""What each sheet asks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from engine.scales import SCALES
from fmeaweb.document import questionnaire as shapes
from fmeaweb.document.schema import MODE_TEXTS, Factor
from fmeaweb.document.shares import SEVERITY_KEY
from fmeaweb.formats.worksheet.values import Rater
from fmeaweb.text import printable
from fmeaweb.translating import gettext as _


@dataclass
class Question:
    heading: str
    options: dict[str, Any] = field(default_factory=dict)  # none for free text
    typed: Callable[[str], Any] = lambda text: None


@dataclass
class Page:
    """The first `keys` cells of a row say what it is about."""

    name: str
    advice: str
    headings: list[str]
    rows: list[list[str]]
    questions: list[Question]
    keys: int = 1
    filled: dict[tuple[str, str], str] = field(default_factory=dict)  # by key and heading, notes in place of a question


def _options(terms: list[shapes.Term], numeric: bool = False) -> dict[str, Any]:
    return {printable(f"{t.term} - {t.label}")[:200]: int(t.term) if numeric else t.term for t in terms}


def headings_of(factor: shapes.AskedFactor) -> dict[str, str]:
    return {
        "value": f"{factor.name} ({factor.key})",
        "confidence": _("%(factor)s: how sure?") % {"factor": factor.key},
        "comment": _("%(factor)s: comment") % {"factor": factor.key},
    }


def as_for(key: str) -> str:
    return _("As for %(key)s") % {"key": key}


def pages_of(form: shapes.Questionnaire) -> Iterator[Page]:
    scale = SCALES[form.scale]
    ask = form.ask
    questions = []
    for factor in form.factors:
        options = _options(factor.terms, scale.numeric) | {_("Can't judge"): None}
        questions.append(Question(headings_of(factor)["value"], options, Rater(Factor(factor.key), scale).read))
        if ask["confidence"]:
            questions.append(Question(headings_of(factor)["confidence"], _options(form.confidence_terms)))
    questions += [Question(headings_of(factor)["comment"]) for factor in form.factors]
    split = _("To split an answer, type it as: %(example)s") % {
        "example": f"60% {scale.terms[-2]}, 40% {scale.terms[-1]}"
    }
    advice = _(
        "Choose from the list in each yellow cell. Higher is always worse, so a high detection rating means hard to "
        "detect. The sheet “Terms” explains each term."
    )
    texts = {
        "name": _("Failure mode"),
        "item": _("Item"),
        "cause": _("Cause"),
        "effect": _("Effect"),
        "controls": _("Controls"),
    }
    has_details = any(mode.details for mode in form.failure_modes)
    yield Page(
        _("Ratings"),
        f"{advice} {split}" if ask["shares"] else advice,
        [_("Key"), *map(texts.__getitem__, MODE_TEXTS), *[_("Details")] * has_details],
        [
            [mode.key, *(getattr(mode, field) for field in MODE_TEXTS), *[_details(mode)] * has_details]
            for mode in form.failure_modes
        ],
        questions,
        filled={
            (mode.key, heading): as_for(mode.severity_as)
            for mode in form.failure_modes
            for factor in form.factors
            for heading in (headings_of(factor)["value"], headings_of(factor)["confidence"])
            if mode.severity_as and factor.key == SEVERITY_KEY
        },
    )
    if ask["importance"]:
        importance = Question(_("Importance"), _options(form.importance_terms) | {_("Can't judge"): None})
        rows = [[factor.key, factor.name] for factor in (*form.factors, *form.measured)]
        yield Page(
            _("Importance"), _("How much should each factor count?"), [_("Key"), _("Factor")], rows, [importance]
        )
    about = [("", _("All failure modes"))] if ask["comparisons"] else []
    if ask["comparisons_per_failure_mode"]:
        about += [(mode.key, mode.name) for mode in form.failure_modes]
    rows = [
        [key, a.key, b.key, name, a.name, b.name]
        for key, name in about
        for a, b in combinations([*form.factors, *form.measured], 2)
    ]
    if rows:
        which = Question(_("Which matters more?"), {_("The first"): True, _("The second"): False})
        more = {
            f"{term.term} - " + (_("%(strength)s more") % {"strength": term.label}).capitalize(): int(term.term)
            for term in form.strength_terms
        }
        strength = Question(_("By how much?"), {"1 - " + _("Equally"): 1} | more)
        headings = [_("Key"), _("First key"), _("Second key"), _("For"), _("The first"), _("The second")]
        yield Page(
            _("Comparisons"), _("Compare the two factors in each row."), headings, rows, [which, strength], keys=3
        )


def identity_of(form: shapes.Questionnaire, owner: str) -> list[str]:
    """It holds no token, so the file can be passed around."""
    return [owner, f"round {form.round}", f"the {form.scale} scale"]


def _details(mode: shapes.AskedFailureMode) -> str:
    return "\n".join(f"{detail.label}: {detail.value}" for detail in mode.details)
