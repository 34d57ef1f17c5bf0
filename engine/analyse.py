from collections.abc import Mapping, Sequence
from typing import Any

from engine.panel import Panel
from engine.ranking import general_result, method_result, prepare
from engine.registry import METHODS, require_method
from engine.results import Json


def analyse(
    panel: Panel,
    methods: Sequence[str] | None = None,
    options: Mapping[str, Mapping[str, Any]] | None = None,
) -> Json:
    """Ranks the panel's failure modes by the given methods, or by all."""
    keys = list(METHODS if methods is None else dict.fromkeys(methods))
    for key in keys:
        require_method(key, "methods")
    study = prepare(panel, options)
    return {"methods": {key: method_result(study, key) for key in keys}, **general_result(study)}
