"""Records into a project document."""

import math
import re
from collections import Counter
from typing import Any

from engine import InputError
from engine.results import listed
from engine.scales import Scale, Value
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import as_stated
from fmeaweb.document.keys import free_keys
from fmeaweb.document.schema import MODE_TEXTS, TEAM
from fmeaweb.document.sheet.action_words import unless_nothing
from fmeaweb.document.sheet.actions import read_action
from fmeaweb.document.validation import check_action
from fmeaweb.document.written_amounts import read_amount
from fmeaweb.formats.sheets.grid import address
from fmeaweb.formats.worksheet.actions import split_actions
from fmeaweb.formats.worksheet.columns import Column
from fmeaweb.formats.worksheet.doubts import Doubts, quoted
from fmeaweb.formats.worksheet.keeping import keep_the_sheet
from fmeaweb.formats.worksheet.ladders import Ladder, LadderRater
from fmeaweb.formats.worksheet.measuring import notation_in
from fmeaweb.formats.worksheet.rows import Cell, Record
from fmeaweb.formats.worksheet.table import Table
from fmeaweb.formats.worksheet.values import CANT_JUDGE, Rater, confidence, number
from fmeaweb.text import folded


class Builder:
    def __init__(
        self, table: Table, factors: dict[str, doc.Factor], ladders: list[Ladder], scale: Scale, doubts: Doubts
    ) -> None:
        columns = table.columns
        self.table = table
        self.is_ours = table.is_ours
        self.made_up_keys: set[str] = set()
        self.names_experts = False
        self.doubts = doubts
        self.scale = scale
        self.factors = factors
        self.by_role = {role: [c for c in columns if c.role == role] for role in {c.role for c in columns}}
        self.ratings = self.by_role.get("rating", [])
        self.raters: dict[str, Rater | LadderRater] = {
            column.factor: Rater(factors[column.factor], scale, notation_in(table, column)) for column in self.ratings
        } | {ladder.factor.key: LadderRater(ladder, scale) for ladder in ladders}
        self.notations = {column.index: notation_in(table, column) for column in self.by_role.get("cost", ())}
        self.as_written = not any(ladder.positions for ladder in ladders) and not any(
            f.measure for f in factors.values()
        )
        self.remarks = {(c.role, c.factor, c.expert): c.index for c in columns if c.role in ("confidence", "comment")}
        self.document = doc.Document(name="", scale=scale.key, factors=list(factors.values()), failure_modes=[])  # type: ignore[arg-type]
        self.experts: dict[str, str] = {}
        self.unclear_dates: list[str] = []
        self.wrong_products: list[tuple[Cell, float]] = []

    def build(self, records: list[Record]) -> doc.Document:
        groups = self._grouped(records)
        limits.require_within("failure_modes", len(groups), limits.FAILURE_MODES)
        limits.require_within("ratings", sum(map(len, groups)) * len(self.ratings), 3 * limits.RATINGS)
        anything_rated = any(record.cells[c.index].text for record in records for c in self.ratings)
        for key, group in zip(self._keys(groups), groups, strict=True):
            texts = {role: text for record in reversed(group) for role, text in record.texts.items() if text}
            described: dict[str, Any] = {role: texts.get(role, "")[: limits.TEXT_LENGTH] for role in MODE_TEXTS}
            described["name"] = self._short(described["name"], group[0])
            mode = doc.FailureMode(key, **described)
            self.document.failure_modes.append(mode)
            given = self._rate(mode, group) if anything_rated else {}
            self._add_actions(mode, texts, group[0])
            self._add_target(mode, group[0], given)
        if not self.is_ours:
            keep_the_sheet(self.table, groups, self.document, self.doubts)
        self._report_products(len(records))
        self.doubts.add_for("date-unclear", self.unclear_dates, "The due date is unclear, so it goes into the notes.")
        self.document.experts = [
            doc.Expert(key, name[: limits.NAME_LENGTH], team=not self.names_experts)
            for name, key in self.experts.items()
        ]
        return self.document

    def _short(self, text: str, record: Record) -> str:
        if len(text) > limits.NAME_LENGTH:
            self.doubts.add("text-cut", f"A text is cut to {limits.NAME_LENGTH:,} characters.", f"Row {record.row + 1}")
        return text[: limits.NAME_LENGTH]

    def _grouped(self, records: list[Record]) -> list[list[Record]]:
        """Where each expert has a row, the rows about one failure mode."""
        if "expert" not in self.by_role:
            return [[record] for record in records]
        groups: dict[object, list[Record]] = {}
        repeats: Counter[object] = Counter()
        keys = [(record.texts.get("key"), record.texts.get("expert")) for record in records]
        # A running number is different in every row, so it tells nothing about the failure mode.
        keyed = self.is_ours or len(set(keys)) == len(keys) > len({key for key, _ in keys})
        keyed &= all(key for key, _ in keys)
        for record in records:
            roles = ("key", "name") if keyed else ("item", "name", "cause")
            about = tuple(folded(record.texts.get(role, "")) for role in roles)
            turn = about, record.texts.get("expert", "").casefold()
            repeats[turn] += 1
            if repeats[turn] > 1:
                twice = (
                    f"{quoted(turn[1])} rates {quoted(record.texts.get('name', ''))} again, which makes a separate row."
                )
                self.doubts.add("rated-twice", twice, address(record.row, self.by_role["expert"][0].index))
            groups.setdefault((about, repeats[turn]), []).append(record)
        most = max(map(len, groups.values()))
        few = [address(g[0].row, self.by_role["name"][0].index) for g in groups.values() if 2 * len(g) <= most]
        self.doubts.add_for("few-experts", few, "Half of the experts or fewer have this row. Is it spelt otherwise?")
        return list(groups.values())

    def _keys(self, groups: list[list[Record]]) -> list[str]:
        given = [" ".join(group[0].texts.get("key", "").split()) for group in groups]
        if not all(len(key) <= limits.KEY_LENGTH - 6 for key in given) or 2 * len(set(given) - {""}) < len(given):
            given = [""] * len(groups)
        taken = set(given)
        seen = set()
        keys = []
        spare = free_keys("M", taken)
        for key in given:
            if not key or key in seen:
                key = next(free_keys(f"{key}-", taken | {f"{key}-1"}) if key else spare)
                self.made_up_keys.add(key)
            taken.add(key)
            seen.add(key)
            keys.append(key)
        return keys

    def _expert(self, name: str) -> str:
        name = next((known for known in self.experts if known.casefold() == name.casefold()), name)
        if name not in self.experts:
            limits.require_within("experts", len(self.experts) + 1, limits.EXPERTS)
            self.experts[name] = f"E{len(self.experts) + 1}"
        return self.experts[name]

    def _rate(self, mode: doc.FailureMode, group: list[Record]) -> dict[str, Value]:
        """An unreadable cell is no answer. Returns an answer for each factor that has one."""
        given: dict[str, Value] = {}
        unreadable = []
        name = quoted(mode.name or mode.key)
        for record in group:
            if record.shifted:
                remedy = (
                    "Write a bar in its text as \\|."
                    if self.table.sheet.separator == "|"
                    else "Put its text in quotes."
                )
                reason = f"{name} has more cells than the header, so its ratings are left out. {remedy}"
                self.doubts.add("row-too-long", reason, address(record.row, 0))
                continue
            own: dict[str, Value] = {}
            for column in self.ratings:
                cell = record.cells[column.index]
                value = self.raters[column.factor].read(cell.text) if cell.text else None
                if value is not None or cell.text == CANT_JUDGE:
                    self._add_rating(mode, record, column, value)
                elif cell.text:
                    unreadable.append(cell)
                else:
                    self._doubt_remarks(record, column)
                if value is not None:
                    own[column.factor] = value
            self._check_product(record, own)
            given |= own
        missing = [key for key in self.factors if key not in given]
        outcome = f"{name} is not ranked" if missing else f"{name} is ranked on the other answers"
        for cell in unreadable:
            self.doubts.add("unreadable-rating", f"{self._why_unreadable(cell)}, so {outcome}.", cell.address)
        if missing and not unreadable and not group[0].shifted:
            cell = group[0].cells[next(column.index for column in self.ratings if column.factor == missing[0])]
            self.doubts.add("not-rated", f"There is no rating of {listed(missing)}, so {outcome}.", cell.address)
        return given

    def _why_unreadable(self, cell: Cell) -> str:
        text = cell.text
        if text == "#NOT-CALCULATED":
            return "The formula has no stored value (open the workbook and save it again)"
        if re.fullmatch(r"\d{4}-\d\d-\d\d.*", text):
            return f"The cell holds a date ({text}), not a rating"
        factor = next(column.factor for column in self.table.columns if column.index == cell.column)
        if measure := self.factors[factor].measure:
            return f"{quoted(text)} is no amount in {measure.unit or 'numbers'}"
        return f"{quoted(text)} is no rating on the {self.scale.key} scale"

    def _add_rating(self, mode: doc.FailureMode, record: Record, column: Column, value: Value | None) -> None:
        name = column.expert or record.texts.get("expert")
        self.names_experts |= bool(name)
        expert = self._expert(name or TEAM)
        rating = as_stated(
            doc.Rating(expert, mode.key, column.factor, value), bool(self.factors[column.factor].measure)
        )
        if len((text := record.cells[column.index].text).split()) > 4 and not isinstance(value, dict):
            rating.comment = text[: limits.TEXT_LENGTH]  # it gives its reason
        if (place := self.remarks.get(("comment", column.factor, column.expert))) is not None:
            rating.comment = record.cells[place].text[: limits.TEXT_LENGTH]
        if (place := self.remarks.get(("confidence", column.factor, column.expert))) is not None:
            cell = record.cells[place]
            rating.confidence = confidence(cell.text) if cell.text else None  # type: ignore[assignment]
            if cell.text and not rating.confidence:
                self.doubts.add(
                    "unreadable-confidence", f"{quoted(cell.text)} is no confidence from VL to VH.", cell.address
                )
        self.document.ratings.append(rating)

    def _doubt_remarks(self, record: Record, column: Column) -> None:
        """Beside an empty rating."""
        for role in ("confidence", "comment"):
            place = self.remarks.get((role, column.factor, column.expert))
            if place is not None and (cell := record.cells[place]).text:
                self.doubts.add("remark-without-rating", f"This {role} has no rating, and is left out.", cell.address)

    def _check_product(self, record: Record, own: dict[str, Value]) -> None:
        numbers = {key: value for key, value in own.items() if isinstance(value, int | float)}
        for column in self.by_role.get("rpn", ()):
            cell = record.cells[column.index]
            stated = {number(cell.text), number(re.sub(r"[,. ](?=\d{3}$)", "", cell.text))} - {None}
            if stated and self.as_written and len(numbers) == len(self.factors) == len(self.ratings):
                products = [math.prod(v for k, v in numbers.items() if k in keys) for keys in (tuple("SOD"), numbers)]
                exact = all(isinstance(value, int) for value in numbers.values())
                if not any(abs((s or 0) - p) <= (1e-6 if exact else 0.5 + 0.02 * p) for s in stated for p in products):
                    self.wrong_products.append((cell, products[0]))

    def _report_products(self, rows: int) -> None:
        if len(self.wrong_products) > max(10, rows / 2):
            reason = "The RPN is not the product of the ratings, which are used. Check that their columns are right."
            self.doubts.add_for("rpn-differs", [cell.address for cell, _ in self.wrong_products], reason)
            return
        for cell, product in self.wrong_products:
            reason = f"The RPN is {cell.text}, but the ratings give {product:g}. The ratings are used."
            self.doubts.add("rpn-differs", reason, cell.address)

    def _add_actions(self, mode: doc.FailureMode, texts: dict[str, str], record: Record) -> None:
        for own in split_actions(texts) if self.is_ours else [texts]:
            if action := read_action(mode.key, own, list(self.factors)):
                action.owner = self._short(action.owner, record)
                self.document.actions.append(action)
                if not action.due and re.search(r"\d", own.get("due", "")):
                    self.unclear_dates.append(address(record.row, self.by_role["due"][0].index))
                self._check_costs(action, own, record)

    def _check_costs(self, action: doc.Action, texts: dict[str, str], record: Record) -> None:
        for column in self.by_role.get("cost", ()):
            if action.cost is not None:
                action.cost = read_amount(texts["cost"], notation=self.notations[column.index])
        try:
            check_action(action, [action.failure_mode], self.factors, self.scale)
        except InputError:
            action.expected = {}
        for role, is_read in (("cost", action.cost is not None), ("expected", action.expected)):
            if not is_read and unless_nothing(texts.get(role, "")):
                place = address(record.row, self.by_role[role][0].index)
                self.doubts.add(
                    "cost-unread", f"{quoted(texts[role])} cannot be read, so no plan uses this action.", place
                )

    def _add_target(self, mode: doc.FailureMode, record: Record, before: dict[str, Value]) -> None:
        after = {}
        cells = {column.factor: record.cells[column.index] for column in self.by_role.get("after", ())}
        for factor, cell in (cells | record.later).items():
            if factor in self.raters and cell.text.strip("-–—0 ") and unless_nothing(cell.text):
                if (value := self.raters[factor].read(cell.text)) is None:
                    reason = f"{self._why_unreadable(cell)}, so this rating after the actions is left out."
                    self.doubts.add("unreadable-rerating", reason, cell.address)
                else:
                    after[factor] = value
        if any(value != before.get(key) for key, value in after.items()):  # else it is a mere copy
            self.document.reratings.append(doc.Rerating(mode.key, after, confirmed=False))
            actions = [action for action in self.document.actions[-2:] if action.failure_mode == mode.key]
            if len(actions) == 1 and "cost" in self.by_role and "expected" not in self.by_role:
                actions[0].expected = {key: value for key, value in after.items() if value != before.get(key)}
