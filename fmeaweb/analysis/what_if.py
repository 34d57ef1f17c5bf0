"""Ranks a stored analysis again under other weights. Nothing is saved."""

from collections.abc import Mapping, Sequence

from engine import InputError
from engine.insight.sensitivity import has_weights, what_if
from engine.options import WEIGHTS
from engine.registry import METHODS, resolve_options
from engine.results import Json
from engine.study import Study
from fmeaweb.analysis.parts import raw_part, unpack_panel
from fmeaweb.analysis.stored import Stored


def rankings_under(stored: Stored, method: str, cases: Sequence[Mapping[str, float]]) -> list[list[Json]]:
    if method not in stored.ranks or not has_weights(METHODS[method]):
        raise InputError("method", "Choose a method that has weights and ran in this analysis.")
    try:
        checked = [WEIGHTS.check(case, list(stored.factors)) for case in cases]
    except ValueError as error:
        raise InputError("weights", str(error)) from None
    if not checked:
        return []
    panel = unpack_panel(raw_part(stored.analysis, "panel") or b"")
    study = Study(panel, resolve_options(stored.general["options"], panel.factors), METHODS)
    return [what_if(study, method, case) for case in checked]
