"""The names by which users say what a column means, and their choices laid over the guesses."""

import re
from collections import defaultdict
from collections.abc import Mapping

from engine import InputError
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.formats.worksheet.columns import Column, expert_label

USUAL_FACTORS = tuple(doc.Factor(key, doc.STANDARD_FACTORS[key]) for key in "SOD")

_FACTOR_WORDS = {"S": "severity", "O": "occurrence", "D": "detection", "E": "cost"}
_ROLE_WORDS = {"name": "failure-mode", "taken": "action-taken", "cost": "action-cost"}
_ONE_COLUMN = ("key", "name", "expert", "owner", "due", "status", "cost", "expected", "required", "rpn")

MEANINGS = {
    "ignore": "Kept as it is",
    "leave-out": "Left out",
    "failure-mode": "Failure mode",
    "item": "Item",
    "cause": "Cause",
    "effect": "Effect",
    "controls": "Controls",
    "severity": "Severity",
    "occurrence": "Occurrence",
    "detection": "Detection",
    "cost": "Expected cost",
    "factor": "Another factor",
    "amount": "A factor in euros, hours or another unit",
    "rpn": "RPN, as a check",
    "key": "Key or ID",
    "expert": "Expert",
    "confidence": "Confidence in the rating before it",
    "comment": "Comment on the rating before it",
    "action": "Recommended action",
    "action-taken": "Action taken",
    "owner": "Owner of the action",
    "due": "Due date",
    "status": "Status of the action",
    "action-cost": "Cost of the action",
    "expected": "Ratings expected after the action",
    "required": "Whether the action is required",
    "after-severity": "Severity after actions",
    "after-occurrence": "Occurrence after actions",
    "after-detection": "Detection after actions",
    "after-cost": "Expected cost after actions",
    "after-factor": "Another factor after actions",
}


def meaning_of(column: Column) -> str:
    if column.holds_amounts:
        return "amount"
    if column.role in ("rating", "after"):
        word = _FACTOR_WORDS.get(column.factor, "factor")
        return f"after-{word}" if column.role == "after" else word
    return _ROLE_WORDS.get(column.role, column.role)


def apply_choices(columns: list[Column], chosen: Mapping[str, str]) -> None:
    """A choice displaces the guess of the same meaning, except where each expert has a column."""
    by_letters = {column.letters: column for column in columns}
    for place, meaning in chosen.items():
        column = by_letters.get(place.upper())
        meaning = _FACTOR_WORDS.get(meaning, meaning.lower())
        if column is None:
            raise InputError(
                "columns", f"The sheet has nothing in a column {place!r:.20}. Name a column by its letter."
            )
        if meaning not in MEANINGS:
            raise InputError("columns", f"{meaning!r:.40} is no meaning. Choose from {', '.join(MEANINGS)}.")
        column.chosen = True
        if meaning != meaning_of(column):
            _set(column, meaning, columns)
    for column in columns:
        if column.chosen and column.role in (*_ONE_COLUMN, "item", "rating", "after"):
            _displace(column, columns)
    _label_experts(columns)


def _set(column: Column, meaning: str, columns: list[Column]) -> None:
    word = meaning.removeprefix("after-")
    factors = {word: key for key, word in _FACTOR_WORDS.items()}
    column.holds_amounts = meaning == "amount"
    if column.holds_amounts:
        key = column.factor if column.role == "rating" else re.sub(r"\s*[(\[].*", "", column.title.own.text)
        column.mean("rating", key[: limits.KEY_LENGTH].strip() or column.letters)
    elif word in (*factors, "factor"):
        own = column.title.own.own_factor or (column.title.own.text[: limits.KEY_LENGTH].strip() or column.letters,)
        column.mean("rating" if word == meaning else "after", factors.get(word, own[0]))
    elif meaning in ("confidence", "comment"):
        before = [other for other in columns if other.role == "rating" and other.index < column.index]
        if not before:
            raise InputError("columns", f"No rating stands before column {column.letters}.")
        column.mean(meaning, before[-1].factor, before[-1].expert)
    else:
        column.mean({word: role for role, word in _ROLE_WORDS.items()}.get(meaning, meaning))


def _displace(column: Column, columns: list[Column]) -> None:
    for other in columns:
        if other is not column and (other.role, other.factor) == (column.role, column.factor):
            if not other.chosen and not other.expert:
                other.mean("ignore")
            elif column.role in (*_ONE_COLUMN, "after"):
                raise _twice(column, other)


def _twice(first: Column, second: Column) -> InputError:
    return InputError("columns", f"Columns {first.letters} and {second.letters} both mean {meaning_of(first)}.")


def _label_experts(columns: list[Column]) -> None:
    by_factor = defaultdict(list)
    for column in columns:
        if column.role == "rating":
            by_factor[column.factor].append(column)
    crowded = [own for own in by_factor.values() if len(own) > 1]
    if not crowded or all(column.expert for own in by_factor.values() for column in own):
        return
    if len(crowded) < len(by_factor):
        raise _twice(*crowded[0][:2])
    labels = [[expert_label(column) for column in own] for own in crowded]
    fitting = all(sorted(own) == sorted(set(labels[0]) - {""}) for own in labels)
    for own, names in zip(crowded, labels, strict=True):
        for number, (column, name) in enumerate(zip(own, names, strict=True), 1):
            column.expert = name if fitting else f"Expert {number}"


def factors_of(columns: list[Column], known: list[doc.Factor]) -> dict[str, doc.Factor]:
    """In the order S, O, D, E, then as they stand."""
    names = doc.STANDARD_FACTORS
    found = {}
    for column in columns:
        if column.role == "rating":
            own = column.title.own.own_factor
            name = own[1] if own else names.get(column.factor, column.factor)
            found[column.factor] = next((f for f in known if f.key == column.factor), doc.Factor(column.factor, name))
    return {key: found[key] for key in dict.fromkeys([*names, *found]) if key in found}
