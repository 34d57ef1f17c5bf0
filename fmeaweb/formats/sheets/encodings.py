"""Bytes as text. Where a file does not state its encoding, the one whose letters make most sense is taken.

General detectors need more text than the few accented words that a worksheet often has.
"""

import codecs
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from engine import InputError
from fmeaweb.formats.sheets.grid import CONTROLS

SAMPLE = 60_000
# Of two that read equally well, the earlier is taken.
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp949": "Korean",
    "big5": "Traditional Chinese",
    "cp1251": "Cyrillic",
    "euc_jp": "Japanese, EUC",
    "iso8859_2": "Central European, ISO",
    "mac_roman": "Western European, Mac",
    "cp850": "Western European, DOS",
    "cp1253": "Greek",
    "koi8_r": "Cyrillic, KOI8",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The accented letters that occur together in one language.
_ALPHABETS = (
    "äöüßé", "éèêëàâçôîïûùœ", "áéíóúñü", "áéíóúâêôãõçà", "àèéìòù", "åäöé", "åæøé",
    "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "çğıİöşüâ",
)  # fmt: skip
_SIGNS = set("°–—‘’“”„€£µ±×²³…«»•·§©®™\xa0Ø¿¡½")


class Encoding(NamedTuple):
    name: str
    label: str
    sample: str


def decoded(data: bytes, encoding: str | None, sense: Callable[[str], int]) -> tuple[str, list[Encoding]]:
    """The text, and if the file does not state its encoding the likely ones. `sense` counts a text's known headings."""
    stated = _stated_encoding(data)
    likely = [] if stated else _likely_encodings(data, sense)
    name = encoding or stated or likely[0].name
    try:
        text = data.decode(name, "strict" if encoding or stated else "replace").lstrip("\ufeff").rstrip("\0\x1a")
        text.encode()
    except LookupError:
        raise InputError("encoding", f"There is no text encoding called {encoding!r:.40}.") from None
    except UnicodeError:
        raise InputError("encoding", f"The file is not valid {name} text.") from None
    if "\0" in text or len(CONTROLS.findall(text[:SAMPLE])) > 5 + min(len(text), SAMPLE) / 50:
        raise InputError("", "This is neither a workbook nor text: it holds NUL or other control characters.")
    return CONTROLS.sub(" ", text.replace("\r\n", "\n").replace("\r", "\n")), likely


def _stated_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even = data[:2000:2].count(0)
    odd = data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(data), 2000) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.search(rb"(?i)<meta[^>]+charset=[\"']?([\w-]{3,20})", data[:4000])
    name = declared[1].decode().lower() if declared else "utf-8"
    # Browsers read these as the wider code pages that programs really write.
    wider = {"iso-8859-1": "cp1252", "shift_jis": "cp932", "gb2312": "gb18030", "euc-kr": "cp949", "utf-16": "utf-8"}
    for encoding in ("utf-8", wider.get(name, name)):
        with suppress(UnicodeError, LookupError):
            data.decode(encoding)
            return encoding
    return None


def _likely_encodings(data: bytes, sense: Callable[[str], int], most: int = 5) -> list[Encoding]:
    """The best first: by the headings that make sense, and then by the letters."""
    lines = [line for line in data[: 20 * SAMPLE].splitlines() if not line.isascii()][:300] or data.splitlines()[-300:]
    foreign = b"\n".join(lines)
    lenient = data.decode(errors="replace")
    mostly_utf8 = len(lenient) - len(lenient.encode("ascii", "ignore")) > 3 * lenient.count("\ufffd")
    merits = {"utf-8": (sense(lenient[:SAMPLE]), 2.0)} if mostly_utf8 else {}
    for name in CODE_PAGES:
        with suppress(UnicodeError):
            text = data.decode(name)[:SAMPLE]
            merits[name] = (sense(text), _plausibility(foreign.decode(name, "replace")[:SAMPLE], name))
    shown = max(lines[:20], key=lambda line: sum(byte > 127 for byte in line))
    start = max(0, shown.find(next((bytes([byte]) for byte in shown if byte > 127), b"")) - 20)
    samples: dict[str, Encoding] = {}
    for name in sorted(merits, key=merits.__getitem__, reverse=True):
        sample = " ".join(CONTROLS.sub(" ", shown[start:].decode(name, "replace")).split())[:60]
        samples.setdefault(sample, Encoding(name, CODE_PAGES.get(name, "Unicode"), sample))
    found = list(samples.values())
    return found[:most] + [encoding for encoding in found[most:] if encoding.name == "cp1252"]  # always the commonest


def _plausibility(text: str, encoding: str) -> float:
    """About the share of its letters beyond ASCII that are usual in one language, and stand where they might."""
    letters = Counter(re.findall(r"[^\0-\x7f]", text))
    if not letters:
        return 0
    if encoding in ("cp932", "euc_jp", "gb18030", "cp949", "big5"):
        usual = sum(count * _how_usual(letter, encoding) for letter, count in letters.items())
        stray = len(re.findall(r"[a-z][^\0-\x7f](?![^\0-\x7f])|(?<![^\0-\x7f])[^\0-\x7f][a-z]", text))
        # Korean has spaces between its words, and Chinese has none.
        spaced = len(re.findall(r"[^\0-\x7f] [^\0-\x7f]", text)) > letters.total() / 20
        bonus = 0.02 * (encoding == "cp949" and (spaced or letters.total() > 11))
        return (usual - stray) / letters.total() + bonus
    misplaced = len(re.findall(r"[^\W\d][°–€£µ±×²³…«»•·§©®™Ø¿¡½„“”‘][^\W\d]", text))
    misplaced += sum(a.islower() and b.isupper() for a, b in re.findall(r"(?=(\w)([^\0-\x7f]))", text))
    if encoding in ("cp1251", "koi8_r", "cp1253"):
        alphabets: tuple[str, ...] = ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїє", "αβγδεζηθικλμνξοπρστυφχψωςάέήίόύώ")
        misplaced += len(re.findall(r"[a-zA-Z][^\0-\x7f]|[^\0-\x7f][a-zA-Z]", text))
        misplaced += sum(count for letter, count in letters.items() if letter.isupper()) // 4
    else:
        alphabets = _ALPHABETS
        misplaced += sum(len(run) - 2 for run in re.findall(r"[^\0-\x7f]{4,}", text))
    known = (
        sum(n for letter, n in letters.items() if letter in _SIGNS or letter in own or letter.lower() in own)
        for own in alphabets
    )
    return (max(known) - misplaced) / letters.total()


def _how_usual(letter: str, encoding: str) -> float:
    """Each national standard lists its common characters first."""
    if "\u3000" <= letter <= "\u303f" or "\uff01" <= letter <= "\uff5e":
        return 1
    if "\u3041" <= letter <= "\u30ff":
        return 1.1 if encoding in ("cp932", "euc_jp") else 0
    standard, first, last = {
        "gb18030": ("gb2312", 0xB0, 0xD7),
        "cp949": ("euc_kr", 0xB0, 0xC8),
        "big5": ("big5", 0xA4, 0xC6),
    }.get(encoding, ("euc_jp", 0xB0, 0xCF))
    code = letter.encode(standard, "ignore")
    return float(len(code) == 2 and first <= code[0] <= last)
