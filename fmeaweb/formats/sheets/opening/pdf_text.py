"""Letters on a PDF's page, as words and lines."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

WORD_GAP = 0.15  # in font sizes
CELL_GAP = 0.55


class Letter(NamedTuple):
    text: str
    left: float
    right: float
    top: float
    bottom: float
    turn: int = 0  # 1 if it reads upwards, -1 if downwards
    bold: bool = False
    spaced: bool = False  # its page has spaces between its words, so a gap without one parts two cells

    @property
    def size(self) -> float:
        return self.bottom - self.top

    def upright(self) -> "Letter":
        if self.turn > 0:
            return Letter(self.text, -self.bottom, -self.top, self.left, self.right)
        return Letter(self.text, self.top, self.bottom, -self.right, -self.left) if self.turn else self


def letters_of(page: Any) -> list[Letter]:
    """Without a slanted watermark, and without the second print by which some programs make bold."""
    found = {}
    spaced = 20 * sum(char["text"] == " " for char in page.chars) > len(page.chars)
    for char in page.chars:
        across, upwards = char["matrix"][:2]
        if min(abs(across), abs(upwards)) < 0.2 * max(abs(across), abs(upwards)):
            turn = 0 if abs(across) > abs(upwards) else 1 if upwards > 0 else -1
            text = char["text"]
            text = unicodedata.normalize("NFKC", text) if re.match("[ﬀ-ﬆ⺀-⿕]", text) else text
            bold = "bold" in str(char["fontname"]).lower()
            letter = Letter(text, char["x0"], char["x1"], char["top"], char["bottom"], turn, bold, spaced)
            found[text, round(letter.left), round(letter.top)] = letter
    return list(found.values())


@dataclass
class Line:
    letters: list[Letter]  # from the left, with no spaces at either end
    ends_a_word: bool = False  # a space followed it

    @property
    def left(self) -> float:
        return self.letters[0].left

    @property
    def right(self) -> float:
        return self.letters[-1].right

    @property
    def top(self) -> float:
        return max(self.letters, key=lambda letter: letter.size).top

    @property
    def size(self) -> float:
        return max(letter.size for letter in self.letters)

    @property
    def text(self) -> str:
        parts = [self.letters[0].text]
        for before, letter in pairwise(self.letters):
            raised = letter.size < 0.8 * before.size and letter.bottom < before.bottom - 0.15 * before.size
            parts += [" " * (letter.left - before.right > WORD_GAP * letter.size), "^" * raised, letter.text]
        return " ".join("".join(parts).split())

    def pieces(self, gap: float = CELL_GAP) -> list["Line"]:
        """Split where the gap between two letters is too wide for a space."""
        pieces: list[list[Letter]] = []
        end = float("-inf")
        for letter in self.letters:
            if letter.text.strip():
                touches = letter.spaced and gap == CELL_GAP and pieces and pieces[-1][-1].text.strip()
                if letter.left - end > (WORD_GAP if touches else gap) * letter.size:
                    pieces.append([])
                end = letter.right
            pieces[-1].append(letter)
        return [_trimmed(piece) for piece in pieces]


def _trimmed(letters: list[Letter]) -> Line:
    filled = [place for place, letter in enumerate(letters) if letter.text.strip()]
    return Line(letters[filled[0] : filled[-1] + 1], filled[-1] < len(letters) - 1)


def lines_of(letters: Iterable[Letter]) -> list[Line]:
    groups: list[list[Letter]] = []
    for letter in sorted(letters, key=lambda letter: letter.top):
        if not groups or letter.top - groups[-1][0].top > 0.35 * max(letter.size, groups[-1][0].size):
            groups.append([])
        groups[-1].append(letter)
    filled = (group for group in groups if any(letter.text.strip() for letter in group))
    return [_trimmed(sorted(group, key=lambda letter: letter.left)) for group in filled]


def unwrapped(lines: Sequence[Line], room: float = float("inf")) -> str:
    """The lines of a cell as one text. A lone word that fills all the `room` was broken for lack of it."""
    text = lines[0].text if lines else ""
    for above, line in pairwise(lines):
        first = line.letters[0]
        full = above.right - above.left + first.right - first.left > room
        broken = (
            full
            and not above.ends_a_word
            and " " not in above.text
            and line.text[0].islower()
            and above.text[-1].isalpha()
        )
        text = joined(text, line.text, broken and len(line.text.split()[0]) < 5)
    return text


def joined(text: str, more: str, broken: bool = False) -> str:
    if not text or not more:
        return text or more
    # Two numbers must not become one, and Chinese or Japanese is written without spaces.
    tight = broken or re.search(r"[^\W\d][-/]$", text) or re.fullmatch("[　-ヿ一-鿿＀-￯]{2}", text[-1] + more[0])
    return text + ("" if tight else "\n" if re.match(r"[•▪–-] |\d\. ", more) else " ") + more


def is_the_rest(rows: Sequence[list[str]], row: list[str]) -> bool:
    """Of the last of the rows, which a page cut in two: only one half has the numbers, and the text goes on."""
    usual = {column for above in rows[-6:] for column, text in enumerate(above) if text.isdigit()}
    halves = [any(half[column] for column in usual) for half in (rows[-1], row)]
    texts = [text for column, text in enumerate(row) if text and column not in usual]
    goes_on = any(text[0].islower() for text in texts) or (not row[0] and not halves[1])
    return bool(usual) and not all(halves) and goes_on
