"""The stored form of an analysis's pieces."""

import io
import zlib
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

import msgspec
import numpy as np
from django.http import Http404

from engine.panel import Answers, Comparison, Panel
from engine.scales import SCALES
from fmeaweb.analysis.models import Analysis, Part
from fmeaweb.analysis.part_types import PartType
from fmeaweb.bulk import write_in_batches

T = TypeVar("T")
_BYTES_AT_ONCE = 2 << 20
_PANEL = "panel"
_PANEL_LABELS = ("factors", "failure_modes", "names", "experts", "comparisons")
_PANEL_ARRAYS = ("expert_weights", "shares", "factor_weights", "mode_weights", "importance")


def pack(part: PartType[T], value: T) -> dict[str, bytes]:
    return {part.name: zlib.compress(msgspec.json.encode(value), 1)}


def load_part(analysis: Analysis, part: PartType[T]) -> T | None:
    """None for a part that is not computed, or not yet."""
    data = _unpacked(analysis, part.name)
    return None if data is None else msgspec.json.decode(data, type=part.shape)


def load_blocks(analysis: Analysis, part: PartType[T]) -> Iterator[tuple[str, T]]:
    """Each piece of this kind, with its name."""
    for name, data in analysis.parts.filter(name__startswith=f"{part.name}:").values_list("name", "data"):
        yield name, msgspec.json.decode(zlib.decompress(data), type=part.shape)


def pack_panel(panel: Panel) -> dict[str, bytes]:
    """As plain arrays, which load many times faster than the input document."""
    labels = {name: getattr(panel, name) for name in _PANEL_LABELS} | {"scale": panel.scale.key}
    arrays: dict[str, Any] = {name: getattr(panel, name) for name in _PANEL_ARRAYS}
    for name, column in vars(panel.answers).items():
        arrays[name] = column if name == "reliability" else column.astype(np.int32)
    np.savez(file := io.BytesIO(), labels=np.frombuffer(msgspec.json.encode(labels), np.uint8), **arrays)
    return {_PANEL: zlib.compress(file.getbuffer(), 1)}


def load_panel(analysis: Analysis) -> Panel:
    if (data := _unpacked(analysis, _PANEL)) is None:
        raise Http404  # replaced by a newer automatic run while it was being read
    arrays = dict(np.load(io.BytesIO(data), allow_pickle=False))
    labels = msgspec.json.decode(arrays.pop("labels").tobytes())
    own = {name: arrays.pop(name) for name in _PANEL_ARRAYS}
    return Panel(
        scale=SCALES[labels.pop("scale")],
        comparisons=tuple(Comparison(*answer) for answer in labels.pop("comparisons")),
        answers=Answers(**arrays),
        **{name: tuple(values) for name, values in labels.items()} | own,
    )


def save_parts(analysis: Analysis, packed: Mapping[str, bytes], **progress: Any) -> None:
    """Raises LeaseLostError when the analysis is no longer this worker's.

    Large ones take several transactions, so that others can write in between. `progress` goes with the last.
    """
    groups: list[dict[str, bytes]] = [{}]
    for name, data in packed.items():
        if sum(map(len, groups[-1].values())) > _BYTES_AT_ONCE:
            groups.append({})
        groups[-1][name] = data

    def save(batch: list[dict[str, bytes]]) -> None:
        (group,) = batch
        analysis.report(**progress if group is groups[-1] else {})
        analysis.parts.filter(name__in=group).delete()
        Part.objects.bulk_create(Part(analysis=analysis, name=name, data=data) for name, data in group.items())

    write_in_batches(groups, 1, save)


def _unpacked(analysis: Analysis, name: str) -> bytes | None:
    data = analysis.parts.filter(name=name).values_list("data", flat=True).first()
    return None if data is None else zlib.decompress(data)
