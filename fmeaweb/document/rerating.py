"""Changing a re-rating, by hand or by an import. Each value keeps its round, so that an edit revives nothing."""

from collections.abc import Collection, Iterator, Mapping

from msgspec.structs import replace

from engine.scales import SCALES
from fmeaweb.document import schema as doc
from fmeaweb.document.pooling import pooled_answers, same_value
from fmeaweb.document.stages import Stages, stages_of
from fmeaweb.document.which_count import Timeline


def revised(old: doc.Rerating, new: doc.Rerating, round: int, anew: Collection[str] = ()) -> doc.Rerating:
    """`new` with its rounds put right. A value belongs to `round` if it changed, is confirmed now, or is `anew`."""
    if old.confirmed != new.confirmed or old.failure_mode != new.failure_mode:
        return replace(new, round=round, rounds={}, replaced={})
    rounds = {}
    replaced = {}
    for factor, value in new.values.items():
        kept = old.values.get(factor) == value and factor not in anew
        rounds[factor] = old.round_of(factor) if kept else round
        earlier = list(old.replaced.get(factor, ()))
        if old.confirmed and factor in old.values:
            earlier.append(doc.ReplacedValue(old.values[factor], old.round_of(factor)))
        if earlier := [entry for entry in earlier if entry.round < rounds[factor]]:
            replaced[factor] = earlier
    last = max(rounds.values(), default=round)
    return replace(new, round=last, rounds={key: own for key, own in rounds.items() if own != last}, replaced=replaced)


def _standing(found: doc.Document) -> Iterator[doc.Rerating]:
    """Without the values that experts have overtaken since."""
    timeline = Timeline(found, include_drafts=False)
    yield from stages_of(timeline).targets.values()
    for rerating in (rerating for rerating in found.reratings if rerating.confirmed):
        starts = {factor: timeline.count((rerating.failure_mode, factor)).alone for factor in rerating.values}
        if values := {f: rerating.values[f] for f, start in starts.items() if start and start.kind == "rerating"}:
            yield replace(rerating, values=values)


def rerating_changes(
    stages: Stages, found: doc.Document, keys: Mapping[str, str]
) -> list[tuple[doc.Rerating | None, doc.Rerating]]:
    """What an import makes of a project's re-ratings, each old and new. `keys` are the project's, by the import's."""
    if not found.reratings:
        return []
    project = stages.timeline.document
    stored = {rerating.failure_mode: rerating for rerating in project.reratings}
    scale = SCALES[project.scale]
    pooled = {True: pooled_answers(stages.timeline.counted), False: pooled_answers(stages.planned)}
    round = project.last_round()
    changes: list[tuple[doc.Rerating | None, doc.Rerating]] = []
    for rerating in _standing(found):
        key = keys[rerating.failure_mode]
        old = stored.get(key)
        known = old.values if old and (old.confirmed or not rerating.confirmed) else {}
        news = {
            factor: value
            for factor, value in rerating.values.items()
            if not same_value(scale, pooled[rerating.confirmed].get((key, factor)), value)
            and not same_value(scale, known.get(factor), value)
        }
        if news and old and known:
            changes.append((old, revised(old, replace(old, values=old.values | news), round)))
        elif news:
            changes.append((old, replace(rerating, failure_mode=key, round=round, rounds={}, replaced={})))
    return changes
