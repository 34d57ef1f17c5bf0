"""Builds a panel from plain nested lists, for notebooks."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.numeric import Array
from engine.panel import USUAL_NOISE, Answers, Comparison, Panel
from engine.scales import NINE_TERM, RELIABILITY, SCALES, STRENGTHS, AnswerBook, Scale, is_number


def make_panel(
    ratings: Any,
    *,
    scale: str = "1-10",
    factors: Sequence[str] = ("S", "O", "D"),
    failure_modes: Sequence[str] | None = None,
    confidence: Any = None,
    expert_weights: Sequence[float] | None = None,
    factor_weights: Sequence[float] | None = None,
    failure_mode_weights: Mapping[str, Sequence[float]] | None = None,
    importance: Any = None,
    comparisons: Iterable[Mapping[str, Any]] = (),
    noise: float = USUAL_NOISE,
    even_out_lean: bool = False,
) -> Panel:
    """A panel from `ratings[failure mode][factor]` or `ratings[expert][failure mode][factor]`.

    A rating is a number, a term or a dict of shares; None or NaN is a skipped answer.
    """
    if scale not in SCALES:
        raise InputError("scale", f"Choose one of {', '.join(SCALES)}.")
    if not is_number(noise) or not 0 <= noise <= 1:
        raise InputError("noise", "Give a number from 0 to 1.")
    table = _table("ratings", ratings, 3, len(factors))
    experts, rows, _ = table.shape
    keys = tuple(f"M{row + 1}" for row in range(rows)) if failure_modes is None else tuple(failure_modes)
    for name, given, count in (("failure_modes", keys, rows), ("factors", factors, len(factors))):
        if len(given) != count or len(set(given)) != count:
            raise InputError(name, f"Give {count} different keys.")
    book = AnswerBook(SCALES[scale])
    places = [place for place in np.ndindex(table.shape) if not _skipped(table[place])]
    codes = np.array([_code(book, "ratings", place, table[place]) for place in places], dtype=np.intp)
    index = np.array(places, dtype=np.intp).reshape(-1, 3).T
    mode_weights = np.full((rows, len(factors)), np.nan)
    for key, own in (failure_mode_weights or {}).items():
        row = _position("failure_mode_weights", key, keys)
        mode_weights[row] = _weights(f"failure_mode_weights.{key}", own, len(factors), np.nan)
    return Panel(
        scale=book.scale,
        factors=tuple(factors),
        failure_modes=keys,
        names=keys,
        experts=tuple(f"E{number + 1}" for number in range(experts)),
        expert_weights=_weights("expert_weights", expert_weights, experts, 1.0),
        answers=Answers(index[0], index[1], index[2], codes, _reliability(confidence, table.shape, places)),
        shares=book.shares,
        factor_weights=_weights("factor_weights", factor_weights, len(factors), np.nan),
        mode_weights=mode_weights,
        importance=_importance(importance, experts, len(factors)),
        comparisons=_comparisons(comparisons, experts, factors, keys),
        noise=noise,
        even_out_lean=bool(even_out_lean),
    )


def _skipped(value: Any) -> bool:
    return value is None or (is_number(value) and value != value)


def _table(name: str, given: Any, axes: int, factors: int) -> Array:
    table = np.array(given, dtype=object)
    if table.ndim == axes - 1:
        table = table[None]
    if table.ndim != axes or table.shape[-1] != factors or not factors:
        raise InputError(name, f"Give a table whose rows each hold {factors} values, one a factor.")
    return table


def _code(book: AnswerBook, name: str, place: tuple[int, ...], value: Any) -> int:
    try:
        return book.code(value)
    except InputError as error:
        raise InputError(name + "".join(f"[{index}]" for index in place), error.reason) from None


def _position(name: str, key: Any, keys: Sequence[Any]) -> int:
    if key not in keys:
        raise InputError(name, f"There is no {key!r}.")
    return list(keys).index(key)


def _weights(name: str, given: Sequence[float] | None, count: int, default: float) -> Array:
    if given is None:
        return np.full(count, default)
    if len(given) != count or not all(is_number(weight) and 0 <= weight < np.inf for weight in given):
        raise InputError(name, f"Give {count} numbers, none below 0.")
    return np.array(given, dtype=float)


def _reliability_of(name: str, term: Any) -> float:
    if _skipped(term):
        return 1.0
    if term not in RELIABILITY:
        raise InputError(name, f"{term!r} is no confidence: give one of VL, L, ML, M, MH, H, VH.")
    return RELIABILITY[term]


def _reliability(confidence: Any, shape: tuple[int, ...], places: list[tuple[int, ...]]) -> Array:
    if confidence is None:
        return np.ones(len(places))
    table = _table("confidence", confidence, 3, shape[-1])
    if table.shape != shape:
        raise InputError("confidence", "Give a table of the same shape as the ratings.")
    return np.array([_reliability_of("confidence", table[place]) for place in places])


def _importance(given: Any, experts: int, factors: int, scale: Scale = NINE_TERM) -> Array:
    shares = np.zeros((experts, factors, scale.size))
    if given is None:
        return shares
    table, book = _table("importance", given, 2, factors), AnswerBook(scale)
    if len(table) != experts:
        raise InputError("importance", f"Give one row for each of the {experts} experts.")
    for place in np.ndindex(table.shape):
        if not _skipped(table[place]):
            code = _code(book, "importance", place, table[place])
            shares[place] = book.shares[code]
    return shares


def _comparisons(
    given: Iterable[Mapping[str, Any]], experts: int, factors: Sequence[str], failure_modes: Sequence[str]
) -> tuple[Comparison, ...]:
    found: dict[object, Comparison] = {}
    for number, entry in enumerate(given):
        name, strength, mode = f"comparisons[{number}]", entry.get("strength", 0), entry.get("failure_mode")
        if not is_number(strength) or not 1 <= strength <= STRENGTHS.size:
            raise InputError(f"{name}.strength", "Give a number from 1 to 9.")
        comparison = Comparison(
            _position(f"{name}.expert", entry.get("expert", 0), range(experts)),
            _position(f"{name}.more", entry.get("more"), factors),
            _position(f"{name}.less", entry.get("less"), factors),
            float(strength),
            _reliability_of(f"{name}.confidence", entry.get("confidence")),
            None if mode is None else _position(f"{name}.failure_mode", mode, failure_modes),
        )
        key = (comparison.expert, frozenset((comparison.more, comparison.less)), mode)
        if comparison.more == comparison.less or key in found:
            raise InputError(name, "Compare two different factors, each pair once an expert.")
        found[key] = comparison
    return tuple(found.values())
