"""The experts' answers as arrays, and their pooling."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from engine.numeric import Array, blocks
from engine.scales import Scale, conversion

T = TypeVar("T")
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
    _memo: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.failure_modes), len(self.factors)

    @property
    def by_people(self) -> Array:
        """Which answers are not the stand-in's."""
        stand_in = self.experts.index(STAND_IN) if STAND_IN in self.experts else -1
        return self.answers.expert != stand_in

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
        answers = self.answers.take(has_a_say[self.answers.expert] & rows[self.answers.failure_mode])
        answers = replace(answers, failure_mode=new_row[answers.failure_mode])
        order = (answers.factor * len(kept) + answers.failure_mode) * len(self.experts) + answers.expert
        return replace(
            self,
            failure_modes=tuple(self.failure_modes[row] for row in kept),
            names=tuple(self.names[row] for row in kept),
            expert_weights=weights,
            answers=answers.take(np.argsort(order, kind="stable")),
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
        return (self.shares @ conversion(self.scale, scale) @ term_numbers).T[:, self.answers.code]

    def reduce(self, ufunc: np.ufunc, per_answer: Array) -> Array:
        return self.as_table(ufunc.reduceat(per_answer, self.cell_starts[:-1], axis=-1))

    def pool(self, numbers: Array, expert_weights: Array | None = None, voice: Array | None = None) -> Array:
        """The weighted mean of each cell, as (components, [batch], failure modes, factors).

        `voice` multiplies the weight of single answers.
        """
        weights = self.expert_weights if expert_weights is None else expert_weights
        if voice is None:
            voice = np.ones(len(self.answers))
        cells, experts = len(self.cell_starts) - 1, len(self.experts)
        pooled = np.empty((len(numbers), *weights.shape[:-1], cells))
        for block in blocks(cells, experts):
            span = slice(self.cell_starts[block.start], self.cell_starts[block.stop])
            width = block.stop - block.start
            place = self.answers.expert[span] * width + self.cell[span] - block.start
            dense = np.zeros(experts * width)
            dense[place] = voice[span]
            total = weights @ dense.reshape(experts, width)
            for component, values in enumerate(numbers):
                dense[place] = values[span] * voice[span]
                pooled[component, ..., block] = weights @ dense.reshape(experts, width) / total
        return self.as_table(pooled)

    def means(self, expert_weights: Array | None = None) -> Array:
        """The mean ratings from 1 to `scale.crisp.size`."""
        crisp = self.scale.crisp
        ratings = self.remember("ratings", lambda: self.numbers(crisp, crisp.positions[:, None]))
        if expert_weights is None:
            return self.remember("means", lambda: self.pool(ratings)[0])
        return self.pool(ratings, expert_weights)[0]
