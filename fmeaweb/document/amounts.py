"""Amounts: where they stand on the scale, and how they are written."""

import math
import re
from collections.abc import Iterable

from msgspec import UNSET
from msgspec.structs import replace

from engine.scales import Scale, Value, spread
from fmeaweb.document import schema as doc

_SIGNS = "€$£¥₹₩"
_AMOUNT = re.compile(
    rf"([-−]?) *([A-Z]{{0,3}} ?[{_SIGNS}]?) *([-−]?)(\d[\d.,' \u00a0\u202f]*|\.\d+)([eE][-+]?\d+)?([kK]\b)? *(\D*)"
)


def position_of_amount(amount: float, measure: doc.Measure, scale: Scale) -> float:
    """From 1 to the number of terms. Beyond the range it stays at that end."""
    low, high = sorted((measure.best, measure.worst))
    points: Iterable[float] = (min(max(amount, low), high), measure.best, measure.worst)
    own, best, worst = map(math.log, points) if measure.log else points
    return round(1 + (scale.size - 1) * (own - best) / (worst - best), 12)


def amount_at(position: float, measure: doc.Measure, scale: Scale) -> float:
    share = (position - 1) / (scale.size - 1)
    if measure.log:
        return float(measure.best * (measure.worst / measure.best) ** share)
    return measure.best + (measure.worst - measure.best) * share


def on_the_scale(given: Value, measure: doc.Measure | None, scale: Scale) -> Value:
    """An amount as a rating. Any other rating is one already."""
    if not measure:
        return given
    position = position_of_amount(float(given), measure, scale)  # type: ignore[arg-type]
    shares = {
        term: float(share) for term, share in zip(scale.terms, spread(position - 1, scale.size), strict=True) if share
    }
    return position if scale.numeric else shares if len(shares) > 1 else next(iter(shares))


def as_stated(rating: doc.Rating, measured: bool) -> doc.Rating:
    """Files and the database hold a measured factor's amount where others have their value."""
    is_a_number = isinstance(rating.given, int | float)
    return replace(rating, value=UNSET, amount=rating.given) if measured and is_a_number else rating


def mean_amount(amounts: list[float], weights: list[float], measure: doc.Measure) -> float:
    if len(set(amounts)) == 1:
        return amounts[0]
    geometric = measure.log and min(amounts) > 0
    mean = sum(w * (math.log(a) if geometric else a) for a, w in zip(amounts, weights, strict=True)) / sum(weights)
    return float(f"{math.exp(mean) if geometric else mean:.12g}")


def amount_text(amount: float, unit: str = "", digits: int = 15) -> str:
    """`read_amount` gives it back: three decimals could be taken for thousands, so they get a fourth."""
    text = f"{amount:,.{digits}g}" if 0 < abs(amount) < 10**digits else f"{amount:,.0f}"
    text = f"{float(text.replace(',', '')):,.0f}" if "e+" in text else text
    return f"{text}{'0' * bool(re.fullmatch(r'-?[1-9][0-9]{0,2}[.][0-9]{3}', text))} {unit}".strip()


def uses_decimal_commas(texts: Iterable[str]) -> bool:
    return any(re.search(r"\d,(\d{1,2}|\d{4,})(?!\d)|\.\d{3}[.,]\d|(?<!\d)0,\d", text) for text in texts)


def split_amount(text: str, decimal_commas: bool = False) -> tuple[int | float, str] | None:
    """The number and the unit of 12,500.50, 12.500,50 €, $5k or 3 h."""
    if not (parts := _AMOUNT.fullmatch(text.strip())):
        return None
    minus, before, minus_later, digits, exponent, thousands, after = (part or "" for part in parts.groups())
    unit = (after or before).strip()
    digits = re.sub(r"['\s]", "", digits.strip())
    is_money = bool(set(unit) & set(_SIGNS)) or unit == "EUR"
    if decimal_commas or uses_decimal_commas([digits]) or (is_money and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", digits)):
        digits = (
            digits.translate(str.maketrans(",.", ".,"))
            if not re.fullmatch(r"\d*\.(\d{1,2}|\d{4,})|0\.\d+", digits)
            else digits
        )
    if not re.fullmatch(r"(\d*|\d{1,3}(,\d{2,3})*,\d{3})(\.\d+)?", digits):
        return None
    number = (
        float(digits.replace(",", "") + exponent) * (1000 if thousands else 1) * (-1 if minus or minus_later else 1)
    )
    return (int(number) if number.is_integer() else number, unit) if abs(number) <= 1e15 else None


def read_amount(text: str, unit: str | None = None, decimal_commas: bool = False) -> int | float | None:
    """None if it is in another unit than `unit`. With no unit, any currency will do."""
    bare = text.strip().removesuffix(unit) if unit and unit != "EUR" else text
    if not (found := split_amount(bare, decimal_commas)):
        return None
    is_a_currency = re.fullmatch(rf"[A-Z]{{3}}|[A-Z]{{0,2}} ?[{_SIGNS}]", found[1])
    fits = is_a_currency if unit is None else found[1].casefold() == unit.casefold() or (found[1], unit) in _SAME
    return found[0] if fits or not found[1] else None


_SAME = {pair[::way] for pair in (("€", "EUR"), ("$", "USD"), ("£", "GBP"), ("h", "hours")) for way in (1, -1)}
