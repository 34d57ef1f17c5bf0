from typing import Annotated, Literal

from msgspec import Meta, Struct

from fmeaweb.document import questionnaire as shapes
from fmeaweb.document import schema as doc

StepNumber = Annotated[int, Meta(ge=1, le=2**53)]
Stage = Literal["closed", "gathering", "voting", "revealed", "finished"]


class Move(doc.Part):
    """What the facilitator does next. With `step`, it is refused once the room has moved on, as after a double click.

    `show` takes a `failure_mode`, and `settle` takes `values` by factor and a `reason`. So may `next`.
    """

    do: Literal["gather", "all", "disputed", "show", "next", "back", "reveal", "again", "settle", "finish"]
    step: StepNumber | None = None
    failure_mode: doc.Key | None = None
    values: dict[doc.Key, doc.Value] = {}
    reason: doc.Text = ""


class Votes(doc.Part):
    """By factor. Null is "can't judge". With the room's `vote`, they are refused once that vote is over."""

    failure_mode: doc.Key
    values: dict[doc.Key, doc.Value | None]
    vote: StepNumber | None = None
    scale: doc.ScaleKey | None = None
    at: shapes.Stamp | None = None
    asked_at: StepNumber | None = None


class Spread(Struct):
    factor: str
    counts: dict[str, float]  # by term; an answer that lies between two counts for each in part
    cant_judge: int
    disputed: bool
    value: doc.Value | None  # that counts now
    source: str  # of that value: experts, settled, team or rerating
    reason: str


class Placing(Struct):
    rank: int
    name: str
    item: str
    cause: str


class RoomView(Struct, kw_only=True):
    """What everybody in the room may see."""

    stage: Stage
    step: int = 0
    project: str = ""
    scale: str = ""
    takes_suggestions: bool = False
    vote: int = 0  # tells this vote from every other
    second_vote: bool = False
    failure_mode: shapes.AskedFailureMode | None = None
    factors: list[shapes.AskedFactor] = []
    spreads: list[Spread] = []  # only once they are revealed
    ranking: list[Placing] | None = None  # at the end, once it is worked out


class ExpertsRoom(RoomView, kw_only=True):
    votes: dict[str, doc.Value | None] = {}  # this expert's own, by factor
    confirmed: list[str] = []  # the factors that they have answered in this vote
    server_time: int = 0


class Seated(Struct):
    id: int
    key: str
    name: str


class FacilitatorsRoom(RoomView, kw_only=True):
    token: str
    link: str
    experts: list[Seated]
    answered: int  # how many have answered every factor in this vote
    began: int  # and how many any
    voters: int
    only_disputed: bool
    place: int  # of the failure mode among those that are walked
    places: int
