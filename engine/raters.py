"""How the experts differ: answer = the cell's value + the expert's lean + noise, on each factor alone.

Everything is in steps of the project's scale. The model says how a ranking would look to a large panel of experts
like these. It is ours, and no paper's.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.numeric import TIE, Array, denoise
from engine.panel import Answers, Panel

LEAN_PENALTY = 4  # a lean of half the noise is taken for usual
PRIOR_ANSWERS = 10  # the supposed noise counts as this many degrees of freedom


@dataclass(frozen=True)
class FactorModel:
    lean: Array  # of each expert, from the panel's weighted mean lean
    lean_error: Array  # experts × experts: times standard normal draws, it gives the errors of the leans
    noise: float
    freedom: int  # the degrees of freedom from which the noise is measured; at 0 it is assumed
    shares: Array  # experts × failure modes: each one's part of the cell's weight
    alone: Array  # which experts have answers, and share none of those failure modes with anybody


@dataclass(frozen=True)
class RaterModel:
    """Of a rankable panel."""

    factors: list[FactorModel]
    decided: Array  # failure modes × factors: where the team or a re-rating gives the number, which stays as it is

    @cached_property
    def correction(self) -> Array:
        """Failure modes × factors: the shift that takes the leans of a cell's raters out."""
        shift = -np.array([factor.lean @ factor.shares for factor in self.factors]).T
        return np.where(self.decided | (np.abs(shift) < TIE), 0, shift)

    @cached_property
    def scatter(self) -> Array:
        """Failure modes × factors: the standard deviation that the noise leaves in a cell's mean."""
        return np.array([factor.noise * np.sqrt((factor.shares**2).sum(axis=0)) for factor in self.factors]).T


def behind_the_ratings(panel: Panel) -> Answers:
    """The answers, with those that a settled rating replaced in its place."""
    if not panel.overruled:
        return panel.answers
    settled = np.zeros(panel.shape, dtype=bool)
    settled[panel.overruled.failure_mode, panel.overruled.factor] = True
    return panel.answers.take(~settled[panel.answers.failure_mode, panel.answers.factor]).joined(panel.overruled)


def count_raters(panel: Panel) -> Array:
    """How many experts each failure mode rests on: the fewest in a cell that experts rated, or 0 if there is none."""
    answers = behind_the_ratings(panel)
    answers = answers.take(answers.expert != panel.stand_in)
    rows, factors = panel.shape
    counts = np.bincount(answers.failure_mode * factors + answers.factor, minlength=rows * factors).reshape(
        rows, factors
    )
    return np.where(counts > 0, counts, counts.max(axis=1, keepdims=True)).min(axis=1)


def fit_raters(panel: Panel) -> RaterModel:
    answers = behind_the_ratings(panel)
    positions = panel.shares @ panel.scale.positions
    decided = np.zeros(panel.shape, dtype=bool)
    decided[panel.answers.failure_mode[~panel.by_people], panel.answers.factor[~panel.by_people]] = True
    factors = []
    for factor in range(len(panel.factors)):
        own = answers.take(answers.factor == factor)
        rated = np.zeros((len(panel.experts), len(panel.failure_modes)))
        given = rated.copy()
        rated[own.expert, own.failure_mode] = 1
        given[own.expert, own.failure_mode] = positions[own.code]
        model = _fit_factor(panel, rated, given)
        if panel.factors[factor] in panel.measured:
            model = replace(model, lean=0 * model.lean, lean_error=0 * model.lean_error, noise=0.0)
        factors.append(model)
    return RaterModel(factors, decided)


def _fit_factor(panel: Panel, rated: Array, given: Array) -> FactorModel:
    """Both are experts × failure modes. With the values eliminated, there is one equation an expert."""
    raters = rated.sum(axis=0)
    deviations = rated * (given - given.sum(axis=0) / raters)
    totals = deviations.sum(axis=1)
    system = np.diag(rated.sum(axis=1)) - (rated / raters) @ rated.T
    values, vectors = np.linalg.eigh(system)
    along = vectors.T @ totals

    informative = values > 1e-7
    residue = max(0.0, (deviations**2).sum() - (along[informative] ** 2 / values[informative]).sum())
    freedom = int(raters.sum()) - len(raters) - int(informative.sum())
    supposed = panel.noise * (panel.scale.size - 1)
    noise = math.sqrt((residue + PRIOR_ANSWERS * supposed**2) / (freedom + PRIOR_ANSWERS))

    lean = vectors @ (along / (values + LEAN_PENALTY))
    people = rated.any(axis=1) & (np.arange(len(rated)) != panel.stand_in)
    if people.any():
        lean = np.where(people, lean - np.average(lean[people], weights=panel.expert_weights[people]), 0)
    # The symmetric root, so that the order of the experts changes nothing.
    lean_error = supposed * (vectors / np.sqrt(values + LEAN_PENALTY)) @ vectors.T
    say = rated * panel.expert_weights[:, None]
    return FactorModel(lean, lean_error, noise, freedom, say / say.sum(axis=0), people & (np.diag(system) < TIE))


def shifted_shares(shares: Array, steps: Array | float) -> Array:
    """Each row of shares moved along the scale by its steps, stopping at the ends."""
    rows, size = shares.shape
    moved = np.zeros(rows * size + 1)
    starts = np.arange(rows) * size
    for term in range(size):
        place = np.clip(term + np.broadcast_to(steps, rows), 0, size - 1)
        below = np.floor(place + TIE).astype(np.intp)
        part = denoise(place - below)
        moved[starts + below] += shares[:, term] * (1 - part)
        moved[starts + below + 1] += shares[:, term] * part
    return moved[:-1].reshape(rows, size)


def evened_out(panel: Panel, correction: Array) -> Panel:
    """A rankable panel with each cell's answers moved by its correction."""
    answers = panel.answers
    steps = correction[answers.failure_mode, answers.factor]
    moves = np.flatnonzero(steps)
    if not len(moves):
        return panel
    # Equal answers to one cell stay one entry of `shares`.
    _, first, kind = np.unique(
        panel.cell[moves] * len(panel.shares) + answers.code[moves], return_index=True, return_inverse=True
    )
    code = answers.code.copy()
    code[moves] = len(panel.shares) + kind
    more = shifted_shares(panel.shares[answers.code[moves[first]]], steps[moves[first]])
    return replace(panel, answers=replace(answers, code=code), shares=np.concatenate([panel.shares, more]))


def correction_by(model: RaterModel, panel: Panel) -> Array:
    """For another rankable panel of the same experts, by this model's leans."""
    leans = np.zeros((len(panel.factors), len(panel.experts) + 1))  # either may lack the stand-in
    for place, factor in enumerate(model.factors):
        leans[place, : len(factor.lean)] = factor.lean
    shift = -panel.pool(leans[panel.answers.factor, panel.answers.expert][None])[0]
    return np.where(np.abs(shift) < TIE, 0, shift)
