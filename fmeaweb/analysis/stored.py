"""Reads a stored analysis, leaving out what the reader may not see."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from django.http import Http404
from msgspec.structs import replace

from engine.registry import METHODS
from engine.scales import SCALES, Scale
from fmeaweb.analysis.for_viewers import (
    discreet_agreement,
    discreet_noise,
    discreet_ranking,
    discreet_round,
    discreet_steps,
    rows_without_a_pair,
)
from fmeaweb.analysis.models import Analysis, present_analyses
from fmeaweb.analysis.part_types import (
    AGREEMENT,
    BEFORE_AFTER,
    RANKING,
    ROUND_RANKS,
    SKIPPED,
    STABILITY,
    STEPS,
    SUMMARY,
    TEXTS,
    Agreement,
    ModeTexts,
    PartType,
    RoundRanks,
    Summary,
)
from fmeaweb.analysis.parts import load_blocks, load_part
from fmeaweb.document.results import BeforeAndAfter, MethodResult, RankedMethod, Result, Step, first_that_ran, step_of
from fmeaweb.document.written_amounts import shown_amount
from fmeaweb.projects.models import Project
from fmeaweb.text import rating_in_words

T = TypeVar("T")
STEP_ROWS_IN_A_RESULT = 500


class Mode(NamedTuple):
    key: str
    name: str  # the key, if it has none
    item: str
    cause: str


class StoredResult:
    def __init__(self, analysis: Analysis, sees_experts: bool) -> None:
        self.analysis = analysis
        self.sees_experts = sees_experts
        self._parts: dict[str, Any] = {}

    def part(self, part: PartType[T]) -> T | None:
        """None for a part that is not computed, or not yet."""
        if part.name not in self._parts:
            self._parts[part.name] = load_part(self.analysis, part)
        return self._parts[part.name]

    def required(self, part: PartType[T]) -> T:
        if (found := self.part(part)) is None:
            raise Http404  # replaced by a newer automatic run while it was being read
        return found

    @cached_property
    def summary(self) -> Summary:
        return self.required(SUMMARY)

    @property
    def ranks(self) -> dict[str, list[int]]:
        return self.summary.ranks

    @property
    def scale(self) -> Scale:
        return SCALES[self.summary.scale]

    @cached_property
    def row_of(self) -> dict[str, int]:
        return {key: row for row, key in enumerate(self.summary.ranked)}

    @cached_property
    def factors(self) -> dict[str, str]:
        """Names by key."""
        return dict(zip(self.summary.factors.keys, self.summary.factors.names, strict=True))

    @cached_property
    def compared(self) -> dict[str, BeforeAndAfter]:
        return {row.failure_mode: row for row in self.required(BEFORE_AFTER)}

    def first_that_ran(self, *preferred: str | None) -> str:
        return first_that_ran(self.ranks, self.summary.scale, *preferred)

    def mode(self, key: str) -> Mode:
        labels = self.summary.failure_modes[key]
        return Mode(key, labels.name or key, labels.item, labels.cause)

    def shown_rating(self, key: str, factor: str) -> str:
        """A measured factor's is its amount."""
        if amounts := self.summary.amounts.get(factor):
            return shown_amount(amounts.values[key], amounts.unit) if key in amounts.values else ""
        if key not in self.row_of:
            return ""
        return rating_in_words(
            self.summary.ratings[self.row_of[key]][self.summary.factors.keys.index(factor)], self.scale
        )

    def texts(self) -> dict[str, ModeTexts]:
        """They are stored a little later than the ranking."""
        return {key: own for _, block in load_blocks(self.analysis, TEXTS) for key, own in block.items()}

    def rank(self, method: str, key: str) -> int | None:
        return self.ranks[method][self.row_of[key]] if method in self.ranks and key in self.row_of else None

    def ranked_method(self, key: str) -> RankedMethod:
        """Of a method that ran, without its steps."""
        result = self.required(RANKING.of(key))
        if trials := self.part(STABILITY.of(key)):
            result = result.with_stability(trials)
        if self.sees_experts:
            return result
        if result.ranking[0].grades:
            result = discreet_ranking(result, self._open_rows)
        return replace(result, notices=[replace(notice, experts=None) for notice in result.notices])

    def method(self, key: str) -> MethodResult | None:
        """None for a method that is newer than this analysis."""
        return self.ranked_method(key) if key in self.ranks else self.part(SKIPPED.of(key))

    def steps(self, key: str, only: Sequence[str] | None = None) -> list[Step]:
        """With `only`, the tables of failure modes hold just these rows, in this order."""
        tables = self.required(STEPS.of(key))
        del self._parts[STEPS.of(key).name]  # too large to keep
        steps = [step_of(table, only) for table in tables]
        return steps if self.sees_experts else discreet_steps(steps, key, self._open_rows, self.summary.answered)

    @cached_property
    def _open_rows(self) -> set[str]:
        return rows_without_a_pair(self.part(AGREEMENT))

    def rounds(self) -> list[RoundRanks] | None:
        found = self.part(ROUND_RANKS)
        return found if found is None or self.sees_experts else [discreet_round(then) for then in found]

    def agreement(self) -> Agreement | None:
        found = self.part(AGREEMENT)
        return found if found is None or self.sees_experts else discreet_agreement(found)

    def result(self) -> Result:
        """The whole result. In a large one, the steps keep to the riskiest rows."""
        methods = {key: method for key in METHODS if (method := self.method(key))}
        for key, method in methods.items():
            if isinstance(method, RankedMethod):
                first = [row.failure_mode for row in method.ranking[:STEP_ROWS_IN_A_RESULT]]
                cut = len(method.ranking) > len(first)
                methods[key] = replace(method, steps=self.steps(key, first if cut else None))
        noise = self.summary.noise if self.sees_experts else discreet_noise(self.summary.noise)
        return Result(methods, self.summary.unranked, self.summary.notices, list(self.compared.values()), noise)


def latest_ranking(project: Project, sees_experts: bool) -> StoredResult | None:
    analysis = present_analyses(project).exclude(ranked_at=None).first()
    stored = analysis and StoredResult(analysis, sees_experts)
    return stored if stored and stored.ranks else None
