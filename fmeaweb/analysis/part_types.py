"""The pieces in which an analysis is stored: their names and types. Old analyses must still decode."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from msgspec import Struct

from fmeaweb.document import schema as doc
from fmeaweb.document.origins import Origin
from fmeaweb.document.results import BeforeAndAfter, Noise, Notice, RankedMethod, SkippedMethod, Stability, StepTable

T = TypeVar("T")
ROWS_A_PART = 100


class FactorLabels(Struct):
    keys: list[str]
    names: list[str]


class ModeLabels(Struct, array_like=True, gc=False):
    name: str
    item: str
    cause: str


class LastRound(Struct):
    number: int
    answered: int  # how many experts did in it
    carried: int  # how many more count with earlier answers
    asked: int | None = None  # how many were asked anything in it, if not all


class Amounts(Struct):
    unit: str
    values: dict[str, float]  # by failure mode


class Summary(Struct):
    """What the dashboard shows beside the rankings, taken from the same input."""

    name: str
    scale: str
    factors: FactorLabels
    failure_modes: dict[str, ModeLabels]
    experts: dict[str, str]  # names by key
    invited: int
    answered: int
    ranked: list[str]
    unranked: list[str]
    notices: list[Notice]
    ratings: list[list[float]]  # along `ranked`, on the project's own scale from 1 to its number of terms
    ranks: dict[str, list[int]]  # of each method that ran, along `ranked`
    options: dict[str, dict[str, Any]]
    severe: list[str]
    rerated: dict[str, bool]  # whether the RPN fell, for each failure mode that was rated again
    last_round: LastRound | None = None  # unless it is the first
    by_the_team: int = 0  # how many cells have the team's rating
    noise: dict[str, Noise] = {}
    amounts: dict[str, Amounts] = {}  # of each measured factor


class LeaderChange(Struct):
    at: float
    leader: str


class Sweep(Struct):
    """The ranks of some failure modes along the `values` of a weight or an option."""

    kind: str
    key: str
    weighted_form: bool
    current: float
    values: list[float]
    leader: str
    ranks: dict[str, list[int]]
    change: LeaderChange | None
    leaders: int = 1  # how many tie with the leader now, itself included


class CellSpread(Struct, omit_defaults=True):
    """Each is failure modes × factors.

    Viewers get no `lowest`, `highest` and `median`. For them, a cell of two answers is like one of a single answer: its
    `deviation` is 0, and it is not `disputed`.
    """

    answers: list[list[int]]
    deviation: list[list[float]]
    disputed: list[list[bool]]
    lowest: list[list[float]] = []
    highest: list[list[float]] = []
    median: list[list[float]] = []


class ExpertAgreement(Struct):
    """`enters` and `leaves` say how the first k change without this expert."""

    expert: str
    answers: int
    lean: float | None
    enters: list[str]
    leaves: list[str]


class Agreement(Struct):
    failure_modes: list[str]
    cells: CellSpread
    method: str
    experts: list[ExpertAgreement]


class Concordance(Struct):
    """Kendall's W, over this many experts."""

    w: float | None
    experts: int


class RoundRanks(Struct):
    """As things stood after a round."""

    round: int
    failure_modes: list[str]
    ranks: dict[str, list[int]]
    concordance: dict[str, Concordance]


class GivenAnswer(Struct, array_like=True, gc=False):
    expert: str
    factor: str
    value: doc.Value | None
    confidence: str | None


class GivenComment(Struct, array_like=True, gc=False):
    expert: str
    factor: str
    round: int
    comment: str


class ModeAnswers(Struct):
    effect: str = ""
    controls: str = ""
    answers: list[GivenAnswer] = []
    comments: list[GivenComment] = []
    origins: dict[str, Origin] = {}  # by factor


class ModeTexts(Struct):
    """As much of `ModeAnswers` as a report reads."""

    effect: str = ""
    controls: str = ""


@dataclass(frozen=True)
class PartType(Generic[T]):
    name: str
    shape: type[T]

    def of(self, key: str | int) -> "PartType[T]":
        """The piece for one method, or for one block of failure modes."""
        return PartType(f"{self.name}:{key}", self.shape)


INPUT = PartType("input", doc.Document)
SUMMARY = PartType("general", Summary)
BEFORE_AFTER = PartType("before-after", list[BeforeAndAfter])
AGREEMENT = PartType("agreement", Agreement)
ROUND_RANKS = PartType("rounds", list[RoundRanks])
# Of each method.
RANKING = PartType("method", RankedMethod)
SKIPPED = PartType("method", SkippedMethod)  # in place of the ranking
STEPS = PartType("steps", list[StepTable])
STABILITY = PartType("stability", Stability)
SENSITIVITY = PartType("sensitivity", list[Sweep])
RANKS_WITHOUT_A_FACTOR = PartType("without", list[list[int]])

ANSWERS = PartType("answers", dict[str, ModeAnswers])
TEXTS = PartType("answers", dict[str, ModeTexts])


def answers_part(place: int) -> PartType[dict[str, ModeAnswers]]:
    """The piece that holds the answers to the failure mode at this place in the project."""
    return ANSWERS.of(place // ROWS_A_PART)
