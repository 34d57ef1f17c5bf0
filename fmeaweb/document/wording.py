"""The words in which experts are asked. The analyst's own wording replaces these.

Labels for 1-10 follow Lo et al. (2021, Table 1), the failure rates Mohsen and Fereshteh (2017, Table 1),
and the grades' keywords Djenadic et al. (2022, Table 1).
"""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from engine.scales import FIVE_GRADE, NINE_TERM, SEVEN_TERM, TEN_POINT, Scale
from fmeaweb.document import schema as doc
from fmeaweb.document.columns import KINDS
from fmeaweb.document.questionnaire import AskedFactor, Term
from fmeaweb.text import folded
from fmeaweb.translating import gettext as _
from fmeaweb.translating import pgettext


class Wording(NamedTuple):
    subject: str  # which tells a translator what "Slight" is said of
    question: str
    hint: str
    ten: tuple[tuple[str, str], ...]  # label and guidance, from 1 to 10
    grades: tuple[str, ...]  # from E to A


SEVERITY = Wording(
    "severity",
    "How bad is it when this happens?",
    "Higher means more harm.",
    (
        ("No effect", "Nobody would notice."),
        ("Very slight", "Only a careful eye would notice, and it needs no fix."),
        ("Slight", "A small annoyance, and the system still does its job."),
        ("Minor", "Performance dips a little, and the fix can wait."),
        ("Moderate", "Performance clearly drops, and a repair is needed."),
        ("Significant", "A secondary function is lost."),
        ("Major", "The main function is badly reduced, but safe."),
        ("Extreme", "The system stops, and nobody is in danger."),
        ("Serious", "People or the law are at risk, with some warning."),
        ("Hazardous", "People or the law are at risk, with no warning."),
    ),
    ("Very low", "Light", "Moderate", "Serious", "Extreme"),
)
OCCURRENCE = Wording(
    "occurrence",
    "How often does this happen?",
    "Higher means more often.",
    (
        ("Almost never", "1 in 1,500,000 or fewer."),
        ("Remote", "About 1 in 150,000."),
        ("Very slight", "About 1 in 15,000."),
        ("Slight", "About 1 in 2,000."),
        ("Low", "About 1 in 400."),
        ("Medium", "About 1 in 80."),
        ("Moderately high", "About 1 in 20."),
        ("High", "About 1 in 8."),
        ("Very high", "About 1 in 3."),
        ("Almost certain", "1 in 2 or more."),
    ),
    ("Slight", "Rare", "Moderate", "Probable", "Extreme"),
)
DETECTION = Wording(
    "detection",
    "How hard is it to detect before it does harm?",
    "Higher means harder to detect, so higher is worse.",
    (
        ("Almost certain to be detected", "The controls catch it every time."),
        ("Very high chance of detection", "An automatic check rarely misses it."),
        ("High chance of detection", "Routine checks usually find it."),
        ("Moderately high chance of detection", "Checks find it more often than not."),
        ("Moderate chance of detection", "Checks find it about half of the time."),
        ("Low chance of detection", "Checks miss it more often than not."),
        ("Very low chance of detection", "Only a close inspection would show it."),
        ("Remote chance of detection", "It is found only by a special test."),
        ("Very remote chance of detection", "It is found only by luck."),
        ("Cannot be detected", "Nothing shows it before the harm is done."),
    ),
    ("Obvious", "Easy to detect", "May be detected", "Hard to detect", "Impossible to detect"),
)
COST = Wording(
    "cost",
    "How much would it cost to put right?",
    "Higher means more costly.",
    (
        ("Nearly no cost", "A few minutes' work."),
        ("Remote", "Covered by routine upkeep."),
        ("Low", "A cheap part and a short job."),
        ("Relatively low", "A planned repair with common parts."),
        ("Moderate", "A repair that shows in the budget."),
        ("Moderately high", "Costly parts or outside help."),
        ("High", "A main assembly has to be replaced."),
        ("Very high", "A full overhaul."),
        ("Extremely high", "Most of the price of a new one."),
        ("Close to the original price", "As much as buying a new one."),
    ),
    ("Very low", "Low", "Moderate", "High", "Very high"),
)

LEVELS = dict(
    zip(
        NINE_TERM.terms,
        (
            "Extremely low",
            "Very low",
            "Low",
            "Medium low",
            "Medium",
            "Medium high",
            "High",
            "Very high",
            "Extremely high",
        ),
        strict=True,
    )
)
_DETECTION_LEVELS = (
    "Extremely easy",
    "Very easy",
    "Easy",
    "Fairly easy",
    "Neither easy nor hard",
    "Fairly hard",
    "Hard",
    "Very hard",
    "Extremely hard",
)
# The nine levels that stand for a numeric scale of each size.
_LEVELS_BY_SIZE = {
    3: "L M H",
    4: "VL L H VH",
    5: "VL L M H VH",
    6: "VL L ML MH H VH",
    7: "VL L ML M MH H VH",
    8: "EL VL L ML MH H VH EH",
    9: "EL VL L ML M MH H VH EH",
    10: "EL VL L ML M M MH H VH EH",
}

