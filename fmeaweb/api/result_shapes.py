"""The shape of a result, for the schema."""

from typing import Any

from msgspec import UNSET, Struct, UnsetType


class Notice(Struct):
    code: str
    message: str


class RankedFailureMode(Struct):
    failure_mode: str
    name: str
    rank: int
    score: float
    label: str | UnsetType = UNSET
    grades: dict[str, float] | UnsetType = UNSET
    dispersion: float | UnsetType = UNSET


class Step(Struct):
    """A labelled table: `values[i][j]` belongs to `rows[i]` and `columns[j]`."""

    key: str
    title: str
    note: str
    about: str
    rows: list[str]
    columns: list[str]
    values: list[list[Any]]
    total_rows: int


class Steps(Struct):
    steps: list[Step]


class RankInterval(Struct):
    failure_mode: str
    best: int
    median: int
    worst: int
    in_top: float
    ahead_of_next: float | None


class MethodResult(Struct):
    """Either `skipped` alone, or the rest."""

    skipped: str | UnsetType = UNSET
    ranking: list[RankedFailureMode] | UnsetType = UNSET
    weights: dict[str, float] | UnsetType | None = UNSET
    weight_source: str | UnsetType | None = UNSET
    options: dict[str, Any] | UnsetType = UNSET
    notices: list[Notice] | UnsetType = UNSET
    steps: list[Step] | UnsetType = UNSET
    stability: list[RankInterval] | UnsetType = UNSET
    draws: int | UnsetType = UNSET
    top_k: int | UnsetType = UNSET
    compromise_set: list[str] | UnsetType = UNSET


class RiskState(Struct):
    ratings: dict[str, float]
    rpn: float
    action_priority: str | None
    ranks: dict[str, int]
    scores: dict[str, float]


class BeforeAndAfter(Struct):
    """Both states come from one joint calculation. `source` is experts, analyst or target."""

    failure_mode: str
    source: str
    experts: int
    rated_again: int  # of those; the answers of the rest carry forward
    before: RiskState
    after: RiskState


class Result(Struct):
    methods: dict[str, MethodResult]
    unranked: list[str]
    notices: list[Notice]
    before_after: list[BeforeAndAfter] | UnsetType = UNSET


class MethodOption(Struct):
    key: str
    label: str
    help: str
    kind: str
    default: Any
    low: float
    high: float
    choices: list[str]


class MethodInfo(Struct):
    key: str
    title: str
    summary: str
    baseline: bool
    options: list[MethodOption]
