"""A result, typed. The engine gives plain data, which becomes these at its edge.

StoredResult analyses decode into them, and the API's schema is made from them. A new field needs a default.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import msgspec
from msgspec import UNSET, Struct, UnsetType
from msgspec.structs import replace

from engine.registry import native_method


class Notice(Struct, omit_defaults=True):
    """Something to keep in mind. The further fields say what it is about, where that applies."""

    code: str
    message: str
    failure_modes: list[str] | None = None
    factors: list[str] | None = None
    experts: list[str] | None = None
    pairs: list[list[str]] | None = None
    count: int | None = None
    cell: str | None = None  # of a worksheet


class RankedFailureMode(Struct, omit_defaults=True, gc=False):
    failure_mode: str
    name: str
    rank: int
    score: float
    raters: int | None = None  # the fewest experts behind one of its ratings; 0 if the team or re-ratings give them all
    label: str = ""  # of an action priority
    grades: dict[str, float] = {}
    dispersion: float | None = None


class StepTable(Struct):
    """`values[i][j]` belongs to `rows[i]` and `columns[j]`."""

    key: str
    title: str
    note: str
    about: str  # what the rows are: failure_modes, factors, experts or other
    rows: list[str]
    columns: list[str]
    values: list[list[Any]]


class Step(StepTable):
    """A labelled table of a method's working, perhaps cut to the riskiest of its `total_rows`."""

    total_rows: int


def step_of(table: StepTable, only: Sequence[str] | None = None) -> Step:
    """With `only`, a table of failure modes holds just these rows, in this order."""
    step = Step(**msgspec.structs.asdict(table), total_rows=len(table.rows))
    if only is not None and table.about == "failure_modes":
        values = dict(zip(table.rows, table.values, strict=True))
        step.rows = [row for row in only if row in values]
        step.values = [values[row] for row in step.rows]
    return step


class RankInterval(Struct, gc=False):
    failure_mode: str
    best: int
    median: int
    worst: int
    in_top: float
    ahead_of_next: float | None


class Stability(Struct):
    """What the trials add to a method's result."""

    stability: list[RankInterval]
    draws: int
    top_k: int
    notices: list[Notice]


class RankedMethod(Struct, omit_defaults=True):
    ranking: list[RankedFailureMode]  # riskiest first
    weights: dict[str, float] | None
    weight_source: str | None
    options: dict[str, Any]
    notices: list[Notice]
    weights_cancel: bool | None = None  # true if the ranking is as under equal weights, whatever `weights` are
    steps: list[Step] = []
    stability: list[RankInterval] = []  # in the order of `ranking`
    draws: int = 0
    top_k: int = 0
    compromise_set: list[str] = []  # VIKOR's safest failure modes
    factors: list[str] = []  # that the RPN multiplies
    own_weights: int | None = None  # how many failure modes fuzzy AHP-TOPSIS gave weights of their own

    def with_stability(self, trials: Stability) -> "RankedMethod":
        return replace(
            self,
            stability=trials.stability,
            draws=trials.draws,
            top_k=trials.top_k,
            notices=self.notices + trials.notices,
        )


class SkippedMethod(Struct):
    skipped: str  # why it cannot apply


if TYPE_CHECKING:
    MethodResult = RankedMethod | SkippedMethod
else:  # msgspec has no schema for a union of untagged structs, so there it is one with the fields of both
    MethodResult = msgspec.defstruct(
        "MethodResult",
        [
            (field.name, field.type | UnsetType, UNSET)
            for shape in (SkippedMethod, RankedMethod)
            for field in msgspec.structs.fields(shape)
        ],
        namespace={"__doc__": "Either `skipped` alone, or the rest."},
    )


def typed_method(plain: Mapping[str, Any]) -> MethodResult:
    """From what the engine gives for one method."""
    if "skipped" in plain:
        return SkippedMethod(plain["skipped"])
    method = msgspec.convert({**plain, "steps": []}, RankedMethod)
    method.steps = [step_of(StepTable(**table)) for table in plain["steps"]]  # too many numbers to check each
    return method


class RiskState(Struct, omit_defaults=True):
    ratings: dict[str, float]
    rpn: float
    action_priority: str | None
    ranks: dict[str, int]
    scores: dict[str, float]
    amounts: dict[str, float] = {}  # of the measured factors


class BeforeAndAfter(Struct):
    """Both states come from one joint calculation. `source` is experts, analyst or target."""

    failure_mode: str
    source: str
    experts: int
    rated_again: int  # of those
    before: RiskState
    after: RiskState


class Noise(Struct):
    """How far single answers scatter on one factor, in steps. With no degree of `freedom` it is assumed."""

    deviation: float
    freedom: int


class Result(Struct, omit_defaults=True):
    methods: dict[str, MethodResult]
    unranked: list[str]
    notices: list[Notice]
    before_after: list[BeforeAndAfter] = []
    noise: dict[str, Noise] = {}  # by factor

    def ranked_methods(self) -> dict[str, RankedMethod]:
        return {key: method for key, method in self.methods.items() if isinstance(method, RankedMethod)}


def first_that_ran(ran: Collection[str], scale: str, *preferred: str | None) -> str:
    """The first of the preferred methods, or else the one made for the scale, or else any."""
    return next(key for key in (*preferred, native_method(scale), *ran) if key and key in ran)
