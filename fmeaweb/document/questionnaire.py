"""What an expert sends, and what the questionnaire shows."""

from typing import Annotated

from msgspec import UNSET, Meta, Struct, UnsetType

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.schema import Cell, Confidence, Key, Part, RoundNumber, ScaleKey, Strength, Text, Value

Stamp = Annotated[
    int,
    Meta(
        ge=1,
        le=2**53,
        description="When the answer was given, in milliseconds since 1970. The default, and any future time, is now.",
    ),
]


class RatingChange(Part):
    """A field that is left out keeps its stored value."""

    failure_mode: Key
    factor: Key
    value: Value | UnsetType | None = UNSET
    confidence: Confidence | UnsetType | None = UNSET
    comment: Text | UnsetType = UNSET
    at: Stamp | None = None


class ImportanceChange(Part):
    factor: Key
    value: Value | None
    at: Stamp | None = None


class ComparisonChange(Part):
    more: Key
    less: Key
    strength: Strength | None
    confidence: Confidence | None = None
    failure_mode: Key | None = None
    at: Stamp | None = None


class AnswerChanges(Part):
    ratings: list[RatingChange] = []
    importance: list[ImportanceChange] = []
    comparisons: list[ComparisonChange] = []
    # If given, the answers are refused once the round or the scale is another.
    round: RoundNumber | None = None
    scale: ScaleKey | None = None
    # The questionnaire's `server_time`. If given, an answer is refused once its key belongs to another row.
    asked_at: Annotated[int, Meta(ge=1, le=2**53)] | None = None


class OwnRating(Struct, kw_only=True):
    failure_mode: str
    factor: str
    value: Value | UnsetType | None = UNSET
    confidence: str | None
    comment: str
    at: dict[str, int]


class OwnImportance(Struct):
    factor: str
    value: Value | None
    at: int


class OwnComparison(Struct):
    more: str
    less: str
    strength: float | None
    confidence: str | None
    failure_mode: str | None
    at: int


class OwnAnswers(Struct):
    ratings: list[OwnRating]
    importance: list[OwnImportance]
    comparisons: list[OwnComparison]


class Inconsistency(Struct):
    """The comparison that fits an expert's others least, and what those imply for it."""

    failure_mode: str | None
    more: str
    less: str
    implied_strength: float


class SavedAnswers(OwnAnswers):
    """The answers that the request named, as they now stand."""

    inconsistencies: list[Inconsistency] | None
    server_time: int


class Term(Struct):
    term: str
    label: str
    guidance: str = ""


class AskedFactor(Struct):
    key: str
    name: str
    question: str
    hint: str
    terms: list[Term]


class AskedFailureMode(Struct):
    key: str
    name: str
    item: str
    cause: str
    effect: str
    controls: str
    record: str = ""
    actions: list[str] = []
    details: list[doc.HeaderField] = []  # further columns that the analyst shows to experts
    severity_as: str | None = None  # an earlier one with the same item, name and effect, whose severity serves for both
    earlier_severity: doc.Value | UnsetType | None = UNSET  # the expert's answer, if that one is not asked now


class ItemChoice(Struct):
    name: str
    failure_modes: int
    chosen: bool


class ChosenItems(Part):
    """Empty means all."""

    items: Annotated[list[Text], Meta(max_length=limits.FAILURE_MODES)]


class PanelView(Struct):
    """How at least three other experts last answered one cell."""

    failure_mode: str
    factor: str
    count: int
    shares: dict[str, float]
    comments: list[str]


class EarlierAnswers(OwnAnswers):
    unsubmitted: list[OwnRating]  # drafts of a closed round, which count only if given again
    superseded: list[Cell]  # where the submitted rating no longer counts, or may not once others answer


class Questionnaire(OwnAnswers):
    project: str
    description: str
    expert: str
    scale: str
    round: int
    after_action: bool
    note: str
    open: bool
    submitted: bool
    reopened: bool  # what was submitted still counts, and changes will once they are submitted
    blind: bool  # the round is on what matters, and shows no panel
    awaiting: list[str]  # the failure modes that were added to the share after the answers were submitted
    item_choices: list[ItemChoice]  # if experts choose their own
    seconds_a_question: int
    ask: dict[str, bool]
    factors: list[AskedFactor]
    failure_modes: list[AskedFailureMode]
    confidence_terms: list[Term]
    importance_terms: list[Term]
    strength_terms: list[Term]
    earlier: EarlierAnswers
    panel: list[PanelView]
    inconsistencies: list[Inconsistency]
    server_time: int
    measured: list[AskedFactor] = []  # which are weighed like the others, but not rated
    takes_suggestions: bool = False
    room_is_open: bool = False
