"""Which questions can still change the first k, and whether asking them is worth a round."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from engine.insight.asking import choose_pairs
from engine.insight.stability import simulate
from engine.numeric import Array
from engine.ranking import prepare
from engine.registry import native_method
from fmeaweb.document import schema as doc
from fmeaweb.document.panel import build_panel
from fmeaweb.document.shares import share_of
from fmeaweb.document.which_count import Timeline
from fmeaweb.text import counted

UNDECIDED = (0.1, 0.9)  # a failure mode is undecided while its chance of being in the first k lies between these


class Prospect(Struct):
    """What another round could do."""

    top_k: int
    doubt: float | None  # how many of the first k a large panel would likely put lower
    undecided: list[str]
    unrated: list[str]
    open_pairs: int  # of an expert and one of those failure modes, that can still be asked
    worth_a_round: bool


class Chosen(NamedTuple):
    asked: dict[str, list[str]]  # by expert, their failure modes
    aim: doc.Aim


def _doubt(in_top: Sequence[float], top_k: int) -> float | None:
    """`in_top` is in the order of the ranking."""
    return max(0.0, min(top_k, len(in_top)) - sum(in_top[:top_k])) if in_top else None


def _undecided(in_top: Mapping[str, float]) -> list[str]:
    return [key for key, chance in in_top.items() if UNDECIDED[0] <= chance <= UNDECIDED[1]]


def _tables(timeline: Timeline, experts: Sequence[doc.Expert]) -> tuple[Array, Array]:
    """Experts × failure modes: who has answered, and who may be asked.

    Nobody is asked about a failure mode with a settled rating or a re-rating, as one new answer would overturn it.
    """
    document = timeline.document
    places = {expert.key: place for place, expert in enumerate(experts)}
    rows = {mode.key: row for row, mode in enumerate(document.failure_modes)}
    knows = np.zeros((len(experts), len(rows)), dtype=bool)
    answered = np.zeros(knows.shape, dtype=int)
    for place, expert in enumerate(experts):
        knows[place, [rows[mode.key] for mode in share_of(expert.items, document.failure_modes)]] = True
    for (key, _), count in timeline.counted.cells.items():
        if count.alone and count.alone.kind != "team":
            knows[:, rows[key]] = False
        answered[[places[a.expert] for a in count.answers if a.expert in places], rows[key]] += 1
    return answered == len(document.factors), knows


def choose_questions(timeline: Timeline, experts: Sequence[doc.Expert], most: int, most_each: int | None) -> Chosen:
    document = timeline.document
    top_k = document.effective_settings().top_k
    study = prepare(build_panel(timeline.counted), document.options)
    in_top: dict[str, float] = {}
    if study.panel.failure_modes:
        lead = document.lead_method()
        method = lead if study.outcomes([lead]) else native_method(document.scale)
        method = method if study.outcomes([method]) else "rpn"
        in_top = {
            row["failure_mode"]: row["in_top"] for row in simulate(study, [method], 0, top_k)[method]["stability"]
        }
    places = {key: place for place, key in enumerate(in_top, 1)}
    keys = np.array([mode.key for mode in document.failure_modes], dtype=object)
    chances = np.array([in_top.get(key, np.nan) for key in keys])
    chosen = choose_pairs(
        chances, np.array([places.get(key, 0) for key in keys]), *_tables(timeline, experts), most, most_each
    )
    asked = {expert.key: keys[own].tolist() for expert, own in zip(experts, chosen, strict=True) if own.any()}
    rows = set(keys[chosen.any(axis=0)])
    doubt = _doubt(list(in_top.values()), top_k)
    aim = doc.Aim(
        top_k, len(rows - in_top.keys()), len(rows.intersection(_undecided(in_top))), doubt and round(doubt, 3)
    )
    return Chosen(asked, aim)


def open_questions(in_top: Mapping[str, float], unranked: Sequence[str]) -> list[str]:
    """The failure modes that another round would be about. `in_top` is in the order of the ranking."""
    return [*unranked, *_undecided(in_top)]


def prospect_of(
    timeline: Timeline, experts: Sequence[doc.Expert], in_top: Mapping[str, float], unranked: Sequence[str], top_k: int
) -> Prospect:
    """The timeline needs only the `open_questions`. A round pays while half a row, or a tenth of k, is in doubt."""
    rated, knows = _tables(timeline, experts)
    counts = (knows & ~rated).sum(axis=0).tolist()
    free = {mode.key: count for mode, count in zip(timeline.document.failure_modes, counts, strict=True)}
    doubt = _doubt(list(in_top.values()), top_k)
    undecided = _undecided(in_top)
    for_unrated, for_undecided = (sum(free.get(key, 0) for key in keys) for keys in (unranked, undecided))
    worth = bool(for_unrated or (for_undecided and doubt and round(doubt, 1) >= max(0.5, top_k / 10)))
    return Prospect(top_k, doubt and round(doubt, 1), undecided, list(unranked), for_unrated + for_undecided, worth)


def prospect_in_words(found: Prospect) -> str:
    top = "first place" if found.top_k == 1 else f"the first {found.top_k}"
    said = []
    if found.unrated:
        said.append(f"{counted(len(found.unrated), 'failure mode')} cannot be ranked yet.")
    if found.doubt is not None:
        if found.undecided:
            said.append(f"{counted(len(found.undecided), 'failure mode')} could be in {top} or not.")
        said.append(f"A large panel would likely change {found.doubt:.1f} of the leaders.")
    if found.worth_a_round:
        return " ".join([*said, "Another round is worth it."])
    if (found.undecided or found.unrated) and not found.open_pairs:
        return " ".join(
            [*said, "They are settled, or rated by all who know them, so only a discussion or more experts would help."]
        )
    return " ".join([*said, "Another round would change little."])


def aim_in_words(aim: doc.Aim) -> str:
    top = "first place" if aim.top_k == 1 else f"the first {aim.top_k}"
    aims = []
    if aim.unrated:
        aims.append(f"give {counted(aim.unrated, 'failure mode')} a rank")
    if aim.undecided:
        belong = "belongs" if aim.undecided == 1 else "belong"
        aims.append(f"settle whether {counted(aim.undecided, 'failure mode')} {belong} in {top}")
    said = f"It should {' and '.join(aims) or f'confirm {top}'}."
    return said if aim.doubt is None else f"{said} Before it, {aim.doubt:.1f} of the leaders were in doubt."
