"""What the text of one heading says."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from fmeaweb.formats.worksheet.vocabulary import ALPHABETS, CONCEPTS, PAIRS, SPELLINGS

FACTORS = ("S", "O", "D", "E")
LONGEST_HEADING = 400

_NUMBERING = re.compile(r"^\W*\d{1,2}[a-z]?\s*[-–.):]\s*(?=\D)")
_RANGE = re.compile(r"(?<![\d.])(?:1\s*(?:-|–|—|~|to|bis|à|a|\.{2,3}|…)\s*(\d{1,3})|(10|[3-9])\s*(?:-|–|to)\s*1)(?!\d)")
_LONE_LETTER = re.compile(r"(?<![^\W_])([A-Za-z])(?![^\W_])")
_OWN_FACTOR = re.compile(r"(?is)factor:\s*(.+?)\s*\(([^()]+)\)(?: after actions)?")
_STAGE = re.compile(r"\b(pre|post|before|after) (?:controls?|mitigations?|treatment)\b")  # says when, and not what
_WITHOUT_STROKES = str.maketrans("ıłøđ", "ilod")
_SCRIPTS_WITH_SPACES = "a-zа-я"


def fold(text: str) -> str:
    """Without case, accents or invisible characters."""
    decomposed = unicodedata.normalize("NFKD", text.casefold().translate(_WITHOUT_STROKES))
    return "".join(letter for letter in decomposed if unicodedata.category(letter) not in ("Mn", "Cf"))


def _pattern(words: str) -> re.Pattern[str]:
    letter = f"[{_SCRIPTS_WITH_SPACES}]"
    choices = []
    for word in sorted(map(fold, words.split()), key=len, reverse=True):
        body = word.replace("_", " ").replace("*", f"{letter}*")
        choices.append(f"(?<!{letter}){body}(?!{letter})" if re.search(letter, word) else body)
    return re.compile("|".join(choices))


@lru_cache
def _patterns() -> dict[str, re.Pattern[str]]:
    return {concept: _pattern(words) for concept, words in CONCEPTS.items()}


@lru_cache(maxsize=20_000)
def _respelt(word: str) -> str:
    """Puts right a misspelling, and a word without its vowels."""
    if len(word) > 2 and not re.search("[aeiou]", word[1:]):
        return next((whole for whole in SPELLINGS[1:] if re.match(".*".join(word), whole)), word)
    close = difflib.get_close_matches(word, SPELLINGS, 1, 0.82) if 5 < len(word) < 15 else ()
    return close[0] if close and close[0][0] == word[0] else word


def unstacked(text: str) -> str:
    """Letters written one above the other, or spaced out, as a word."""
    text = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    text = re.sub(r"(?<!\S)\w(?:\s+\w(?!\S))+", lambda run: _joined(run[0]), text)
    return re.sub(r"(?<=[a-zäöü])-\n(?=[a-zäöü])", "", text)


def _joined(run: str) -> str:
    letters = run.split()
    is_a_word = (len(letters) > 2 or not run.isascii()) and not re.search(r"\d|\s[xX]\s", run)
    word = "".join(letters)
    return word if is_a_word else run


def _words(text: str) -> str:
    text = re.sub(
        r"(?i)\((s|es|n|en|e|x)\)(?<=\w\(s\)|\w\(n\)|\w\(x\))", lambda m: "" if m[1].islower() else m[0], text
    )
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text)
    tokens = re.findall(r"[^\W\d_]+|\d+|[/&(#]", fold(re.sub(r"[×*]", " x ", text)))
    return re.sub(r"(?<=[一-鿿]) (?=[一-鿿])", "", " ".join(map(_respelt, tokens)))


@dataclass(frozen=True)
class Heading:
    text: str
    found: dict[str, tuple[int, int]]  # where each concept first stands
    pure: bool  # it holds nothing but the words of headings
    letter: str  # a lone letter, which means a factor only as part of a set
    scale_top: int | None
    own_factor: tuple[str, str] | None  # key and name

    def has(self, *concepts: str) -> bool:
        return any(concept in self.found for concept in concepts)

    def _first(self, *concepts: str) -> str | None:
        return min((c for c in concepts if c in self.found), key=self.found.__getitem__, default=None)

    @property
    def is_product(self) -> bool:
        sign = re.search(r"[×*]|\sx\s|[A-Z]x[A-Z]", self.text.rstrip("* "))
        several = sum(map(self.has, FACTORS)) > 1 or not self.has(*FACTORS)
        return self._first("rpn", *FACTORS) == "rpn" or bool(sign and several)

    @property
    def factor(self) -> str | None:
        """What a column of ratings under this heading would rate."""
        if self.own_factor:
            return self.own_factor[0]
        if self.is_product:
            return None
        first = self._first(*FACTORS)
        # "Likelihood of detection" is detection, and "occurrence, before any detection" is not.
        if first == "O" and self.has("D") and self.found["D"][0] - self.found["O"][1] < 30:
            return "D"
        return first or ("E" if self.letter == "E" and "cost" in self.text.lower() else None)

    @property
    def subject(self) -> str | None:
        """What a column of text under this heading would hold."""
        if self.has("title"):
            return None
        first = self._first("mode", "controls", "action", "cause", "effect", "D")
        if first == "cause" and self.has("hazard") and re.match(r"(?i)hazards? *(&|and|/)", self.text):
            return "hazard"
        if first == "mode":
            follower = self._first("cause", "effect")
            if follower and self.found[follower][0] - self.found["mode"][1] <= 1:
                return follower
        if self.has("key") and self.pure and first in (None, "mode") and len(self.text.split()) < 7:
            is_about_a_row = not self.has("item", "function", "expert")
            return "key" if is_about_a_row else "expert" if self.has("expert") else "numbering"
        if first == "action" and self.has("owner", "due", "status") and not self.has("taken"):
            return self._first("owner", "due", "status")
        if first in ("controls", "D") and self.has("action"):
            return "action"
        if first:
            return "controls" if first == "D" else first
        if self.has(*FACTORS, "rpn", "derived"):
            return None
        others = ("failure", "expert", "owner", "due", "status", "item", "function", "hazard", "comment", "name")
        return next(filter(self.has, others), "hazard" if self.has("situation") else None)


@lru_cache(maxsize=20_000)
def heading(text: str) -> Heading:
    text = _NUMBERING.sub("", unstacked(text[:LONGEST_HEADING]))
    span = _RANGE.search(text)
    own = _OWN_FACTOR.fullmatch(text)
    bare = _RANGE.sub(" ", text)
    # In a long heading, the words after the first few explain it.
    words = rest = _STAGE.sub(r"\1", " ".join(_words(bare).split()[:12]))
    found = {}
    for concept, pattern in _patterns().items():
        if match := pattern.search(words):
            found[concept] = match.span()
            for each in pattern.finditer(words) if concept != "category" else ():  # a severity category is no severity
                rest = rest[: each.start()] + " " * len(each[0]) + rest[each.end() :]
    lone = _LONE_LETTER.findall(re.sub(r"(?<=\w)\(s\)", "", bare)) or re.findall(r"^([A-Za-z])\d{1,2}$", bare.strip())
    letter = "D" if bare.strip().upper() == "ND" else lone[0].upper() if lone and len(bare) < 40 else ""
    pure = bool(found) and not re.search(r"\w", re.sub(r"\( [a-z]\b", "", rest))
    top = span and int(span[1] or span[2])
    return Heading(" ".join(text.split()), found, pure, letter, top, (own[2], own[1]) if own else None)


def letter_factors(letters: set[str], worded: set[str]) -> dict[str, str]:
    """The factor of each lone letter, if the letters complete a set beside the factors that are named in words."""

    def covered(alphabet: str) -> tuple[int, int]:
        by_letter = {factor for factor, letter in zip("SOD", alphabet, strict=True) if letter in letters}
        return len(by_letter | worded & set("SOD")), len(by_letter)

    alphabet = max(ALPHABETS, key=covered)
    if covered(alphabet)[0] < 3:
        pairs = [each for each in PAIRS if all(a in letters or b in worded for a, b in zip(each, "SO", strict=True))]
        return dict(zip(pairs[0], "SO", strict=False)) if pairs else {}
    factors = dict(zip(alphabet, "SOD", strict=True))
    return factors | {"E": "E"} if alphabet == "SOD" and letters >= set("SOD") else factors


def names_the_factors(cells: Sequence[str]) -> bool:
    """As B, A and E do, which could also be three ratings."""
    return len(letter_factors(set(cells), set())) > 2


def header_score(cells: Sequence[str]) -> int:
    """How many different things a row names, as a header would. Exact headings count double."""
    named: dict[str, int] = {}
    letters = set()
    for cell in cells:
        if cell and len(cell) < LONGEST_HEADING and not cell.replace(".", "").isdigit():
            found = heading(cell)
            meaning = found.factor or ("rpn" if found.has("rpn") else found.subject)
            if (meaning and not cell.endswith(":")) or meaning in ("mode", "cause", "effect", *FACTORS):
                named[str(meaning)] = max(named.get(str(meaning), 0), 1 + found.pure)
            elif found.letter and (len(cell) < 8 or found.has("before")):
                letters.add(found.letter)
    for letter, factor in letter_factors(letters, set(named)).items():
        if letter in letters:
            named[factor] = 2
    return sum(named.values())
