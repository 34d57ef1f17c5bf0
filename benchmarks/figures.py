import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Figure:
    what: str
    value: float
    unit: str
    most: float | None = None
    least: float | None = None
    note: str = ""

    @property
    def holds(self) -> bool:
        return (self.most is None or self.value <= self.most) and (self.least is None or self.value >= self.least)

    def __str__(self) -> str:
        target = (
            f"at most {self.most:g}"
            if self.most is not None
            else f"at least {self.least:g}"
            if self.least
            else "no target"
        )
        verdict = "ok  " if self.holds else "MISS"
        return f"{verdict} {self.what:<58} {float(f'{self.value:.3g}'):>6g} {self.unit:<6} {target:<14} {self.note}"


def seconds(work: Callable[[], object], runs: int) -> float:
    """The median."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)
