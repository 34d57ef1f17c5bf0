"""Where amounts stand on the scale."""

import math
from collections.abc import Iterable

from msgspec import UNSET
from msgspec.structs import replace

from engine.scales import Scale, Value, spread
from fmeaweb.document import schema as doc


def position_of_amount(amount: float, measure: doc.Measure, scale: Scale) -> float:
    """From 1 to the number of terms. Beyond the range it stays at that end."""
    low, high = sorted((measure.best, measure.worst))
    points: Iterable[float] = (min(max(amount, low), high), measure.best, measure.worst)
    own, best, worst = map(math.log, points) if measure.log else points
    return round(1 + (scale.size - 1) * (own - best) / (worst - best), 12)


def amount_at(position: float, measure: doc.Measure, scale: Scale) -> float:
    share = (position - 1) / (scale.size - 1)
    if measure.log:
        return float(measure.best * (measure.worst / measure.best) ** share)
    return measure.best + (measure.worst - measure.best) * share


def on_the_scale(given: Value, measure: doc.Measure | None, scale: Scale) -> Value:
    """An amount as a rating. Any other rating is one already."""
    if not measure:
        return given
    return value_at(position_of_amount(float(given), measure, scale), scale)  # type: ignore[arg-type]


def position_of(value: Value, scale: Scale) -> float:
    return value if isinstance(value, int | float) else float(scale.shares(value) @ scale.positions)


def value_at(position: float, scale: Scale) -> Value:
    """A number, a term, or shares of two neighbours."""
    if scale.numeric:
        return position
    shares = {
        term: float(share) for term, share in zip(scale.terms, spread(position - 1, scale.size), strict=True) if share
    }
    return shares if len(shares) > 1 else next(iter(shares))


def as_stated(rating: doc.Rating, measured: bool) -> doc.Rating:
    """Files and the database hold a measured factor's amount where others have their value."""
    is_a_number = isinstance(rating.given, int | float)
    return replace(rating, value=UNSET, amount=rating.given) if measured and is_a_number else rating


def mean_amount(amounts: list[float], weights: list[float], measure: doc.Measure) -> float:
    if len(set(amounts)) == 1:
        return amounts[0]
    geometric = measure.log and min(amounts) > 0
    mean = sum(w * (math.log(a) if geometric else a) for a, w in zip(amounts, weights, strict=True)) / sum(weights)
    return float(f"{math.exp(mean) if geometric else mean:.12g}")
