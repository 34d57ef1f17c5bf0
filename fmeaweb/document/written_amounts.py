"""Amounts as people write them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_SIGNS = "€$£¥₹₩"
_CODES = "EUR|USD|GBP|CHF|JPY|CNY|RMB|INR|KRW|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|TRY|RUB|BRL|MXN|IDR|ZAR|SGD|HKD|TWD"
CURRENCY = re.compile(rf"{_CODES}|[A-Z]{{0,2}} ?[{_SIGNS}]")
_AMOUNT = re.compile(
    rf"([-−]?) *([A-Z]{{0,3}} ?[{_SIGNS}]?) *([-−]?)(\d[\d.,' \u00a0\u202f]*|\.\d+)([eE][-+]?\d+)?([kK]\b)? *(\D*)"
)
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－￥", "0123456789.,-¥")
_SYNONYMS = {"€": "eur", "$": "usd", "£": "gbp", "hours": "h"}


class Notation(NamedTuple):
    """What the rest of its column says about an amount such as 1.125 or 1,125."""

    decimal_commas: bool = False
    decimal_points: bool = False


UNKNOWN = Notation()


def _has_decimal_commas(texts: Iterable[str]) -> bool:
    return any(re.search(r"\d,(\d{1,2}|\d{4,})(?!\d)|\.\d{3}[.,]\d|(?<!\d)0,\d", text) for text in texts)


def notation_of(texts: list[str], has_numbers: bool, usually_commas: bool) -> Notation:
    """A workbook `has_numbers`, which come with a point however it shows them."""
    points = any(re.search(r"\d\.(\d{1,2}|\d{4,})(?![\d.,])|(?<![\d.])0\.\d", text) for text in texts)
    return Notation(_has_decimal_commas(texts) or (usually_commas and not points), points or has_numbers)


def split_amount(text: str, notation: Notation = UNKNOWN) -> tuple[int | float, str] | None:
    """The number and the unit of 12,500.50, 12.500,50 €, $5k or 3 h."""
    if not (parts := _AMOUNT.fullmatch(text.strip().translate(_FULL_WIDTH))):
        return None
    minus, before, minus_later, digits, exponent, thousands, after = (part or "" for part in parts.groups())
    unit = (after or before).strip()
    digits = re.sub(r"['\s]", "", digits.strip())
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", digits):
        is_turned = bool(CURRENCY.fullmatch(unit)) or (notation.decimal_commas and not notation.decimal_points)
    else:
        is_turned = _has_decimal_commas([digits]) or (notation.decimal_commas and not re.fullmatch(r"\d*\.\d+", digits))
    if is_turned:
        digits = digits.translate(str.maketrans(",.", ".,"))
    if not re.fullmatch(r"(\d*|\d{1,3}(,\d{2,3})*,\d{3})(\.\d+)?", digits):
        return None
    number = (
        float(digits.replace(",", "") + exponent) * (1000 if thousands else 1) * (-1 if minus or minus_later else 1)
    )
    return (int(number) if number.is_integer() else number, unit) if abs(number) <= 1e15 else None


def plain_unit(unit: str) -> str:
    """The same for the ways to write one."""
    return _SYNONYMS.get(unit.casefold(), unit.casefold())


def read_amount(text: str, unit: str | None = None, notation: Notation = UNKNOWN) -> int | float | None:
    """None if it is in another unit than `unit`. With no unit, any currency will do."""
    bare = text.strip().removesuffix(unit) if unit and not CURRENCY.fullmatch(unit) else text
    if not (found := split_amount(bare, notation)):
        return None
    fits = CURRENCY.fullmatch(found[1]) if unit is None else plain_unit(found[1]) == plain_unit(unit)
    return found[0] if fits or not found[1] else None


def amount_text(amount: float, unit: str = "") -> str:
    """`read_amount` gives it back: three decimals could be taken for thousands, so they get a fourth."""
    text = f"{amount:,.15g}" if 0 < abs(amount) < 10**15 else f"{amount:,.0f}"
    text = f"{float(text.replace(',', '')):,.0f}" if "e+" in text else text
    return f"{text}{'0' * bool(re.fullmatch(r'-?[1-9][0-9]{0,2}[.][0-9]{3}', text))} {unit}".strip()


def shown_amount(amount: float, unit: str = "", digits: int = 6) -> str:
    """Rounded for a page, but never beyond its whole units."""
    number = f"{amount:,.0f}" if abs(amount) >= 10 ** (digits - 1) else f"{amount:,.{digits}g}"
    return f"{number} {unit}".strip()


def shown_money(amount: float, currency: str = "") -> str:
    number = f"{amount:,.2f}".removesuffix(".00")
    return f"{number} {currency}".strip()
