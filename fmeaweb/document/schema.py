"""The project document: the one form in which a project is imported, exported and analysed."""

import datetime as dt
from collections.abc import Callable
from typing import Annotated, Any, Literal

from msgspec import UNSET, Meta, Struct, UnsetType, field
from msgspec.structs import replace

from engine.options import LARGEST_WEIGHT
from engine.panel import USUAL_NOISE
from engine.registry import native_method
from fmeaweb import limits

FORMAT = "fmeaweb-project"
VERSION = 1
USUAL_WEIGHT = 1.0
TEAM = "Team"  # the name of the team, unless the analyst changes it
RERATER = "Re-rating"  # in a list of answers, in place of an expert's name
STANDARD_FACTORS = {"S": "Severity", "O": "Occurrence", "D": "Detection", "E": "Expected cost"}

# PostgreSQL cannot store NUL.
NO_NUL = r"^[^\u0000]*$"
NO_CONTROLS = r"^[^\u0000-\u001f]*$"

Key = Annotated[str, Meta(min_length=1, max_length=limits.KEY_LENGTH, pattern=NO_CONTROLS)]
Name = Annotated[str, Meta(max_length=limits.NAME_LENGTH, pattern=NO_NUL)]
Title = Annotated[str, Meta(min_length=1, max_length=limits.NAME_LENGTH, pattern=NO_NUL)]
Text = Annotated[str, Meta(max_length=limits.TEXT_LENGTH, pattern=NO_NUL)]
Email = Annotated[str, Meta(max_length=254, pattern=NO_CONTROLS)]
Weight = Annotated[float, Meta(ge=0, le=LARGEST_WEIGHT)]
Strength = Annotated[int, Meta(ge=1, le=9)] | Annotated[float, Meta(ge=1, le=9)]
RoundNumber = Annotated[int, Meta(ge=1, le=limits.ROUNDS)]
TopK = Annotated[int, Meta(ge=1, le=limits.FAILURE_MODES)]
Amount = Annotated[int, Meta(ge=-(10**15), le=10**15)] | Annotated[float, Meta(ge=-1e15, le=1e15)]
Money = Annotated[int, Meta(ge=0, le=10**15)] | Annotated[float, Meta(ge=0, le=1e15)]
Unit = Annotated[str, Meta(max_length=40, pattern=NO_CONTROLS)]
Moment = Annotated[dt.datetime, Meta(tz=True)]
Value = int | float | str | dict[str, float]
Cell = tuple[str, str]  # the keys of a failure mode and a factor
Confidence = Literal["VL", "L", "ML", "M", "MH", "H", "VH"]
ScaleKey = Literal[
    "1-10", "1-9", "1-8", "1-7", "1-6", "1-5", "1-4", "1-3", "nine-term", "seven-term", "five-grade"
]  # fmt: skip
ActionKind = Literal["preventive", "detective"]
ActionStatus = Literal["open", "in-progress", "done", "dropped"]
PENDING_STATUSES = ("open", "in-progress")
MethodOptions = dict[str, dict[str, bool | int | float | str | list[str] | dict[str, float] | None]]


class Part(Struct, forbid_unknown_fields=True, omit_defaults=True, gc=False):
    pass


class TermWording(Part):
    label: Name = ""
    guidance: Text = ""


class Measure(Part, omit_defaults=False):
    """Makes a factor an amount. `best` stands at the foot of the scale and `worst` at its top."""

    unit: Unit
    best: Amount
    worst: Amount
    log: bool = False


class Factor(Part):
    key: Key
    name: Name = ""
    weight: Weight | None = None
    question: Text = ""
    terms: dict[str, TermWording] = {}
    measure: Measure | None = None


class FailureMode(Part):
    key: Key
    name: Name = ""
    item: Text = ""
    cause: Text = ""
    effect: Text = ""
    controls: Text = ""
    weights: dict[str, Weight] = {}
    logged_as: Name = ""
    common: bool = False  # every expert is asked about it, so that their leans can be compared
    cells: dict[str, Text] = {}  # by the key of a column, the texts that no other field holds as they are written


# The fields that describe a failure mode, with their headings. Whatever copies, searches or compares them goes by this.
MODE_TEXTS = {"name": "Failure mode", "item": "Item", "cause": "Cause", "effect": "Effect", "controls": "Controls"}


class Expert(Part):
    key: Key
    name: Name = ""
    email: Email = ""
    weight: Weight = USUAL_WEIGHT
    team: bool = False  # holds the typed ratings and those of a sheet that names no experts, and is no voter
    items: Annotated[
        list[Text], Meta(max_length=limits.FAILURE_MODES)
    ] = []  # that this expert is asked about; empty is all
    language: Annotated[str, Meta(pattern="^([a-z]{2,3}(-[a-z]{2,8})?)?$")] = ""  # of their emails and workbook

    def __post_init__(self) -> None:
        if self.weight == USUAL_WEIGHT:
            self.weight = USUAL_WEIGHT  # msgspec leaves a default out only if it is the very same object


