"""Ranks a stored analysis again under other weights. Nothing is saved."""

from collections.abc import Mapping, Sequence

import msgspec

from engine import InputError
from engine.insight.sensitivity import has_weights, what_if
from engine.options import WEIGHTS
from engine.registry import METHODS, resolve_options
from engine.study import Study
from fmeaweb.analysis.parts import load_panel
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.document.results import RankedFailureMode


def rankings_under(
    stored: StoredResult, method: str, cases: Sequence[Mapping[str, float]]
) -> list[list[RankedFailureMode]]:
    if method not in stored.ranks or not has_weights(METHODS[method]):
        raise InputError("method", "Choose a method that has weights and ran in this analysis.")
    try:
        checked = [WEIGHTS.check(case, list(stored.factors)) for case in cases]
    except ValueError as error:
        raise InputError("weights", str(error)) from None
    if not checked:
        return []
    panel = load_panel(stored.analysis)
    study = Study(panel, resolve_options(stored.summary.options, panel.factors), METHODS)
    return [msgspec.convert(what_if(study, method, case), list[RankedFailureMode]) for case in checked]
