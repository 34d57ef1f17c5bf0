"""Gives numbers to the words and letters in a column of ratings, and turns round one in which 1 is the worst."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from engine.numeric import half_up
from engine.scales import Scale, Value
from fmeaweb.document import schema as doc
from fmeaweb.document.wording import default_terms
from fmeaweb.formats.worksheet.columns import Column
from fmeaweb.formats.worksheet.legends import Step, falls, ordinal
from fmeaweb.formats.worksheet.rating_words import LETTERS, ROMAN, Said, ends_of, height, is_a_level, plain, said
from fmeaweb.formats.worksheet.values import CANT_JUDGE, Rater
from fmeaweb.text import folded

USUAL_STEPS = 5
LONGEST_WORD = 40
# The heights of two short ladders: low to critical, and negligible to catastrophic by way of marginal.
_LOW_TO_HIGH = (2, 3, 4)
_MILITARY = {1: 1, 2: 1, 2.5: 2, 5.1: 3, 5.5: 4}
_FROM_A = re.compile(r"\b(A|I) ?(-|–|to|bis|\.\.+) ?([C-F]|IV|V)\b")
_HIGH_IS_GOOD = re.compile(r"(?i)detect[ai]b|erkennbar|\bease|likelihood|probab|chance|wahrscheinlich")


@dataclass
class Ladder:
    """How the cells of one factor become positions on the scale."""

    factor: doc.Factor
    column: Column
    cells: Counter[str]
    legend: Sequence[Step] = ()
    positions: dict[str, float] = field(default_factory=dict)  # by the key of what a cell says, where we decide
    turned: bool = False  # the first code, or the word "low", is the worst

    @cached_property
    def sayings(self) -> dict[str, Said]:
        """By key. Of several spellings, the commonest."""
        found = (said(text) for text, _ in reversed(self.cells.most_common()) if text != CANT_JUDGE)
        return {saying.key: saying for saying in found if saying.key and len(saying.key) <= LONGEST_WORD}

    @cached_property
    def codes(self) -> list[str]:
        codes = [saying.code for saying in self.sayings.values() if saying.code and ordinal(saying.code) <= 10]
        return [code for code in codes if code not in self.initials]

    @cached_property
    def initials(self) -> dict[str, float]:
        """Beside M, the letters A and B stand for alta and baja, and C for critical."""
        letters = {key for key in self.sayings if key in tuple(LETTERS)}
        meanings = {"A": 4, "B": 2} if "m" in self.sayings and letters <= {"A", "B"} else {"C": 5.1}
        fits = letters <= meanings.keys() and self.sayings.keys() & {"l", "m", "h"}
        return {letter: meanings[letter] for letter in letters} if fits else {}

    @cached_property
    def words(self) -> dict[str, float]:
        """The height of each known word that stands without a code."""
        heights = {key: height(saying.word, self.factor.key) for key, saying in self.sayings.items() if not saying.code}
        return {key: found for key, found in heights.items() if found is not None} | self.initials

    def _count(self, keys: Sequence[str]) -> int:
        return sum(count for text, count in self.cells.items() if said(text).key in keys)

    @cached_property
    def kind(self) -> str:
        """What most cells hold: numbers, letters or words."""
        counts = {
            "numbers": self._count([code for code in self.codes if not code.isalpha()]),
            "words": self._count(list(self.words)),
            "letters": self._count([code for code in self.codes if code.isalpha()]),
        }
        return max(counts, key=counts.__getitem__)

    @cached_property
    def own_codes(self) -> list[str]:
        """Without the stray letter among numbers, or number among letters."""
        return [code for code in self.codes if code.isalpha() == (self.kind == "letters")]

    @cached_property
    def explained(self) -> list[Step]:
        """The legend, if its codes are of the kind that the cells have."""
        return [step for step in self.legend if step.code.isalpha() == (self.kind == "letters")]

    @cached_property
    def stated_falling(self) -> bool | None:
        """Whether the words in the cells, or else the legend or the heading, show that the first code is the worst."""
        steps = [Step(*saying) for text in self.cells if (saying := said(text)).code in self.own_codes]
        found = (falls(own, self.factor.key) for own in (steps, self.explained))
        if (shown := next((each for each in found if each is not None), None)) is not None:
            return shown
        return False if self.kind == "letters" and _FROM_A.search(" ".join(self.column.title.written)) else None

    @property
    def falls_by_itself(self) -> bool:
        if self.kind == "words":
            heading = self.column.title.own.text
            is_good = _HIGH_IS_GOOD.search(heading) and not re.search(r"(?i)\b(un|non|not)|diffic", heading)
            return self.factor.key == "D" and bool(is_good) and all(map(is_a_level, self.words))
        # The military standards, from which most letters and numerals come, put the worst first.
        return self.kind == "letters" if self.stated_falling is None else self.stated_falling

    @cached_property
    def stated_top(self) -> int | None:
        tops = [part.scale_top for part in self.column.title.parts if part.scale_top]
        codes = sorted(ordinal(step.code) for step in self.explained)
        is_whole = len(codes) > 2 and codes == list(range(1, len(codes) + 1))
        return max(tops, default=None) or (len(codes) if is_whole and self.highest_code <= len(codes) else None)

    @property
    def highest_code(self) -> int:
        return math.ceil(max(map(ordinal, self.own_codes), default=1))

    @property
    def steps(self) -> int:
        """How many codes the column's own scale has."""
        highest = max([self.highest_code, *(int(ordinal(step.code)) for step in self.explained)])
        is_roman = any(code in ROMAN for code in self.own_codes)
        least = USUAL_STEPS if self.kind == "letters" and not is_roman else 4
        is_last = any(
            ordinal(saying.code) == highest and not 1.3 < (height(saying.word, self.factor.key) or 3) < 4.9
            for saying in self.sayings.values()
            if saying.code
        )
        is_short = highest == 3 and all(is_a_level(self.sayings[code].word) for code in self.own_codes)
        own = highest if is_last or is_short else 10 if highest > 6 else max(highest, least)
        return min(10, max(self.stated_top or own, highest if self.kind == "letters" else 1))

    def by_legend(self) -> dict[str, float] | None:
        numbers = {plain(step.word): ordinal(step.code) for step in self.explained if ordinal(step.code) <= 10}
        if not numbers or len(numbers) < len(self.explained) or not numbers.keys() >= self.words.keys():
            return None
        top = max(numbers.values())
        return {key: top + 1 - n if falls(self.explained, self.factor.key) else n for key, n in numbers.items()}

    def short(self) -> dict[str, float] | None:
        """On a ladder of three or four, if the words make one."""
        heights = {
            key: found for key, found in self.words.items() if not ends_of(self.sayings[key].word, self.factor.key)
        }
        present = set(heights.values())
        above = {found for found in present if found > 4}
        if (
            present - above <= set(_LOW_TO_HIGH)
            and len(above) < 2
            and all(is_a_level(k) or heights[k] > 4 or k in self.initials for k in heights)
        ):
            return {key: 4 if found > 4 else found - 1 for key, found in self.words.items()}
        if 2.5 in present and present <= _MILITARY.keys() and not {1, 2} <= present:
            return {key: _MILITARY[found] for key, found in heights.items()}
        return None

    def usual(self) -> dict[str, float]:
        """On five steps, or as many more as it takes to keep all the words apart."""
        pairs = {key: ends for key in self.words if (ends := ends_of(self.sayings[key].word, self.factor.key))}
        keys = {*(self.words.keys() - pairs.keys()), *(end for ends in pairs.values() for end in ends)}
        heights = {key: height(key, self.factor.key) or self.words[key] for key in keys}
        ordered = sorted(set(heights.values()))
        size = max(USUAL_STEPS, len(ordered))
        steps: dict[float, int] = {}
        for place, found in enumerate(ordered):
            wanted = max(half_up(found - 0.11), max(steps.values(), default=0) + 1)
            steps[found] = min(wanted, size - (len(ordered) - 1 - place))
        positions: dict[str, float] = {key: steps[found] for key, found in heights.items()}
        return positions | {key: sum(positions[end] for end in ends) / 2 for key, ends in pairs.items()}

    def turn(self, steps: int) -> None:
        self.turned = not self.turned
        self.positions = {key: steps + 1 - position for key, position in self.positions.items()}

    def wording(self, scale: Scale) -> dict[str, doc.TermWording]:
        """The sheet's words for the terms that they stand for, where each term has one word."""
        labels: dict[float, set[str]] = {}
        explanations = {plain(step.word): step.explanation for step in self.legend}
        for key, saying in self.sayings.items():
            position = self.positions.get(key) or (ordinal(key) if key in self.own_codes and key[0].isdigit() else 0)
            step = next((step for step in self.explained if step.code == key and self.positions), None)
            word = saying.word or (step.word if step else saying.code if saying.code.isalpha() else "")
            if word and position in range(1, scale.size + 1) and (saying.code or len(word) > 2 or not word.isascii()):
                labels.setdefault(position, set()).add(word)
        unclear = self.factor.key == "D" and any(is_a_level(word) for own in labels.values() for word in own)
        if unclear or self._gives_reasons():
            return {}
        stock = default_terms(self.factor, scale)
        return {
            stock[int(position) - 1].term: doc.TermWording(word, explanations.get(plain(word), ""))
            for position, own in sorted(labels.items())
            for word in own
            if len(own) == 1 and folded(word) != folded(stock[int(position) - 1].label)
        }

    def _gives_reasons(self) -> bool:
        """As in "8 (loss of steering)", which is no name of a step."""
        pairs = {
            (saying.code, plain(saying.word)) for text in self.cells if (saying := said(text)).code and saying.word
        }
        return len(pairs) > len(dict(pairs)) or any(len(word.split()) > 3 for _, word in pairs)


