"""What a file says about its own scales, in a table or a line beside the FMEA."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fmeaweb.formats.worksheet.headings import heading
from fmeaweb.formats.worksheet.rating_words import LETTERS, ROMAN, height, is_a_level, said

LONGEST_LEGEND = 200
_CODE_THEN_WORD = re.compile(r"\b(\d{1,2}|[A-F]|IV|I{1,3}) *[=:(–.-] *([^\W\d][^\d,;=:()]*)")
_WORD_THEN_CODE = re.compile(r"([^\W\d][^\d,;=:()]*)(?:\(|= *)(\d{1,2})\b")
_NEVER_FOUND = re.compile(r"(?i)not detect|undetect|cannot be detect|no detect|impossible")


class Step(NamedTuple):
    code: str
    word: str
    explanation: str = ""


Legends = dict[str, list[Step]]
Block = tuple[str, Sequence[Sequence[str]]]  # a title, and the rows below it


def ordinal(code: str) -> float:
    if code in ROMAN:
        return ROMAN.index(code) + 1
    return LETTERS.index(code) + 1 if code.isalpha() else float(code.replace(",", "."))


def falls(steps: Iterable[Step], factor: str) -> bool | None:
    """Whether the first code is the worst. None if the words do not show it, or contradict each other."""
    heights = defaultdict(set)
    for step in steps:
        if factor == "D" and _NEVER_FOUND.search(f"{step.word} {step.explanation}"):
            heights[ordinal(step.code)].add(6.0)
        elif (found := height(step.word, factor)) is not None:
            # A detection that is "high" may be good or bad.
            heights[ordinal(step.code)].add(3 if factor == "D" and is_a_level(step.word) else found)
    ladder = [sum(heights[code]) / len(heights[code]) for code in sorted(heights)]
    if len(ladder) == 1 and factor != "D":
        return True if min(heights) == 1 and ladder[0] > 4.5 else None
    rises = sum(b > a for place, a in enumerate(ladder) for b in ladder[place + 1 :])
    drops = sum(b < a for place, a in enumerate(ladder) for b in ladder[place + 1 :])
    return drops > rises if max(rises, drops) > 4 * min(rises, drops) else None


def read_legends(blocks: Iterable[Block]) -> Legends:
    """For each factor the fullest one that runs one way."""
    legends: Legends = {}
    for title, rows in blocks:
        found = defaultdict(list)
        for factor, step in _steps(title, rows[:LONGEST_LEGEND]):
            found[factor].append(step)
        for factor, steps in found.items():
            steps = list({step.code: step for step in reversed(steps)}.values())
            usable = falls(steps, factor) is not None or (factor == "D" and len(steps) > 2)
            if usable and len(steps) > len(legends.get(factor, ())):
                legends[factor] = steps
    return legends


def _factor(text: str) -> str | None:
    found = heading(re.split("[:：=]| (?:is|are|runs|goes|ranges) ", text)[0])
    if found.is_product or found.has("rpn") or found.found.get("hazard", (1,))[0] == 0 or len(found.text) > 80:
        return None
    return found.factor or ("S" if found.has("effect") else None)


def _steps(title: str, rows: Sequence[Sequence[str]]) -> Iterator[tuple[str, Step]]:
    titled = _factor(title)
    factors = {0: titled} if titled else {}  # by the column from which each holds
    for cells in rows:
        parts = [said(cell) for cell in cells]
        codes = [column for column, part in enumerate(parts) if part.code and not part.word]
        named = {c: factor for c, cell in enumerate(cells) if cell and (factor := _factor(cell)) and not parts[c].code}
        if named and not codes and not (titled and len(named) == 1 and len(cells) > 2):
            factors = named
        for column, cell in enumerate(cells):
            if not factors or not cell:
                continue
            factor = named.get(column) or factors[max((c for c in factors if c <= column), default=min(factors))]
            steps = _pairs_in(cell[:500], factor)
            explanation = next((text for text in cells[column + 1 : column + 2] if len(text.split()) > 1), "")
            if len(steps) < 2 and parts[column].word:
                beside = [c for c in codes if c < column][-1:] or [c for c in codes if c == column + 1]
                code = parts[column].code or (parts[beside[0]].code if beside else "")
                steps = [Step(code, parts[column].word, explanation)] if code else steps
            yield from ((factor, step) for step in steps if height(step.word, factor) is not None)


def _pairs_in(text: str, factor: str) -> list[Step]:
    """As in "from 1 (minor) to 4 (critical)" or "scored Low = 1, High = 10". Other words may stand between."""

    def known(words: list[str], at_the_end: bool) -> str:
        runs = (" ".join(words[-count:] if at_the_end else words[:count]).strip(".…–-") for count in (3, 2, 1))
        return next((run for run in runs if height(run, factor) is not None), "")

    forwards = [Step(code, known(words.split(), False)) for code, words in _CODE_THEN_WORD.findall(text)]
    backwards = [Step(code, known(words.split(), True)) for words, code in _WORD_THEN_CODE.findall(text)]
    return max(([step for step in steps if step.word] for steps in (forwards, backwards)), key=len)
