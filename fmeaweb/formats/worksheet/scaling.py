"""Settles the scale, and each factor's ladder on it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from engine import InputError
from engine.numeric import half_up
from engine.results import listed
from engine.scales import SCALES, SEVEN_TERM, TEN_POINT, Scale
from fmeaweb.formats.worksheet.doubts import Doubts, quoted
from fmeaweb.formats.worksheet.ladders import USUAL_STEPS, Ladder, all_codes
from fmeaweb.formats.worksheet.rating_words import height, said
from fmeaweb.formats.worksheet.values import Rater, likely_scale


class Wishes(NamedTuple):
    """The user's, by the letters of a column."""

    scale: str | None
    words: Mapping[str, Mapping[str, float]]
    reverse: Mapping[str, bool]


def settle_scale(ladders: Sequence[Ladder], wishes: Wishes, is_ours: bool, doubts: Doubts) -> Scale:
    if unknown := {*wishes.words, *wishes.reverse} - {ladder.column.letters for ladder in ladders}:
        raise InputError("word", f"Column {min(unknown):.20} is not the first column of a factor's ratings.")
    top = max((ladder.stated_top or _top_in_words(ladder) for ladder in ladders), default=0)
    factors = {ladder.factor.key: ladder.factor for ladder in ladders}
    cells = {ladder.factor.key: ladder.cells for ladder in ladders}
    scale = SCALES[wishes.scale] if wishes.scale else likely_scale(cells, factors, top)
    if is_ours or _stock_words_do(ladders, scale, bool(wishes.scale)):
        for ladder in ladders:
            ladder.positions = _stock_positions(ladder, scale) if ladder.kind != "numbers" and not is_ours else {}
    else:
        scale = _climb(ladders, scale if wishes.scale else None)
    for ladder in ladders:
        scale = _grant(ladder, wishes, scale)
        if ladder.column.letters not in wishes.words:
            _explain(ladder, doubts)
    return scale


def _top_in_words(ladder: Ladder) -> int:
    """A scale ends at "5 - Catastrophic"."""
    words = [saying.word for saying in ladder.sayings.values() if saying.code == str(ladder.highest_code)]
    return ladder.highest_code * any(height(word, ladder.factor.key) in (5, 5.2, 5.5) for word in words)


def _stock_words_do(ladders: Sequence[Ladder], scale: Scale, is_given: bool) -> bool:
    """Whether the scale's own words read all that we know, and in the direction that the sheet shows."""
    keys = {key for ladder in ladders for key in ladder.sayings}
    if scale == SEVEN_TERM and not is_given and keys <= {"l", "m", "h"}:
        return False
    for ladder in ladders:
        rater = Rater(ladder.factor, scale)
        known = [text for text in ladder.cells if said(text).key in (*ladder.words, *ladder.own_codes)]
        if not known and ladder.cells and not is_given and any(other.words for other in ladders):
            known = list(ladder.cells)
        if (ladder.kind != "numbers" or not ladder.codes) and any(rater.read(text) is None for text in known):
            return False
        if ladder.kind == "words" and not ladder.factor.terms:
            if ladder.by_legend() or (ladder.falls_by_itself and scale != TEN_POINT and scale.numeric):
                return False
        elif ladder.kind != "words" and ladder.falls_by_itself != (ladder.kind == "letters"):
            return False
    return True


def _stock_positions(ladder: Ladder, scale: Scale) -> dict[str, float]:
    """Nothing if a cell holds shares or an unlisted word, which only the scale can read."""
    rater = Rater(ladder.factor, scale)
    values = {text: value for text in ladder.cells if (value := rater.read(text)) is not None}
    if any(isinstance(value, dict) for value in values.values()):
        return {}
    ladder.turned = ladder.kind == "letters"
    return {
        said(text).key: scale.terms.index(value) + 1 if isinstance(value, str) else value  # type: ignore[misc]
        for text, value in [*rater.words.items(), *((term, term) for term in scale.terms), *values.items()]
    }