class LadderRater:
    """Reads by a ladder's positions, and all else as the scale has it."""

    def __init__(self, ladder: Ladder, scale: Scale) -> None:
        self.ladder = ladder
        self.scale = scale
        self.stock = Rater(ladder.factor, scale)

    def read(self, text: str) -> Value | None:
        ladder = self.ladder
        if not ladder.positions:
            return self.stock.read(text)
        position = ladder.positions.get(said(text).key)
        if position is None:
            value = self.stock.read(text)
            # A word of the stock scale would not keep its order among the sheet's own.
            return value if said(text).code[:1].isdigit() and not ladder.turned and ladder.kind == "numbers" else None
        if not 1 <= position <= self.scale.size:
            return None
        if not self.scale.numeric:
            return self.scale.terms[half_up(position) - 1]
        return int(position) if position % 1 == 0 else position


def all_codes(ladder: Ladder) -> Mapping[str, float]:
    """Also those that only the ratings after actions have."""
    if ladder.kind == "numbers":
        return {code: ordinal(code) for code in (*map(str, range(1, ladder.steps + 1)), *ladder.own_codes)}
    alphabet = ROMAN if any(code in ROMAN for code in ladder.own_codes) else LETTERS
    return {code: place for place, code in enumerate(alphabet[: ladder.steps], 1)}
