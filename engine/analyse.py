from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

from engine.errors import InputError
from engine.insight.rater_notices import lean_notices
from engine.insight.stability import simulate, with_stability
from engine.panel import Panel
from engine.ranking import general_result, method_result, prepare
from engine.registry import METHODS, require_method
from engine.results import Json


def analyse(
    panel: Panel,
    methods: Sequence[str] | None = None,
    options: Mapping[str, Mapping[str, Any]] | None = None,
    *,
    stability: bool = False,
    seed: int = 0,
    top_k: int = 3,
) -> Json:
    """Ranks the panel's failure modes by the given methods, or by all."""
    for name, value, least in (("seed", seed, 0), ("top_k", top_k, 1)):
        if not isinstance(value, Integral) or value < least:
            raise InputError(name, f"Give a whole number, at least {least}.")
    keys = list(METHODS if methods is None else dict.fromkeys(methods))
    for key in keys:
        require_method(key, "methods")
    study = prepare(panel, options)
    methods_run = {key: method_result(study, key) for key in keys}
    for key, notice in lean_notices(study, keys, top_k).items():
        methods_run[key]["notices"].append(notice.as_json())
    for key, simulated in (simulate(study, keys, seed, top_k) if stability else {}).items():
        methods_run[key] = with_stability(methods_run[key], simulated)
    return {"methods": methods_run, **general_result(study)}
