"""What a viewer is shown of few answers: their mean, and nothing about how they are spread."""

from msgspec.structs import replace

from engine.scales import Scale, Value
from fmeaweb.document.amounts import position_of, value_at
from fmeaweb.document.origins import Origin

FEWEST_TO_STAY_ANONYMOUS = 3


def only_the_mean(pooled: Value, answers: int, scale: Scale) -> Value:
    """On a worded scale, a pooled value is each term's share."""
    if isinstance(pooled, dict) and 1 < answers < FEWEST_TO_STAY_ANONYMOUS:
        return value_at(round(position_of(pooled, scale), 9), scale)
    return pooled


def discreet_origin(origin: Origin, scale: Scale) -> Origin:
    old = origin.replaced
    return replace(
        origin, experts=[], replaced=old and replace(old, value=only_the_mean(old.value, old.answers, scale))
    )
