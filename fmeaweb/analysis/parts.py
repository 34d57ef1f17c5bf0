"""The stored form of an analysis's pieces."""

import zlib
from collections.abc import Mapping
from typing import Any

import msgspec

from fmeaweb.analysis.models import Analysis, Part
from fmeaweb.database import writing


def pack(value: Any) -> bytes:
    return zlib.compress(msgspec.json.encode(value), 1)


def save_parts(analysis: Analysis, packed: Mapping[str, bytes], **progress: Any) -> None:
    """Raises LeaseLostError, and saves nothing, when the analysis is no longer this worker's."""
    with writing():
        analysis.report(**progress)
        analysis.parts.filter(name__in=packed).delete()
        for name, data in packed.items():
            Part.objects.create(analysis=analysis, name=name, data=data)


def raw_part(analysis: Analysis, name: str) -> bytes | None:
    data = analysis.parts.filter(name=name).values_list("data", flat=True).first()
    return None if data is None else zlib.decompress(data)
