"""How much room a label needs. A chart is laid out without its font, so widths are those of a wide one."""

import unicodedata
from functools import lru_cache

from fmeaweb.text import printable

SIZE = 12
LINE = 15
_EMS = {" iljI.,:;'’|!": 0.36, "ftr()[]-/": 0.46, "mw%&#+=<>~^": 1.0, "MW@—…": 1.05}
_USUAL_EMS = {letter: ems for letters, ems in _EMS.items() for letter in letters}


@lru_cache(maxsize=4096)
def _ems(letter: str) -> float:
    if letter.isascii() or letter in _USUAL_EMS:
        return _USUAL_EMS.get(letter, 0.8 if letter.isupper() else 0.65)
    if unicodedata.combining(letter):
        return 0
    if (plain := unicodedata.normalize("NFD", letter)[0]).isascii():
        return _ems(plain)
    return 1.3 if unicodedata.category(letter) == "So" else 0.9 if letter.islower() else 1.1


def width_of(text: str) -> int:
    return round(SIZE * sum(map(_ems, text)))


def wrapped(text: str, width: float) -> list[str]:
    """All of the text, in lines that fit. A word is broken only if it is longer than a line."""
    lines = [""]
    for word in printable(text).split():
        if width_of(joined := f"{lines[-1]} {word}".lstrip()) <= width:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:
            if lines[-1] and width_of(lines[-1] + letter) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def widest(labels: list[list[str]]) -> int:
    return max((width_of(line) for lines in labels for line in lines), default=0)
