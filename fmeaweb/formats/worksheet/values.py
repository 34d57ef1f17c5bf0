"""Reads a rating from a cell, and tells the scale from the ratings."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from functools import cache, lru_cache

from engine import InputError
from engine.scales import SCALES, TEN_POINT, Scale, Value
from fmeaweb.document import schema as doc
from fmeaweb.document.wording import CONFIDENCE_TERMS, LEVELS, asked_factor, default_terms
from fmeaweb.document.written_amounts import UNKNOWN, Notation, read_amount
from fmeaweb.formats.worksheet.headings import fold
from fmeaweb.formats.worksheet.rating_words import is_a_rating_word, plain, said

CANT_JUDGE = "Can't judge"

_NUMBER = r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?"
_NUMBER_THEN_WORDS = re.compile(r"(\d+(?:[.,]\d+)?)\s*([-–—:=(.)]?)\s*([^\W\d].*)", re.DOTALL)
_WORDS_THEN_NUMBER = re.compile(r"[^\W\d][^\d._]{0,60}?(?:\(\s*(\d+(?:[.,]\d+)?)\s*\)|\s[-–:=]\s*(\d+)|[:=]\s*(\d+))")
# What a spreadsheet makes of "2-10" when it takes it for a date.
_MONTH = re.compile(
    r"(jan|janv|ene|feb|fev|fevr|mar|mars|mrz|apr|avr|abr|may|mai|jun|juin|jul|juil|aug|aout|ago|sep|sept|set|oct"
    r"|okt|out|nov|dec|dez|dic|月\d*日?)[\W\d]*$"
)
_LETTER_OF_THE_FACTOR = re.compile(r"^[SOPLFD](?=\d\d?($|[ :(]))")  # S5 and P2, as medical devices have them
_SHARE = re.compile(r"(\d+(?:\.\d+)?)% ([A-Z]{1,2}|\d+)(?:, |$)")
_SPLIT = re.compile(f"(?:{_SHARE.pattern})+")
_SYNONYMS = {
    "S": {"no": 1, "none": 1, "hazardous with warning": 9, "hazardous without warning": 10},
    "D": {"almost certain": 1, "absolute uncertainty": 10, "almost impossible": 10, "medium": 5},
    "E": {"almost close to original price": 10},
}
# When several scales read every word, the first is taken.
_FOR_WORDS = ("1-10", "1-3", "1-5", "seven-term", "nine-term", "five-grade")


@lru_cache(maxsize=20_000)
def number(text: str) -> float | None:
    text = unicodedata.normalize("NFKC", text[:40]).replace("\u200b", "").replace("−", "-").strip(" '*")
    return float(text.replace(",", ".")) if re.fullmatch(_NUMBER, text, re.ASCII) else None


@lru_cache(maxsize=20_000)
def stated_number(text: str) -> float | None:
    """The number of a cell such as 7, "7 - Major", "Major (7)" or 80%."""
    if (found := number(text.removesuffix("%"))) is not None:
        return max(found, 100) if text.endswith("%") else found
    text = re.sub(
        r"^[\u2600-\u2bff\U0001f300-\U0001faff\ufe0f\s]+|[\u2600-\u2bff\U0001f300-\U0001faff\ufe0f\s]+$", "", text
    )
    if (found := number(text)) is not None:  # beside a coloured dot
        return found
    if match := _NUMBER_THEN_WORDS.fullmatch(text):
        explains = re.search(r"\d\s*[=:]|\s(10|[3-9]) [-–] ", match[3])  # as in "1 = never, 10 = always"
        named = not explains and (match[2] or plain(match[3]) in _all_words() or is_a_rating_word(match[3]))
        return number(match[1]) if named and not _MONTH.match(fold(match[3])) else None
    if (match := _WORDS_THEN_NUMBER.fullmatch(text)) and not _MONTH.match(fold(text)):
        return number(match[1] or match[2] or match[3])
    return None


def _words_of(factor: doc.Factor, scale: Scale) -> dict[str, Value]:
    def value(term: str) -> Value:
        return int(term) if scale.numeric else term

    words: dict[str, Value] = {}
    if scale != TEN_POINT:
        words |= {plain(term.label): value(term.term) for term in default_terms(doc.Factor(""), scale)}
        words |= {word.replace("medium", "moderate"): found for word, found in words.items()}
        words |= {word.replace("medium ", "moderately "): found for word, found in words.items()}
    else:
        words |= _SYNONYMS.get(factor.key, {})
    for term in (*default_terms(factor, scale), *asked_factor(factor, scale).terms):
        words[plain(term.label)] = words[plain(term.label).removesuffix(" chance of detection")] = value(term.term)
    return words if scale.numeric else words | {term.lower(): term for term in scale.terms}


@cache
def _all_words() -> frozenset[str]:
    factors = [doc.Factor(key, "cost") for key in "SODE"]
    return frozenset(word for scale in SCALES.values() for factor in factors for word in _words_of(factor, scale))


@lru_cache(maxsize=20_000)
def looks_like_a_rating(text: str) -> bool:
    if stated_number(_LETTER_OF_THE_FACTOR.sub("", text[:200])) is not None or (
        len(text) < 200 and _SPLIT.fullmatch(text)
    ):
        return True
    code, word = said(text)
    return plain(text[:200]) in _all_words() or is_a_rating_word(word) or (code.isalpha() and not word)


def confidence(text: str) -> str | None:
    for term in CONFIDENCE_TERMS:
        if plain(text) in (term.term.lower(), plain(term.label), plain(LEVELS[term.term])):
            return term.term
    return None


class Rater:
    """Reads the cells of one factor on one scale."""

    def __init__(self, factor: doc.Factor, scale: Scale, notation: Notation = UNKNOWN) -> None:
        self.scale = scale
        self.measure = factor.measure
        self.notation = notation
        self.words = _words_of(factor, scale)
        self.read = lru_cache(maxsize=None)(self._read)

    def _read(self, text: str) -> Value | None:
        """None if the cell holds no rating on this scale, or no amount of a measured factor."""
        if self.measure:
            amount = read_amount(text[:80], self.measure.unit, self.notation)
            return None if amount and amount < 0 and self.measure.log else amount
        found = stated_number(_LETTER_OF_THE_FACTOR.sub("", text))
        value: Value | None = self.words.get(plain(text)) if found is None else found
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if value is None and _SPLIT.fullmatch(text):
            value = {term: round(float(share) / 100, 14) for share, term in _SHARE.findall(text)}
        if value is None and (match := re.fullmatch(r"([A-Z]{1,2}) [-–] .+|.+ \(([A-Z]{1,2})\)", text)):
            value = match[1] or match[2]
        try:
            self.scale.shares(value)
        except InputError:
            return None
        return value


def written(value: Value | None) -> str | float:
    """An answer as a cell that `Rater` reads back."""
    if isinstance(value, dict):
        return ", ".join(
            f"{round(100 * share, 12):.12f}".rstrip("0").rstrip(".") + f"% {term}" for term, share in value.items()
        )
    return CANT_JUDGE if value is None else value


def likely_scale(cells: Mapping[str, Counter[str]], factors: Mapping[str, doc.Factor], top: int | None) -> Scale:
    """`cells` counts the texts under each factor, and `top` is the highest rating that the headings give."""

    def readable(key: str) -> int:
        raters = {factor: Rater(factors[factor], SCALES[key]) for factor in cells}
        return sum(n for factor in cells for text, n in cells[factor].items() if raters[factor].read(text) is not None)

    numbers = sum(n for counts in cells.values() for text, n in counts.items() if stated_number(text) is not None)
    stated = [f"1-{top}"] if f"1-{top}" in SCALES else []
    mostly_numbers = 2 * numbers >= sum(sum(counts.values()) for counts in cells.values())
    return SCALES[max([*stated, *(_FOR_WORDS[:1] if mostly_numbers else _FOR_WORDS)], key=readable)]