def is_voter(weight: float, team: bool) -> bool:
    """Whether an expert's answers are pooled. Weight 0 counts as not having answered."""
    return weight > 0 and not team


class Rating(Part):
    expert: str
    failure_mode: str
    factor: str
    value: Value | UnsetType | None = UNSET  # null is "can't judge"; only a comment may come without one
    confidence: Confidence | None = None
    round: RoundNumber = 1
    comment: Text = ""
    settled: bool = False  # the team's, given over the answers of its round
    amount: Amount | None = None  # of a measured factor, in place of `value`

    @property
    def given(self) -> Value | UnsetType | None:
        """As it was stated: the amount, or else the value."""
        return self.value if self.amount is None else self.amount

    @property
    def cell(self) -> Cell:
        return self.failure_mode, self.factor


class Importance(Part):
    expert: str
    factor: str
    value: Value | None
    round: RoundNumber = 1


class Comparison(Part):
    expert: str
    more: str
    less: str
    strength: Strength | None
    confidence: Confidence | None = None
    failure_mode: str | None = None
    round: RoundNumber = 1


class Unsubmitted(Part):
    """What experts have changed since they reopened their responses. Until they submit, the earlier answers count."""

    ratings: list[Rating] = []
    importance: list[Importance] = []
    comparisons: list[Comparison] = []


ANSWER_LISTS = Unsubmitted.__struct_fields__


class Aim(Part):
    """How things stood when a round was opened on what matters."""

    top_k: TopK
    unrated: Annotated[int, Meta(ge=0, le=limits.FAILURE_MODES)]  # of its failure modes, how many had no rank
    undecided: Annotated[int, Meta(ge=0, le=limits.FAILURE_MODES)]  # and how many could be in the first k or not
    doubt: Annotated[float, Meta(ge=0, le=limits.FAILURE_MODES)] | None  # how many of the first k were likely to change


class Round(Part):
    number: RoundNumber
    failure_modes: list[str] | None = None  # null is all of them
    after_action: bool = False
    note: Text = ""
    closed_at: Moment | None = None
    asked: dict[str, list[str]] | None = None  # by expert, their failure modes; null is each one's share of the round
    aim: Aim | None = None


class Response(Part):
    expert: str
    round: RoundNumber = 1
    draft: bool = False
    submitted_at: Moment | None = None
    reopened: bool = False  # submitted, and open for changes


class Action(Part):
    failure_mode: Key
    title: Title
    kind: ActionKind = "preventive"
    owner: Name = ""
    due: dt.date | None = None
    status: ActionStatus = "open"
    notes: Text = ""
    cost: Money | None = None
    expected: dict[str, Value] = {}  # by factor, the ratings or amounts once it is done
    required: bool = False  # in any plan


class ReplacedValue(Part):
    value: Value
    round: RoundNumber


class Rerating(Part):
    """The analyst's ratings of a failure mode after its actions."""

    failure_mode: Key
    values: dict[str, Value]
    confirmed: bool = True  # false for a target, which the ranking leaves aside
    note: Text = ""
    round: RoundNumber = 1  # the round that was current; the experts' later ones take over
    rounds: dict[str, RoundNumber] = {}  # by factor, for a value that was given in an earlier round
    replaced: dict[str, list[ReplacedValue]] = {}  # by factor, the confirmed values of earlier rounds

    def round_of(self, factor: str) -> int:
        return self.rounds.get(factor, self.round)


class LogEntry(Part):
    what: Title
    count: Annotated[int, Meta(ge=0, le=10**9)] = 1
    date: dt.date | None = None
    downtime: Annotated[float, Meta(ge=0, le=1e12)] | None = None


Meaning = Literal[
    "own", "number", "higher-level", "item", "focus-element", "lower-level", "higher-function", "function",
    "lower-function", "requirement", "failure-mode", "effect", "class", "cause", "controls", "prevention-control",
    "detection-control", "action", "prevention-action", "detection-action", "owner", "due", "status", "action-taken",
    "cost", "expected", "required",
    "completed", "reason", "remarks", "rating", "rpn", "ap", "zone", "rank", "after", "after-rpn", "after-ap",
]  # fmt: skip
Zone = Literal["acceptable", "reduce", "unacceptable"]


class Column(Part):
    key: Key
    heading: Name = ""
    meaning: Meaning = "own"
    factor: str = ""  # of a rating, before or after the actions
    band: Name = ""  # a heading that it shares with its neighbours
    hidden: bool = False
    for_experts: bool = False
    extra: bool = False  # no part of the project's own form, unless somebody fills it in


