"""ITARA: a factor weighs more when its ratings have gaps that nobody would shrug off."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.numeric import Array, denoise
from engine.options import THRESHOLD
from engine.results import Notice, listed


def thresholds(option: float | Mapping[str, float], factors: Sequence[str]) -> Array:
    if isinstance(option, Mapping):
        return np.array([option.get(factor, THRESHOLD.default) for factor in factors])
    return np.full(len(factors), option)


def gap_norm(ratings: Array, threshold: Array) -> Array:
    gaps = denoise(np.diff(np.sort(ratings, axis=0), axis=0) - threshold)
    return np.linalg.norm(gaps / ratings.sum(axis=0), axis=0)


def variation_coefficient(ratings: Array) -> Array:
    if len(ratings) == 1:
        return np.zeros(ratings.shape[1])
    return denoise(ratings.std(axis=0, ddof=1) / ratings.mean(axis=0))


def vanishing_notices(norms: Array, factors: Sequence[str]) -> list[Notice]:
    vanished = [factor for factor, norm in zip(factors, norms, strict=True) if norm == 0]
    if len(vanished) == len(factors):
        message = "No gap between ratings passes the threshold, so the gaps give every factor the same weight."
        return [Notice("itara-gaps-vanish", message)]
    if vanished:
        message = f"No gap between ratings passes the threshold for {listed(vanished, most=12)}, "
        return [Notice("itara-factor-vanishes", message + "so the gaps give no weight there.", {"factors": vanished})]
    return []