def _climb(ladders: Sequence[Ladder], given: Scale | None) -> Scale:
    """Short ladders are used only if every column has one."""
    worded = [ladder for ladder in ladders if ladder.kind == "words"]
    coded = [ladder for ladder in ladders if ladder.kind != "words" and ladder.cells]
    sizes = [ladder.steps if ladder.kind == "letters" or ladder.falls_by_itself else _size(ladder) for ladder in coded]
    are_short = all(ladder.short() for ladder in worded) and (given.size if given else max(sizes, default=0)) < 5
    found = [ladder.by_legend() or (ladder.short() if are_short else ladder.usual()) or {} for ladder in worded]
    own_sizes = [
        half_up(max([3 if are_short or ladder.by_legend() else USUAL_STEPS, *own.values()]))
        for ladder, own in zip(worded, found, strict=True)
    ]
    size = min(10, max([3, *sizes, *own_sizes]))
    scale = given or SCALES[f"1-{10 if size > 7 else size}"]
    for ladder, own, steps in zip(worded, found, own_sizes, strict=True):
        stretched = not ladder.by_legend() and (scale.size > steps + 1 or scale.size < steps)
        spread = {key: 1 + (step - 1) * (scale.size - 1) / (steps - 1) for key, step in own.items()}
        rounded: dict[str, float] = {key: half_up(position) for key, position in spread.items()}
        apart = len(set(rounded.values())) == len(set(own.values()))
        ladder.positions = (rounded if apart else spread) if stretched else own
        if ladder.falls_by_itself and not (ladder.by_legend() and ladder.stated_falling is not None):
            ladder.turn(scale.size if stretched else steps)
        ladder.positions |= _own_wording(ladder, scale) | {
            code: float(code.replace(",", ".")) for code in ladder.codes if code[0].isdigit()
        }
    for ladder in coded:
        if ladder.kind == "letters" or ladder.falls_by_itself:
            ladder.positions = dict(all_codes(ladder))
        if ladder.falls_by_itself:
            ladder.turn(ladder.steps)
    return scale


def _size(ladder: Ladder) -> int:
    highest = ladder.highest_code
    return max(ladder.stated_top or (10 if highest > 6 else highest), highest)


def _own_wording(ladder: Ladder, scale: Scale) -> dict[str, float]:
    """The words that the project has given its terms stay where they are."""
    terms = ladder.factor.terms
    return {
        said(own.label).key: scale.terms.index(term) + 1
        for term, own in terms.items()
        if own.label and term in scale.terms
    }


def _grant(ladder: Ladder, wishes: Wishes, scale: Scale) -> Scale:
    """The scale grows to hold a number that the user gives, unless it is fixed."""
    letters = ladder.column.letters
    words = wishes.words.get(letters, {})
    if wishes.reverse.get(letters, ladder.turned) != ladder.turned:
        if not ladder.positions:
            ladder.positions = dict(all_codes(ladder))
        is_coded = ladder.kind == "numbers" or (ladder.kind == "letters" and scale.numeric)
        steps = ladder.steps if is_coded and not wishes.scale else scale.size
        if ladder.kind == "numbers" and not ladder.turned:
            ladder.positions = {str(n): n for n in range(1, steps + 1)} | ladder.positions
        ladder.turn(ladder.steps if is_coded and ladder.turned else steps)
    for word, position in words.items():
        if said(word).key not in ladder.sayings:
            raise InputError("word", f"Column {letters} has no rating {quoted(word)}.")
        if wishes.scale and position > scale.size:
            raise InputError("word", f"{position:g} is not on the {scale.key} scale.")
        ladder.positions[said(word).key] = position
    if words and not wishes.scale and (max(words.values()) > scale.size or not scale.numeric):
        return SCALES[f"1-{max(scale.size, half_up(max(words.values()) + 0.49))}"]
    return scale


def _explain(ladder: Ladder, doubts: Doubts) -> None:
    label = ladder.column.label
    shown = sorted((ladder.positions[key], saying) for key, saying in ladder.sayings.items() if key in ladder.positions)
    pairs = listed([f"{saying.code or saying.word} as {position:g}" for position, saying in shown], most=10)
    if ladder.kind == "numbers" and ladder.turned:
        doubts.add("turned-round", f"In column {label}, 1 is the worst, so it is turned round: {pairs}.")
    elif ladder.kind == "letters" and ladder.stated_falling is None and pairs:
        way = "worst" if ladder.turned else "least"
        doubts.add(
            "letters-guessed",
            f"Column {label} does not say which end is the worst. We take the first as the {way}: {pairs}.",
        )
    elif ladder.turned and pairs:
        doubts.add("turned-round", f"Column {label} starts with the worst, so it is turned round: {pairs}.")
    elif pairs:
        doubts.add("words-numbered", f"Column {label} is read by its words: {pairs}.")
