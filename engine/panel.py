"""The experts' answers as arrays, and their pooling."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from engine.numeric import Array
from engine.scales import Scale, conversion

T = TypeVar("T")
USUAL_NOISE = 0.125
STAND_IN = ""  # the key of no person: it gives the ratings that stand alone in a cell, such as the team's


class Comparison(NamedTuple):
    """One expert's view that a factor matters more than another. All but the numbers are indexes."""

    expert: int
    more: int
    less: int
    strength: float
    reliability: float = 1.0
    failure_mode: int | None = None


@dataclass(frozen=True)
class Answers:
    """One entry an answer. A sparse list, because 200 experts need not each rate 10,000 rows."""

    expert: Array
    failure_mode: Array
    factor: Array
    code: Array  # a row of the panel's `shares`
    reliability: Array

    def __len__(self) -> int:
        return len(self.expert)

    def joined(self, more: "Answers") -> "Answers":
        return Answers(*map(np.concatenate, zip(vars(self).values(), vars(more).values(), strict=True)))

    def take(self, chosen: Array) -> "Answers":
        return Answers(*(column[chosen] for column in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Panel:
    scale: Scale
    factors: tuple[str, ...]
    failure_modes: tuple[str, ...]
    names: tuple[str, ...]
    experts: tuple[str, ...]  # in order of priority
    expert_weights: Array
    answers: Answers
    shares: Array  # distinct answers × terms
    factor_weights: Array  # NaN where the analyst gave none
    mode_weights: Array  # failure modes × factors, NaN likewise
    importance: Array  # experts × factors × the nine terms; all zero where unanswered
    comparisons: tuple[Comparison, ...] = ()
    overruled: Answers | None = None  # those that a settled rating replaced: it is as sure as they were
    noise: float = USUAL_NOISE  # how far answers are supposed to scatter, as a share of the scale's length
    even_out_lean: bool = False
    measured: tuple[str, ...] = ()  # the factors that are amounts, which no other panel would change
    _memo: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.failure_modes), len(self.factors)

    @property
    def stand_in(self) -> int:
        """Its place among the experts, or -1."""
        return self.experts.index(STAND_IN) if STAND_IN in self.experts else -1

    @property
    def by_people(self) -> Array:
        """Which answers are not the stand-in's."""
        return self.answers.expert != self.stand_in

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Sweeps run a method many times on one panel, so costly steps are kept."""
        if key not in self._memo:
            self._memo[key] = compute()
        return self._memo[key]

    def rankable(self) -> "Panel":
        """Without experts of weight 0 and failure modes that lack an answer; sorted as pooling needs."""
        counts = self.expert_weights[self.answers.expert] > 0
        answered = np.zeros(self.shape, dtype=bool)
        answered[self.answers.failure_mode[counts], self.answers.factor[counts]] = True
        return self._keeping(answered.sum(axis=1) == len(self.factors))

    def pool_any(self, term_numbers: Array) -> Array:
        """`pool` for a panel with gaps, as (components, failure modes, factors). A cell with no answer is NaN."""
        whole = self._keeping(np.ones(len(self.failure_modes), dtype=bool))
        with np.errstate(invalid="ignore"):
            return whole.pool(whole.numbers(self.scale, term_numbers))

    def _keeping(self, rows: Array) -> "Panel":
        given = self.expert_weights
        has_a_say = given > 0
        # The floor keeps a tiny weight from underflowing to zero in a cell that has no other answer.
        weights = np.where(has_a_say, np.maximum(given / (given.max(initial=0) or 1), 1e-100), 0)
        kept = np.flatnonzero(rows)
        new_row = np.cumsum(rows) - 1

        def sorted_by_cell(answers: Answers) -> Answers:
            order = (answers.factor * len(rows) + answers.failure_mode) * len(self.experts) + answers.expert
            chosen = np.flatnonzero(has_a_say[answers.expert] & rows[answers.failure_mode])
            answers = answers.take(chosen[np.argsort(order[chosen], kind="stable")])
            return answers if rows.all() else replace(answers, failure_mode=new_row[answers.failure_mode])

        return replace(
            self,
            failure_modes=tuple(self.failure_modes[row] for row in kept.tolist()),
            names=tuple(self.names[row] for row in kept.tolist()),
            expert_weights=weights,
            answers=sorted_by_cell(self.answers),
            overruled=sorted_by_cell(self.overruled) if self.overruled else None,
            mode_weights=self.mode_weights[kept],
            importance=self.importance * has_a_say[:, None, None],
            comparisons=tuple(
                c if c.failure_mode is None else c._replace(failure_mode=int(new_row[c.failure_mode]))
                for c in self.comparisons
                if has_a_say[c.expert] and (c.failure_mode is None or rows[c.failure_mode])
            ),
        )

    # What follows needs a `rankable` panel: every cell answered, and the answers sorted by cell.

    @cached_property
    def cell(self) -> Array:
        return self.answers.factor * len(self.failure_modes) + self.answers.failure_mode

    @cached_property
    def cell_starts(self) -> Array:
        return np.searchsorted(self.cell, np.arange(self.shape[0] * self.shape[1] + 1))

    def as_table(self, per_cell: Array) -> Array:
        """(..., cells) as (..., failure modes, factors), each column contiguous."""
        return per_cell.reshape(*per_cell.shape[:-1], *self.shape[::-1]).swapaxes(-1, -2)

    def numbers(self, scale: Scale, term_numbers: Array) -> Array:
        """Components × answers: each answer, read on `scale`, as the mean of its terms' numbers."""
        by_code = self.shares @ conversion(self.scale, scale) @ term_numbers
        return by_code.T.take(self.answers.code, axis=1)

    def reduce(self, ufunc: np.ufunc, per_answer: Array) -> Array:
        return self.as_table(ufunc.reduceat(per_answer, self.cell_starts[:-1], axis=-1))

    @cached_property
    def say(self) -> Array:
        """The weight of each answer."""
        return self.expert_weights[self.answers.expert]

    def pool(self, numbers: Array, voice: Array | None = None) -> Array:
        """The weighted mean of each cell, as (components, failure modes, factors).

        `voice` multiplies the weight of single answers.
        """
        say = self.say if voice is None else self.say * voice
        cells = self.shape[0] * self.shape[1]
        sums = np.array([np.bincount(self.cell, say * values, cells) for values in numbers])
        return self.as_table(sums / np.bincount(self.cell, say, cells))

    def means(self) -> Array:
        """The mean ratings from 1 to `scale.crisp.size`."""
        crisp = self.scale.crisp
        return self.remember("means", lambda: self.pool(self.numbers(crisp, crisp.positions[:, None]))[0])

    def with_shares(self, shares: Array) -> "Panel":
        """The same panel with other answers behind its codes."""
        other = replace(self, shares=shares)
        vars(other).update(cell=self.cell, cell_starts=self.cell_starts, say=self.say)
        return other
