"""What a method gives back: scores, and on request its notices and working."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from engine.numeric import Array, unit
from engine.panel import Panel
from engine.ranks import rank
from engine.shifts import Shifts

Json = dict[str, Any]


@dataclass(frozen=True)
class Notice:
    code: str
    message: str  # never names an expert: readers who may not see names get it too
    details: Mapping[str, Any] = field(default_factory=dict)

    def as_json(self) -> Json:
        return {"code": self.code, "message": self.message, **self.details}


@dataclass(frozen=True)
class Step:
    """One labelled table of the working."""

    key: str
    title: str
    note: str
    rows: Sequence[str]
    columns: Mapping[str, Any]
    about: Literal["failure_modes", "factors", "experts", "other"] = "failure_modes"

    def as_json(self) -> Json:
        columns = [np.asarray(values).tolist() for values in self.columns.values()]
        return {
            "key": self.key,
            "title": self.title,
            "note": self.note,
            "about": self.about,
            "rows": list(self.rows),
            "columns": list(self.columns),
            "values": list(map(list, zip(*columns, strict=True))),
        }


@dataclass
class Working:
    steps: list[Step] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    per_row: dict[str, Sequence[Any]] = field(default_factory=dict)  # added to each row of the ranking
    extra: Json = field(default_factory=dict)


@dataclass(frozen=True)
class Weights:
    values: Array
    source: str
    steps: Sequence[Step] = ()
    notices: Sequence[Notice] = ()


@dataclass(frozen=True)
class Variation:
    """A batch of changes to the ratings or the weights. Each array has the batch as its first axis."""

    shifts: Shifts | None = None
    factor_weights: Array | None = None  # replaces the method's own
    tilt: Array | None = None  # multiplies them
    _memo: dict[int, Array] = field(default_factory=dict, init=False)  # shared by all methods in a simulation

    def means(self, panel: Panel) -> Array:
        if self.shifts is None:
            return panel.means()
        if id(panel) not in self._memo:
            self._memo[id(panel)] = self.shifts.pooled("means", lambda moved: moved.means()[None])[0]
        return self._memo[id(panel)]

    def ranks(self, outcome: "Outcome") -> Array:
        if id(outcome) not in self._memo:
            self._memo[id(outcome)] = rank(outcome.vary(self))
        return self._memo[id(outcome)]

    def weights(self, own: Array) -> Array:
        """Batch × factors, or batch × failure modes × factors if each row has its `own`."""
        varied = self.factor_weights if self.tilt is None else self.tilt
        if varied is None:
            return own
        if own.ndim == 2:
            varied = varied[:, None, :]
        return varied if self.tilt is None else unit(own * varied)


@dataclass(frozen=True)
class Outcome:
    score: Array
    weights: Weights | None
    vary: Callable[[Variation], Array]
    explain: Callable[[], Working]
    cost: int = 1  # the work of scoring one row, relative to the usual
    weights_cancel: bool = False  # `weights` do not move `score`, which is as under equal weights
    idle_options: tuple[str, ...] = ()  # not worth a sweep

    @property
    def moving_weights(self) -> Array:
        """Those that gave the score, from which every variation starts."""
        assert self.weights
        return unit(np.ones_like(self.weights.values)) if self.weights_cancel else self.weights.values


def named(labels: Iterable[str], table: Array, suffix: str = "") -> dict[str, Array]:
    """The columns of a table under their labels."""
    return {f"{label}{suffix}": table[..., index] for index, label in enumerate(labels)}


def named_parts(factors: Iterable[str], numbers: Array) -> dict[str, Array]:
    """The columns of a table of four-part fuzzy numbers."""
    return {
        f"{factor} {part}": numbers[component, :, index]
        for index, factor in enumerate(factors)
        for component, part in enumerate("abcd")
    }


def listed(items: Sequence[str], total: int | None = None, most: int = 10) -> str:
    """'A, B and C', cut short with a count when there are many."""
    rest = (len(items) if total is None else total) - min(len(items), most)
    shown = [*items[:most], f"{rest:,} more"] if rest else list(items)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