class HeaderField(Part):
    label: Name = ""
    value: Text = ""


class Worksheet(Part):
    """How a project looks as a sheet, and the limits that it holds its risks against."""

    kind: Literal["design", "process"] = "design"
    header: Annotated[list[HeaderField], Meta(max_length=limits.HEADER_LINES)] = []
    columns: Annotated[list[Column], Meta(max_length=limits.COLUMNS)] = []
    notes: Annotated[list[Text], Meta(max_length=limits.HEADER_LINES)] = []  # lines below the table
    rpn_limit: Annotated[float, Meta(gt=0, le=1e12)] | None = None
    zones: list[list[Zone]] = []  # by severity, then by occurrence, each from the lowest term


class Settings(Part):
    lead_method: Key | None = None
    top_k: TopK = 3
    include_drafts: bool = False
    ask_confidence: bool = False
    ask_shares: bool = False
    ask_importance: bool = False
    ask_comparisons: bool = False
    ask_comparisons_per_failure_mode: bool = False
    experts_choose_items: bool = False
    experts_suggest: bool = False  # failure modes, also while no room is open
    even_out_lean: bool = False
    noise: Annotated[float, Meta(ge=0, le=1)] = USUAL_NOISE
    currency: Unit = ""  # of the actions' costs
    budget: Money | None = None
    weight_cases: Annotated[list[dict[str, Weight]], Meta(max_length=limits.WEIGHT_CASES)] = []

    def __post_init__(self) -> None:
        if self.noise == USUAL_NOISE:
            self.noise = USUAL_NOISE  # as for an expert's weight


class Document(Part, kw_only=True):
    format: str | UnsetType = UNSET
    version: int | UnsetType = UNSET
    name: Title
    description: Text = ""
    scale: ScaleKey
    factors: list[Factor]
    failure_modes: list[FailureMode]
    # A factory, so that these lists are written even when empty.
    experts: list[Expert] = field(default_factory=lambda: [])  # noqa: PIE807
    ratings: list[Rating] = field(default_factory=lambda: [])  # noqa: PIE807
    importance: list[Importance] = field(default_factory=lambda: [])  # noqa: PIE807
    comparisons: list[Comparison] = field(default_factory=lambda: [])  # noqa: PIE807
    options: MethodOptions = field(default_factory=lambda: {})  # noqa: PIE807
    settings: Settings | None = None
    rounds: list[Round] = []
    responses: list[Response] = []
    unsubmitted: Unsubmitted | None = None
    actions: list[Action] = []
    reratings: list[Rerating] = []
    failure_log: list[LogEntry] = []
    worksheet: Worksheet | None = None

    def answers(self) -> list[Rating | Importance | Comparison]:
        return [*self.ratings, *self.importance, *self.comparisons]

    def last_round(self) -> int:
        dated: list[Rating | Importance | Comparison | Response | Rerating]
        dated = [*self.answers(), *self.responses, *self.reratings]
        return max({1, *(part.round for part in dated), *(round.number for round in self.rounds)})

    def lead_method(self) -> str:
        return self.effective_settings().lead_method or native_method(self.scale)

    def measures(self) -> dict[str, Measure]:
        return {factor.key: factor.measure for factor in self.factors if factor.measure}

    def voters(self) -> set[str]:
        """The keys of the experts whose answers count."""
        return {expert.key for expert in self.experts if is_voter(expert.weight, expert.team)}

    def team(self) -> Expert | None:
        return next((expert for expert in self.experts if expert.team), None)

    def after_action_rounds(self) -> list[int]:
        return sorted(round.number for round in self.rounds if round.after_action)

    def with_answers(self, change: Callable[[list[Any]], list[Any]]) -> "Document":
        """With `change` applied to each list of answers, the unsubmitted ones too."""

        def changed(holder: Document | Unsubmitted) -> dict[str, Any]:
            return {name: change(getattr(holder, name)) for name in ANSWER_LISTS}

        unsubmitted = self.unsubmitted and Unsubmitted(**changed(self.unsubmitted))
        return replace(self, **changed(self), unsubmitted=unsubmitted)

    def effective_settings(self) -> Settings:
        """Without settings, a project asks the kinds of question that its answers show."""
        return self.settings or Settings(
            ask_confidence=any(rating.confidence for rating in self.ratings),
            ask_shares=any(isinstance(rating.value, dict) for rating in self.ratings),
            ask_importance=bool(self.importance),
            ask_comparisons=any(answer.failure_mode is None for answer in self.comparisons),
            ask_comparisons_per_failure_mode=any(answer.failure_mode for answer in self.comparisons),
        )
