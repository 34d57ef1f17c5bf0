"""What a worksheet shows. Pages, forms and revisions are all made from this."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Literal

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from engine.methods.action_priority import LABELS, action_priority
from engine.methods.rpn import CLASSIC, multiplied_factors
from engine.numeric import half_up
from engine.scales import SCALES, Scale, Value
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import on_the_scale, position_of
from fmeaweb.document.columns import KINDS, columns_of, has_action_priority
from fmeaweb.document.discretion import FEWEST_TO_STAY_ANONYMOUS
from fmeaweb.document.sheet.actions import ActionColumns
from fmeaweb.document.sheet.checks import Finding, RowFacts, findings_of
from fmeaweb.document.sheet.texts import TextColumns
from fmeaweb.document.stages import stages_of
from fmeaweb.document.which_count import CellCount, Timeline
from fmeaweb.document.written_amounts import amount_text

Source = Literal["experts", "team", "settled", "rerating", "target", "unchanged"]
ZONE_WORDS = {"acceptable": "Acceptable", "reduce": "Reduce", "unacceptable": "Unacceptable"}


class SheetRow(Struct, omit_defaults=True):
    """Each mapping is by the key of a column. An empty cell is left out."""

    key: str
    cells: dict[str, str]
    sources: dict[str, Source] = {}  # of the ratings
    on_a_form: dict[str, str] = {}  # where a form, which has whole ratings, differs from `cells`
    actions: list[doc.ActionKind] = []
    checks: list[Finding] = []
    implied: dict[str, str] = {}  # an action's status and date where the project's own columns do not state them


class SheetView(Struct):
    name: str
    scale: doc.ScaleKey
    factors: list[doc.Factor]
    multiplied: list[str]  # the factors of the RPN
    worksheet: doc.Worksheet  # with every column
    rows: list[SheetRow]


def figure(number: float) -> str:
    return f"{number:.2f}".rstrip("0").rstrip(".")


def rating_text(position: float, scale: Scale) -> str:
    return figure(position) if scale.numeric else scale.terms[half_up(position) - 1]


@cache
def priority_of(*ratings: int) -> str:
    return LABELS[int(action_priority(np.array(ratings))) - 1]


def view_of(timeline: Timeline) -> SheetView:
    document = timeline.document
    rows = _Rows(timeline)
    facts = [rows.row(mode) for mode in document.failure_modes]
    worksheet = replace(document.worksheet or doc.Worksheet(), columns=rows.columns)
    found = findings_of([fact for _, fact in facts], worksheet, rows.scale)
    for row, _ in facts:
        row.checks = found.get(row.key, row.checks)
    factors = [doc.Factor(factor.key, factor.name, measure=factor.measure) for factor in document.factors]
    return SheetView(document.name, document.scale, factors, rows.multiplied, worksheet, [row for row, _ in facts])


class _Rows:
    def __init__(self, timeline: Timeline) -> None:
        document = timeline.document
        self.scale = SCALES[document.scale]
        self.columns = columns_of(document)
        self.texts = TextColumns(self.columns)
        self.action_columns = ActionColumns(self.columns)
        self.numbers = [column for column in self.columns if KINDS[column.meaning].holds in ("rating", "computed")]
        self.factors = [factor.key for factor in document.factors]
        self.multiplied = multiplied_factors(self.factors, document.options.get("rpn", {}).get("factors"))  # type: ignore[arg-type]
        self.has_priority = has_action_priority(document)
        self.measures = document.measures()
        self.zones = document.worksheet.zones if document.worksheet else []
        self.stages = stages_of(timeline)
        self.before = self.stages.pooled_before()
        self.after = self.stages.pooled_after()
        self.actions = defaultdict(list)
        for action in document.actions:
            self.actions[action.failure_mode].append(action)

    def _positions(self, stage: Mapping[doc.Cell, Value], key: str) -> dict[str, float]:
        return {
            f: position_of(on_the_scale(stage[key, f], self.measures.get(f), self.scale), self.scale)
            for f in self.factors
            if (key, f) in stage
        }

    def _after_source(self, cell: doc.Cell) -> Source:
        if (target := self.stages.targets.get(cell[0])) and cell[1] in target.values:
            return "target"
        return _source(self.stages.planned.cells[cell]) if cell in self.stages.ends else "unchanged"

    def _numbers(self, ratings: dict[str, float], after: bool) -> dict[tuple[str, str], str]:
        """By a column's meaning and factor."""
        if not ratings:
            return {}
        prefix = "after-" if after else ""
        found = {("after" if after else "rating", f): rating_text(own, self.scale) for f, own in ratings.items()}
        if (product := self._product(ratings)) is not None:
            found[f"{prefix}rpn", ""] = figure(product)
        if self.has_priority and all(factor in ratings for factor in CLASSIC):
            found[f"{prefix}ap", ""] = priority_of(*(half_up(ratings[factor]) for factor in CLASSIC))
        if self.zones and not after and "S" in ratings and "O" in ratings:
            found["zone", ""] = ZONE_WORDS[self.zones[half_up(ratings["S"]) - 1][half_up(ratings["O"]) - 1]]
        return found

    def _product(self, ratings: dict[str, float]) -> float | None:
        complete = self.scale.numeric and all(factor in ratings for factor in self.multiplied)
        return math.prod(ratings[factor] for factor in self.multiplied) if complete else None

    def _highest_severity(self, key: str) -> float:
        """Of the team's rating that the answers replaced, and of the answers if they are enough to give nobody away."""
        count = self.stages.before.cells.get((key, "S"))
        if not count or count.alone or "S" in self.measures:
            return 0
        given = [*count.ratings] if len(count.ratings) >= FEWEST_TO_STAY_ANONYMOUS else []
        given += [count.start.rating] if count.start and count.start.rating else []
        return max((position_of(own.value, self.scale) for own in given), default=0)  # type: ignore[arg-type]

    def row(self, mode: doc.FailureMode) -> tuple[SheetRow, RowFacts]:
        actions = self.actions[mode.key]
        cells = self.texts.read(mode) | self.action_columns.read(mode, actions)
        before = self._positions(self.before, mode.key)
        after = self._positions(self.after, mode.key)
        sources = {("rating", f): _source(self.stages.before.cells[mode.key, f]) for f in before}
        sources |= {("after", f): self._after_source((mode.key, f)) for f in after}
        exact = whole = self._numbers(before, False) | self._numbers(after, True)
        if any(position % 1 for position in (*before.values(), *after.values())):
            settled = {f for f in before if sources["rating", f] == "settled" or f in self.measures}
            kept = {
                f
                for f in after
                if sources["after", f] == "settled" or f in self.measures or (f in settled and after[f] == before[f])
            }
            whole = self._numbers(_rounded(before, settled), False) | self._numbers(_rounded(after, kept), True)
        for meaning, stage in (("rating", self.before), ("after", self.after)):
            for factor, measure in self.measures.items():
                if isinstance(amount := stage.get((mode.key, factor)), int | float):
                    exact[meaning, factor] = whole[meaning, factor] = amount_text(amount, measure.unit)
        row = SheetRow(mode.key, {}, {}, {}, [action.kind for action in actions])
        for column in self.numbers:
            role = column.meaning, column.factor
            cells[column.key] = exact.get(role) or mode.cells.get(column.key, "")
            if role in sources:
                row.sources[column.key] = sources[role]
            if whole.get(role) != exact.get(role):
                row.on_a_form[column.key] = whole[role]
        row.implied = self.action_columns.implied(cells, actions)
        row.cells = {key: text for key, text in cells.items() if text}
        rated_again = mode.key in self.stages.done
        priority = exact.get(("ap", ""), "")
        zone = exact.get(("zone", ""), "")
        return row, RowFacts(
            mode,
            row.cells,
            actions,
            before,
            after,
            rated_again,
            self._product(before),
            priority,
            zone,
            self._highest_severity(mode.key),
        )


def _source(count: CellCount) -> Source:
    return count.alone.kind if count.alone else "experts"  # type: ignore[return-value]


def _rounded(ratings: dict[str, float], apart_from: set[str]) -> dict[str, float]:
    return {factor: own if factor in apart_from else half_up(own) for factor, own in ratings.items()}


def with_ranks(view: SheetView, ranks: Mapping[str, int]) -> SheetView:
    key = next(column.key for column in view.worksheet.columns if column.meaning == "rank")
    for row in view.rows:
        if row.key in ranks:
            row.cells[key] = str(ranks[row.key])
    return view


def form_cells(row: SheetRow, columns: Sequence[doc.Column]) -> list[str]:
    return [row.on_a_form.get(column.key) or row.cells.get(column.key, "") for column in columns]
