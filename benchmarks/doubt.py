"""Whether the likely ranks tell the truth, and whether few chosen questions do as well as all."""

from collections.abc import Iterator

from benchmarks.figures import Figure
from benchmarks.made_up_panels import METHODS, Kind, coverage, found_by_waves

KINDS = (
    Kind(1, 1),
    Kind(2, 2),
    Kind(3, 3),
    Kind(8, 8),
    Kind(8, 1),
    Kind(8, 2),
    Kind(6, 3),
    Kind(1, 1, noise=0.7),
    Kind(1, 1, noise=1.6, setting=0.18),
    Kind(3, 3, noise=0.7),
    Kind(3, 3, noise=1.6),
    Kind(8, 2, noise=1.6),
    Kind(3, 3, scale="1-5"),
    Kind(8, 2, scale="five-grade"),
    Kind(4, 4, scale="seven-term"),
    Kind(2, 2, scale="nine-term"),
)

# With one answer a cell the noise cannot be measured, so nothing can be promised where it is far above the setting.
UNKNOWABLE = Kind(1, 1, noise=1.6)


def ranges() -> Iterator[Figure]:
    print(f"     Held in 100 (mean width in ranks, of 30) under {', '.join(METHODS)}")
    for kind in (*KINDS, UNKNOWABLE):
        found = coverage(kind, panels=20).values()
        note = ", ".join(f"{100 * held:.0f} ({width:.1f})" for held, width in found)
        yield Figure(
            f"Ranges, {kind}",
            100 * min(held for held, _ in found),
            "in 100",
            least=None if kind == UNKNOWABLE else 85,
            note=note,
        )


def waves() -> Iterator[Figure]:
    found = found_by_waves(panels=100)
    note = (
        f"of the true ten: {found['chosen']:.2f} chosen, {found['all']:.2f} by all, {found['even']:.2f} spread evenly"
    )
    yield Figure(
        "Three waves of 100 against all 800 pairs: rows fewer",
        found["all"] - found["chosen"],
        "rows",
        most=0.3,
        note=note,
    )
