"""What each column means, judged by its heading and its content together."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from fmeaweb.document import schema as doc
from fmeaweb.document.schema import MODE_TEXTS
from fmeaweb.formats.sheets.grid import Sheet, letters
from fmeaweb.formats.worksheet.header import Header, Title
from fmeaweb.formats.worksheet.headings import FACTORS, fold, heading, letter_factors
from fmeaweb.formats.worksheet.values import looks_like_a_rating, stated_number

SAMPLED_ROWS = 400
TEXTS = ("key", *MODE_TEXTS, "action", "taken", "owner", "due", "status", "cost", "expected", "required", "expert")
_CODES = re.compile(r"(([A-Z]{1,8}[-_. ]){0,3}[A-Z]{0,6}\d{1,5}([-_.]\w{1,3}){0,3}[a-z]?(, *|$))+")


@dataclass(eq=False)
class Column:
    index: int
    title: Title
    sample: Sequence[str]  # a cell for each of the first rows
    role: str = "ignore"  # one of TEXTS, or rpn, rating, after, confidence or comment
    factor: str = ""  # for the last four
    expert: str = ""
    chosen: bool = field(default=False, repr=False)  # by the user
    holds_amounts: bool = False  # the user says so

    @property
    def letters(self) -> str:
        return letters(self.index)

    @property
    def label(self) -> str:
        return f"{self.letters} (“{self.title.text[:60]}”)" if self.title.text else self.letters

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.sample if cell.strip("-–— ") and not cell.startswith("#")]

    @cached_property
    def numbers(self) -> list[float]:
        return [found for cell in self.filled if len(cell) < 200 and (found := stated_number(cell)) is not None]

    @cached_property
    def holds_ratings(self) -> bool:
        ratings = sum(map(looks_like_a_rating, self.filled))
        return ratings > 0 and 3 * ratings >= len(self.filled)

    @property
    def holds_text(self) -> bool:
        return bool(self.filled) and not self.holds_ratings

    @cached_property
    def on_a_scale(self) -> bool:
        """Whether it holds numbers, and mostly ones from 1 to 10."""
        return 2 * sum(1 <= value <= 10 for value in self.numbers) > sum(value != 0 for value in self.numbers)

    @cached_property
    def holds_words(self) -> bool:
        """Whether nearly every cell is a rating in words or letters."""
        return 4 * sum(map(looks_like_a_rating, self.filled)) >= 3 * len(self.filled) > 6 * len(self.numbers)

    @cached_property
    def holds_codes(self) -> bool:
        """Such as R-01 or FM3.2."""
        return 5 * sum(bool(_CODES.fullmatch(cell)) for cell in self.filled) > 4 * len(self.filled)

    @cached_property
    def variety(self) -> float:
        return len(set(self.filled)) / max(1, len(self.filled))

    @cached_property
    def length(self) -> float:
        return sum(map(len, self.filled)) / max(1, len(self.filled))

    @property
    def is_unknown(self) -> bool:
        """Whether its heading tells us nothing."""
        return not self.title.own.found.keys() - {"filler"}

    @property
    def marked_after(self) -> bool:
        own = self.title.own
        groups = self.title.groups
        if own.has("before") or own.has("after") or re.search(r"['′’]$", own.text):
            return not own.has("before")
        return any(not group.has("before") and group.has("after", "action") for group in groups[:2])

    def mean(self, role: str, factor: str = "", expert: str = "") -> None:
        self.role = role
        self.factor = factor
        self.expert = expert


def columns_under(sheet: Sheet, header: Header) -> list[Column]:
    rows = [row for row in range(header.end, min(len(sheet.rows), header.end + 50_000)) if any(sheet.rows[row])]
    repeated = sheet.rows[header.anchor] if header.anchor >= 0 else None
    rows = [row for row in rows if sheet.rows[row] != repeated][:SAMPLED_ROWS]
    columns = []
    for index, title in enumerate(header.titles):
        sample = [sheet.cell(sheet.spans.get((row, index), (row,))[0], index) for row in rows]
        if title.text or any(sample):
            columns.append(Column(index, title, sample))
    return columns


def rating_candidates(columns: list[Column], known: Sequence[doc.Factor]) -> dict[str, list[Column]]:
    """By factor, the columns that may rate it. `known` are the factors of the project that takes the import."""
    worded = {column.index: factor for column in columns if (factor := _worded_factor(column, known))}
    usable = [c for c in columns if not c.title.own.is_product and (not c.holds_text or len(c.title.own.text) == 1)]
    named = {worded[column.index] for column in usable if column.index in worded}
    for of_group in (True, False):  # a group's letter with an expert under each column; else the column's own
        lone = {c.index: letter for c in usable if c.index not in worded and (letter := _letter(c, of_group))}
        meanings = letter_factors(set(lone.values()), named)
        worded |= {index: meanings[letter] for index, letter in lone.items() if letter in meanings}
        named |= {meanings[letter] for letter in lone.values() if letter in meanings}
    found = defaultdict(list)
    for column in columns:
        if column.index in worded and not column.title.own.has("confidence", "comment"):
            found[worded[column.index]].append(column)
    if "O" in named:
        impacts = [c for c in usable if c.title.own.has("effect") and c.index not in worded]
        found["S"] += [c for c in impacts if c.on_a_scale or (c.holds_words and "S" not in named)]
    for factor, own in found.items():
        own += [c for c in columns if _is_the_number_of(c, own)]
        own.sort(key=lambda column: column.index)
        is_measured = any(other.key == factor and other.measure for other in known) or (
            own[:1] and own[0].title.own.own_factor
        )
        found[factor] = own if is_measured else _plausible(own, factor)
    # Where one factor has a column too many, a plain heading beats one such as "Frequency (a year)".
    usual = min((len(own) for own in found.values() if own), default=0)
    for factor, own in found.items():
        plain = [column for column in own if column.title.own.pure or len(column.title.own.text) < 2]
        if len(own) > usual and plain and own[0] not in plain and not plain[0].marked_after:
            found[factor] = [plain[0], *(column for column in own if column is not plain[0])]
        elif len(own) > usual and not own[0].title.own.factor and own[1].title.own.factor and not own[1].marked_after:
            own[:2] = own[1::-1]
    return {factor: own for factor, own in found.items() if own}


def _letter(column: Column, of_group: bool) -> str:
    title = column.title
    parts = title.groups[:1] if of_group or not title.own.text else [title.own]
    return next((part.letter for part in parts if part.subject in (None, "expert") or len(part.text) < 4), "")


def _worded_factor(column: Column, known: Sequence[doc.Factor]) -> str | None:
    own = column.title.own
    if own.is_product or (own.has("rpn") and not own.factor) or (own.has("derived") and not column.on_a_scale):
        return None
    for part in column.title.parts[:3]:
        for factor in known:
            names = [factor.name, f"{factor.name} ({factor.key})"]
            if factor.measure:
                names.append(f"{factor.name} ({factor.measure.unit})")
            if factor.key not in FACTORS:
                names.append(factor.key)
            if part.text and fold(part.text) in map(fold, names):
                return factor.key
        if part.factor or (
            part.subject not in (None, "expert", "name", "key", "numbering") and not column.holds_ratings
        ):
            return part.factor
    return None


def _is_the_number_of(column: Column, own: list[Column]) -> bool:
    """A heading that was merged over a word and its number stands over the first alone once saved as text."""
    beside = any(other.index == column.index - 1 and other.filled and not other.numbers for other in own)
    return beside and not column.title.text and column.on_a_scale


def _plausible(own: list[Column], factor: str) -> list[Column]:
    def described(column: Column) -> bool:
        return any(part.has("controls", "action") and not part.has("after") for part in column.title.parts[:2])

    kept = [column for column in own if column.holds_ratings or (not column.filled and not described(column))]
    if any(column.on_a_scale for column in kept):
        return [column for column in kept if column.on_a_scale or not column.numbers]
    # Unknown words under a plain heading stay ratings, so that they are named as unreadable.
    worded = [
        c for c in own if c.holds_text and not described(c) and max(map(len, c.filled)) < (4 if factor == "D" else 30)
    ]
    return kept if any(column.filled for column in kept) else worded or kept


def expert_label(column: Column) -> str:
    """What is left of the heading without the factor."""
    for part in column.title.parts[:3]:
        words = re.findall(r"[^\W_]+", re.sub(r"\(?\b1\s*(-|–|to)\s*\d+\)?", "", part.text))
        if (
            part.letter
            and not part.factor
            and not any(group.factor or group.letter for group in column.title.groups[:1])
        ):
            words = [re.sub(rf"(?i)^{part.letter}(?=\d*$)", "", word) for word in words]
        elif part.letter and (part.factor or (len(words) == 1 and part is not column.title.own)):
            words = [word for word in words if word.upper() != part.letter or heading(part.text).has("expert")]
        label = [w for w in words if w and (len(w) == 1 or not heading(w).pure or heading(w).has("expert", "mean"))]
        if label:
            return " ".join(label)
    return ""


def product_share(rpn: Column, factors: Sequence[Column]) -> float:
    """The share of the filled rows in which these columns multiply to it."""
    hits = total = 0
    for row, cell in enumerate(rpn.sample[:60]):
        if cell and (stated := stated_number(cell)) and all(column.sample[row] for column in factors):
            product = math.prod(stated_number(column.sample[row]) or 0 for column in factors)
            total = total + 1
            hits = hits + (abs(product - stated) <= 0.01 * stated)
    return hits / total if total else 0


def attach_remarks(columns: list[Column]) -> None:
    """A confidence or a comment belongs to the rating that it names, or else to the one just before it."""
    last = None
    for column in columns:
        own = column.title.own
        if column.role == "rating":
            last = column
        elif column.role == "ignore" and not column.chosen and last and own.has("confidence", "comment"):
            named = own.factor == last.factor or own.text.startswith(f"{last.factor} ")
            if named or (own.has("confidence") and column.index == last.index + 1):
                column.mean("confidence" if own.has("confidence") else "comment", last.factor, last.expert)
