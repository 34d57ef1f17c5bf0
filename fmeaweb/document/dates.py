import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress

_DAY_AND_MONTH = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)")


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """What a column of dates shows about its order, if anything."""
    pairs = [(int(found[1]), int(found[3])) for text in texts if (found := _DAY_AND_MONTH.match(text))]
    first = any(a > 12 for a, _ in pairs)
    second = any(b > 12 for _, b in pairs)
    return first if first != second else None


def read_date(text: str, day_first: bool | None = None) -> dt.date | None:
    """None unless it can be only one day: 03/04/2025 may be in March or in April."""
    text = text.strip()
    if found := re.match(r"(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)(?!\d)", text):
        year, month, day = map(int, found.groups())
    elif found := _DAY_AND_MONTH.match(text):
        day = int(found[1])
        month = int(found[3])
        year = int(found[4])
        if day_first is None and found[2] != "." and day != month and max(day, month) <= 12:
            return None
        if month > 12 or day_first is False:
            day, month = month, day
    else:
        for form in ("%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%d-%b-%y", "%b %d, %Y", "%B %d, %Y") if text else ():
            with suppress(ValueError):
                return dt.datetime.strptime(text, form).date()
        return None
    with suppress(ValueError):
        return dt.date(year, month, day)
    return None
