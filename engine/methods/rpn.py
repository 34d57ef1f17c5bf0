"""The classic risk priority number."""

from collections.abc import Sequence

from engine.hazards import crisp_working
from engine.numeric import Array
from engine.options import Option, Options
from engine.results import Notice, Outcome, Variation, Working, listed
from engine.study import Method, Study

CLASSIC = ("S", "O", "D")


def multiplied_factors(factors: Sequence[str], chosen: Sequence[str] | None = None) -> list[str]:
    return list(chosen or [key for key in factors if key in CLASSIC] or factors)


def run(study: Study, options: Options) -> Outcome:
    panel = study.panel
    used = multiplied_factors(panel.factors, options["factors"])
    columns = [panel.factors.index(key) for key in used]

    def vary(change: Variation) -> Array:
        return change.means(panel)[..., columns].prod(axis=-1)

    def explain() -> Working:
        working = crisp_working(panel)
        working.extra["factors"] = used
        if not options["factors"] and set(used) != set(CLASSIC):
            message = f"The project lacks some of the keys S, O and D, so the RPN multiplies {listed(used, most=12)}."
            working.notices.append(Notice("rpn-other-factors", message))
        return working

    return Outcome(vary(Variation()), None, vary, explain)


METHOD = Method(
    "rpn",
    "RPN",
    "The classic risk priority number: severity × occurrence × detection.",
    run,
    (Option("factors", "Factors to multiply", "Leave empty for S, O and D.", kind="factors"),),
    baseline=True,
)
