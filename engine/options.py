"""The options of a method: their description, defaults and checks."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from engine.errors import InputError
from engine.scales import is_number

Options = dict[str, Any]

LARGEST_WEIGHT = 1_000_000


@dataclass(frozen=True)
class Option:
    key: str
    label: str
    help: str
    default: Any = None
    kind: Literal["number", "switch", "choice", "number-per-factor", "weights", "factors"] = "number"
    low: float = 0
    high: float = 1
    choices: tuple[str, ...] = ()
    sweep_to: float | None = None  # where a sweep stops, if before `high`
    sets_weights: bool = False

    def check(self, value: Any, factors: Sequence[str]) -> Any:
        """The value as the method takes it. Raises ValueError with the reason."""
        if self.kind == "switch":
            if not isinstance(value, bool):
                raise ValueError("Give true or false.")
            return value
        if self.kind == "choice":
            if not isinstance(value, str) or value not in self.choices:
                raise ValueError(f"Choose one of {', '.join(self.choices)}.")
            return value
        if self.kind == "factors":
            return _factor_list(value, factors)
        if self.kind == "weights":
            return self._weights(value, factors)
        if self.kind == "number-per-factor" and isinstance(value, Mapping):
            return self._per_factor(value, factors)
        return self._number(value)

    def _number(self, value: Any) -> float:
        if not is_number(value) or not self.low <= value <= self.high or math.isnan(value):
            raise ValueError(f"Give a number from {self.low:,g} to {self.high:,.0f}.")
        return float(value)

    def _per_factor(self, value: Mapping[str, Any], factors: Sequence[str]) -> dict[str, float]:
        _require_known(value, factors)
        return {factor: self._number(value[factor]) for factor in factors if factor in value}

    def _weights(self, value: Any, factors: Sequence[str]) -> dict[str, float]:
        if not isinstance(value, Mapping):
            raise ValueError("Give a number for each factor, by its key.")
        weights = self._per_factor(value, factors)
        if missing := [factor for factor in factors if factor not in weights]:
            raise ValueError(f"Give a weight for {', '.join(missing)} too.")
        if not any(weights.values()):
            raise ValueError("At least one weight must be above 0.")
        return weights


def _require_known(keys: Any, factors: Sequence[str]) -> None:
    for key in keys:
        if key not in factors:
            raise ValueError(f"There is no factor {key!r:.70}. The factors are {', '.join(factors)}.")


def _factor_list(value: Any, factors: Sequence[str]) -> list[str]:
    if not isinstance(value, list | tuple) or not value:
        raise ValueError("Give a list of one or more factor keys.")
    _require_known(value, factors)
    if len(set(value)) < len(value):
        raise ValueError("Name each factor once.")
    return list(value)


def resolve(options: Sequence[Option], given: Any, factors: Sequence[str], path: str) -> Options:
    """Every option's value: the given one once checked, else the default."""
    if not isinstance(given, Mapping):
        raise InputError(path, "Give the options by name.")
    known = {option.key: option for option in options}
    resolved = {option.key: option.default for option in options}
    for key, value in given.items():
        if key not in known:
            raise InputError(f"{path}.{key}", f"Unknown option. This method has {', '.join(known) or 'none'}.")
        if value is None:
            continue
        try:
            resolved[key] = known[key].check(value, factors)
        except ValueError as error:
            raise InputError(f"{path}.{key}", str(error)) from None
    return resolved


WEIGHTS = Option(
    "weights",
    "Fixed weights",
    "Use these factor weights in place of those that the method works out. They are scaled to sum to 1.",
    kind="weights",
    high=LARGEST_WEIGHT,
)
SUBJECTIVE_SHARE = Option(
    "subjective_share",
    "Share of judged weights",
    "At 1 the weights come from people's judgement alone, and at 0 from the spread of the ratings alone.",
    0.5,
    sets_weights=True,
)
JUDGED_FIRST = replace(
    SUBJECTIVE_SHARE,
    help="If anybody has weighed the factors: at 1 their weights are used, and at 0 only the method's own.",
    default=1.0,
)
POOLING = Option(
    "pooling",
    "Pooling of comparisons",
    "How the experts' pairwise comparisons become one: by their geometric mean, or the most common answer.",
    "geometric",
    kind="choice",
    choices=("geometric", "most-common"),
)
THRESHOLD = Option(
    "threshold",
    "Indifference threshold",
    "Gaps between ratings up to this size count as no difference when the weights are worked out.",
    0.5,
    kind="number-per-factor",
    high=10,
    sweep_to=2,
    sets_weights=True,
)
