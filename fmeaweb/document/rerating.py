"""Changing a re-rating. Each value keeps the round in which it was given, so an edit revives nothing."""

from collections.abc import Collection

from msgspec.structs import replace

from fmeaweb.document import schema as doc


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
