"""Every method. Forms, the API and the dashboard are driven by this table."""

from collections.abc import Mapping, Sequence
from typing import Any

from engine.errors import InputError
from engine.methods import (
    action_priority,
    combined,
    fuzzy_ahp_topsis,
    itara_topsis,
    ivif_multimoora,
    multimoora,
    rpn,
    saw,
    topsis,
    vikor,
    z_vikor,
)
from engine.options import Options, resolve
from engine.study import Method

METHODS: dict[str, Method] = {
    method.key: method
    for method in (
        itara_topsis.METHOD,
        ivif_multimoora.METHOD,
        z_vikor.METHOD,
        fuzzy_ahp_topsis.METHOD,
        combined.METHOD,
        rpn.METHOD,
        action_priority.METHOD,
        saw.METHOD,
        topsis.METHOD,
        vikor.METHOD,
        multimoora.METHOD,
    )
}

_NATIVE = {"nine-term": "ivif-multimoora", "seven-term": "z-vikor", "five-grade": "fuzzy-ahp-topsis"}


def native_method(scale: str) -> str:
    return _NATIVE.get(scale, "itara-topsis")


def require_method(key: str, path: str) -> None:
    if key not in METHODS:
        raise InputError(path, f"There is no method {key!r:.70}. Choose from {', '.join(METHODS)}.")


def resolve_options(given: Mapping[str, Any], factors: Sequence[str]) -> dict[str, Options]:
    """The full options of every method. Raises InputError for a wrong one."""
    for key in given:
        require_method(key, f"options.{key}")
    return {
        key: resolve(method.options, given.get(key, {}), factors, f"options.{key}") for key, method in METHODS.items()
    }
