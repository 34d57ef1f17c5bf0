import datetime as dt
import re
from contextlib import suppress


def read_date(text: str) -> dt.date | None:
    """None unless it can be only one day: 03/04/2025 may be in March or in April."""
    text = text.strip()
    if found := re.match(r"(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)(?!\d)", text):
        year, month, day = map(int, found.groups())
    elif found := re.match(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)", text):
        day, month, year = int(found[1]), int(found[3]), int(found[4])
        if found[2] != "." and day != month and max(day, month) <= 12:
            return None
        if month > 12:
            day, month = month, day
    else:
        for form in ("%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%d-%b-%y", "%b %d, %Y", "%B %d, %Y") if text else ():
            with suppress(ValueError):
                return dt.datetime.strptime(text, form).date()
        return None
    with suppress(ValueError):
        return dt.date(year, month, day)
    return None
