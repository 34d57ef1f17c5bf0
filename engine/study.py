"""A panel with its options: what a method is run on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from engine.errors import NotApplicableError
from engine.numeric import Array
from engine.options import Option, Options
from engine.panel import Panel
from engine.raters import RaterModel, evened_out, fit_raters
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
    as_given: Panel | None = None  # if `panel` has the leans evened out
    _outcomes: dict[str, Outcome] = field(default_factory=dict, init=False)

    @property
    def given(self) -> Panel:
        """The answers as the experts gave them."""
        return self.as_given or self.panel

    @property
    def raters(self) -> RaterModel:
        return self.given.remember("raters", lambda: fit_raters(self.given))

    def evened_out(self, correction: Array | None = None) -> "Study":
        """With the raters' leans taken out of every cell."""
        evened = evened_out(self.given, self.raters.correction if correction is None else correction)
        return replace(self, panel=evened, as_given=self.given)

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
        return replace(self, options={**self.options, key: self.options[key] | changes})
