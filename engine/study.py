"""A panel with its options: what a method is run on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from engine.errors import NotApplicableError
from engine.options import Option, Options
from engine.panel import Panel
from engine.results import Outcome


@dataclass(frozen=True)
class Method:
    key: str
    title: str
    summary: str
    run: Callable[["Study", Options], Outcome]
    options: tuple[Option, ...] = ()
    baseline: bool = False


@dataclass
class Study:
    panel: Panel  # rankable
    options: Mapping[str, Options]  # resolved, for every method
    methods: Mapping[str, Method]
    unranked: tuple[str, ...] = ()
    _outcomes: dict[str, Outcome] = field(default_factory=dict, init=False)

    def outcome(self, key: str) -> Outcome:
        """Raises NotApplicableError when the method cannot rank this panel."""
        if not self.panel.failure_modes:
            raise NotApplicableError("no failure mode has an answer for every factor")
        if key not in self._outcomes:
            self._outcomes[key] = self.methods[key].run(self, self.options[key])
        return self._outcomes[key]

    def outcomes(self, keys: tuple[str, ...] | list[str]) -> dict[str, Outcome]:
        """The outcomes of those methods that apply."""
        found = {}
        for key in keys:
            try:
                found[key] = self.outcome(key)
            except NotApplicableError:
                continue
        return found

    def with_options(self, key: str, changes: Options) -> "Study":
        return Study(self.panel, {**self.options, key: self.options[key] | changes}, self.methods, self.unranked)