_SURE = ("A guess", "Unsure", "Rather unsure", "Half sure", "Fairly sure", "Sure", "Very sure")
CONFIDENCE_TERMS = [Term(term, label) for term, label in zip(SEVEN_TERM.terms, _SURE, strict=True)]
_STRENGTHS = ("slightly", "moderately", "clearly", "much", "very much", "far", "vastly", "overwhelmingly")
STRENGTH_TERMS = [Term(str(strength), words) for strength, words in enumerate(_STRENGTHS, 2)]
IMPORTANCE_TERMS = [Term(term, label) for term, label in LEVELS.items()]
_OTHER_TERMS = {"confidence": CONFIDENCE_TERMS, "importance": IMPORTANCE_TERMS, "strength": STRENGTH_TERMS}
_AROUND_MEDIUM = "Just below medium", "Just above medium"
_STOCK_NAMES = (*doc.STANDARD_FACTORS.values(), "Probability")


def standard_wording(factor: doc.Factor) -> Wording | None:
    """By key. E is expected cost only if its name says so: it is as often environment or exposure."""
    if factor.key == "E":
        return COST if "cost" in factor.name.lower() else None
    return {"S": SEVERITY, "O": OCCURRENCE, "D": DETECTION}.get(factor.key)


def default_terms(factor: doc.Factor, scale: Scale) -> list[Term]:
    wording = standard_wording(factor)
    if wording and scale == TEN_POINT:
        return [Term(term, *words) for term, words in zip(scale.terms, wording.ten, strict=True)]
    names = LEVELS
    if wording is DETECTION:
        names = {level: f"{words} to detect" for level, words in zip(LEVELS, _DETECTION_LEVELS, strict=True)}
    labels = [names[level] for level in _LEVELS_BY_SIZE[scale.size].split()]
    if scale == TEN_POINT:
        labels[4:6] = _AROUND_MEDIUM
    if wording and scale == FIVE_GRADE:
        labels = list(wording.grades)
    nearest = [round(place * 9 / (scale.size - 1)) for place in range(scale.size)]
    guidance = [wording.ten[place][1] if wording else "" for place in nearest]
    return [Term(*words) for words in zip(scale.terms, labels, guidance, strict=True)]


def asked_factor(factor: doc.Factor, scale: Scale) -> AskedFactor:
    wording = standard_wording(factor)
    name = pgettext("factor", factor.name) if factor.name in _STOCK_NAMES else factor.name or factor.key
    terms = default_terms(factor, scale)
    for term in terms:
        stock = term.label
        term.label = _in_their_language(term.label, wording)
        term.guidance = _in_their_language(term.guidance, wording)
        if own := factor.terms.get(term.term):
            reworded = own.label.strip() and folded(own.label) != folded(stock)
            term.guidance = own.guidance or (
                "" if reworded else term.guidance
            )  # stock guidance explains the stock label
            term.label = own.label if own.label.strip() else term.label
    question = _("How high is the risk in terms of %(name)s?") % {"name": name}
    hint = _("Higher means more risk.")
    if wording:
        question = pgettext(wording.subject, wording.question)
        hint = pgettext(wording.subject, wording.hint)
    return AskedFactor(factor.key, name, factor.question or question, hint, terms)


def _in_their_language(text: str, wording: Wording | None) -> str:
    own = wording and (text in wording.grades or any(text in pair for pair in wording.ten))
    return text and pgettext(wording.subject if wording and own else "level", text)


def asked_terms(kind: str) -> list[Term]:
    """Of confidence, importance or strength."""
    return [Term(term.term, pgettext(kind, term.label)) for term in _OTHER_TERMS[kind]]


def stock_texts() -> Iterator[tuple[str, str]]:
    """All that is translated from the tables here, each with its context."""
    for wording in (SEVERITY, OCCURRENCE, DETECTION, COST):
        texts = [wording.question, wording.hint, *chain(*wording.ten), *wording.grades]
        yield from ((wording.subject, text) for text in texts)
    levels = [term.label for key in ("", "D") for term in default_terms(doc.Factor(key), NINE_TERM)]
    yield from (("level", text) for text in (*levels, *_AROUND_MEDIUM))
    yield from ((kind, term.label) for kind, terms in _OTHER_TERMS.items() for term in terms)
    yield from (("factor", name) for name in _STOCK_NAMES)
    headings = [
        kind.heading for meaning, kind in KINDS.items() if kind.holds == "text" and not kind.field and meaning != "own"
    ]
    yield from (("column", heading) for heading in (*headings, "Requirements", "Hazardous situation"))
