"""Reads a stored analysis, leaving out what the reader may not see."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import msgspec
from django.http import Http404

from engine.insight.stability import with_stability
from engine.registry import METHODS, native_method
from engine.results import Json
from fmeaweb.analysis.models import Analysis
from fmeaweb.analysis.parts import raw_part
from fmeaweb.projects.models import Project

STEP_ROWS_IN_A_RESULT = 500


class Mode(NamedTuple):
    key: str
    name: str
    item: str
    cause: str


class Stored:
    def __init__(self, analysis: Analysis, sees_experts: bool) -> None:
        self.analysis, self.sees_experts = analysis, sees_experts
        self._parts: dict[str, Any] = {}

    def part(self, name: str) -> Any:
        """None for a part that is not computed, or not yet."""
        if name not in self._parts:
            data = raw_part(self.analysis, name)
            self._parts[name] = data and msgspec.json.decode(data)
        return self._parts[name]

    def required(self, name: str) -> Any:
        if (found := self.part(name)) is None:
            raise Http404  # replaced by a newer automatic run while it was being read
        return found

    @cached_property
    def general(self) -> Json:
        return self.required("general")

    @cached_property
    def ranks(self) -> dict[str, list[int]]:
        """Of each method that ran, along `general["ranked"]`."""
        return self.general["ranks"]

    @cached_property
    def row_of(self) -> dict[str, int]:
        return {key: row for row, key in enumerate(self.general["ranked"])}

    @cached_property
    def factors(self) -> dict[str, str]:
        return dict(zip(self.general["factors"]["keys"], self.general["factors"]["names"], strict=True))

    @cached_property
    def compared(self) -> dict[str, Json]:
        """Before and after the actions, by failure mode."""
        return {row["failure_mode"]: row for row in self.required("before-after")}

    def first_that_ran(self, *preferred: str | None) -> str:
        return next(
            key for key in (*preferred, native_method(self.general["scale"]), *self.ranks) if key and key in self.ranks
        )

    def mode(self, key: str) -> Mode:
        name, item, cause = self.general["failure_modes"][key]
        return Mode(key, name or key, item, cause)

    def rank(self, method: str, key: str) -> int | None:
        return self.ranks[method][self.row_of[key]] if method in self.ranks and key in self.row_of else None

    def method(self, key: str) -> Json:
        result = self.required(f"method:{key}")
        if simulated := self.part(f"stability:{key}"):
            result = with_stability(result, simulated)
        if not self.sees_experts:
            for notice in result.get("notices", ()):
                notice.pop("experts", None)
        return result

    def steps(self, key: str, only: Sequence[str] | None = None) -> list[Json]:
        """With `only`, the tables of failure modes hold just these rows, in this order."""
        steps = []
        for step in self.required(f"steps:{key}"):
            if step["about"] == "experts" and not self.sees_experts:
                continue
            step = step | {"total_rows": len(step["rows"])}
            if only is not None and step["about"] == "failure_modes":
                values = dict(zip(step["rows"], step["values"], strict=True))
                rows = [row for row in only if row in values]
                step |= {"rows": rows, "values": [values[row] for row in rows]}
            steps.append(step)
        return steps

    def agreement(self) -> Json | None:
        found = self.part("agreement")
        if found and not self.sees_experts:
            cells = {name: table for name, table in found["cells"].items() if name not in ("lowest", "highest")}
            return found | {"cells": cells, "experts": []}
        return found

    def result(self) -> Json:
        """The whole result. In a large one, the steps keep to the riskiest rows."""
        methods = {}
        for key in METHODS:
            if self.part(f"method:{key}") is None:
                continue  # a method that is newer than this analysis
            method = methods[key] = dict(self.method(key))
            if ranking := method.get("ranking"):
                first = [row["failure_mode"] for row in ranking[:STEP_ROWS_IN_A_RESULT]]
                method["steps"] = self.steps(key, first if len(ranking) > len(first) else None)
                del self._parts[f"steps:{key}"]
        result = {"methods": methods, "unranked": self.general["unranked"], "notices": self.general["notices"]}
        return result | {"before_after": list(self.compared.values())} if self.compared else result


def latest_ranking(project: Project, sees_experts: bool) -> Stored | None:
    analysis = project.analyses.exclude(ranked_at=None).first()
    return stored if analysis and (stored := Stored(analysis, sees_experts)).ranks else None
