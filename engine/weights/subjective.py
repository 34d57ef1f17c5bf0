"""Which judged weights a method gets, and how they mix with objective or fixed ones."""

from dataclasses import replace

import numpy as np

from engine.numeric import Array, blend, given_shares, unit
from engine.options import Options
from engine.panel import Panel
from engine.results import Notice, Step, Weights, listed
from engine.study import Study
from engine.weights.ahp import ahp_weights
from engine.weights.fuzzy_ahp import fuzzy_ahp_weights
from engine.weights.importance import importance_weights

SOURCES = {
    "given": "fixed in the method's options",
    "analyst": "set by the analyst",
    "importance": "from the experts' importance ratings",
    "comparisons": "from the experts' pairwise comparisons",
    "equal": "equal",
    "itara": "from the gaps between ratings",
    "deviation": "from the distances between failure modes",
    "entropy": "from the entropy of the ratings",
}


def describe_source(source: str) -> str:
    """'analyst+entropy' in words."""
    parts = [SOURCES[part] for part in source.split("+")]
    return parts[0] if len(parts) == 1 else " and ".join(f"partly {part}" for part in parts)


def equal_weights(panel: Panel) -> Weights:
    return Weights(unit(np.ones(len(panel.factors))), "equal")


def subjective_weights(study: Study, options: Options, own_question: str = "comparisons") -> Weights:
    """The first that exists: the analyst's, the method's own question, the other one, equal weights."""
    panel = study.panel
    unset = np.isnan(panel.factor_weights)
    if not unset.any():
        zero = Notice("weights-all-zero", "Every factor has a weight of 0, so they count equally.")
        return Weights(given_shares(panel.factor_weights), "analyst", (), () if panel.factor_weights.any() else [zero])
    notices = []
    if not unset.all():
        missing = listed([key for key, gap in zip(panel.factors, unset, strict=True) if gap], most=12)
        notices.append(Notice("weights-incomplete", f"The analyst's weights are not used, as {missing} has none."))
    found = {
        "importance": importance_weights(panel, study.options["ivif-multimoora"]),
        "comparisons": _from_comparisons(panel, options),
    }
    chosen = found.pop(own_question)
    if chosen is None and (chosen := found.popitem()[1]):
        message = f"This method's own weight question has no full answer, so its weights are {SOURCES[chosen.source]}."
        notices.append(Notice("other-weight-question", message))
    if chosen is None:
        chosen = equal_weights(panel)
        if panel.importance.any():
            message = "The importance ratings are not used, as not every factor has one."
            notices.append(Notice("importance-incomplete", message))
        if len(panel.factors) > 1:
            message = "Nobody has weighed all the factors, so the judged weights are equal."
            notices.append(Notice("equal-weights", message))
    return replace(chosen, notices=[*notices, *chosen.notices])


def _from_comparisons(panel: Panel, options: Options) -> Weights | None:
    general = [answer for answer in panel.comparisons if answer.failure_mode is None]
    if not general:
        return None
    if "use_confidence" in options:
        sure = options["use_confidence"]
        return panel.remember(("fuzzy-ahp", sure), lambda: fuzzy_ahp_weights(panel, general, sure))
    return panel.remember(("ahp", options["pooling"]), lambda: ahp_weights(panel, general, options["pooling"]))


def mixed(judged: Weights, spread: Array, source: str, share: float) -> Weights:
    """Judged weights blended with those from each factor's `spread`."""
    notices = list(judged.notices) if share > 0 else []
    if share < 1 and not spread.any() and len(spread) > 1:
        message = "No factor tells the failure modes apart, so the weights from the ratings are equal."
        notices.append(Notice("no-spread", message))
    name = {0: source, 1: judged.source}.get(share, f"{judged.source}+{source}")  # type: ignore[call-overload]
    return Weights(blend(judged.values, unit(spread), share), name, judged.steps, notices)


def judged_or_own(study: Study, options: Options, own: Weights) -> tuple[Weights, bool]:
    """For a method with weights of its own: what somebody gave takes their place. Also, whether anybody did."""
    judged = subjective_weights(study, options)
    share = options["subjective_share"]
    if judged.source == "equal":
        unused = [notice for notice in judged.notices if notice.code != "equal-weights"]
        return replace(own, notices=[*own.notices, *unused]), False
    if share == 0:
        return own, True
    if share == 1:
        return judged, True
    values = blend(judged.values, own.values, share)
    return Weights(values, f"{judged.source}+{own.source}", judged.steps, [*judged.notices, *own.notices]), True


def idle_options(options: Options, judged: bool, own: tuple[str, ...] = ()) -> tuple[str, ...]:
    """Those that cannot move the ranking: the share with nothing to blend, or the options of unused `own` weights."""
    if not judged:
        return ("subjective_share",)
    return own if options["subjective_share"] == 1 else ()


def given_weights(panel: Panel, options: Options) -> Weights | None:
    given = options["weights"]
    return Weights(given_shares([given[key] for key in panel.factors]), "given") if given else None


def final_weights(panel: Panel, options: Options, own: Weights, parts: dict[str, Array] | None = None) -> Weights:
    """The `weights` option if given, else the method's `own`, with the table that shows their `parts`."""
    weights = given_weights(panel, options) or own
    note = f"The weights are {describe_source(weights.source)}."
    table = Step(
        "weights", "Factor weights", note, panel.factors, (parts or {}) | {"Weight": weights.values}, "factors"
    )
    return replace(weights, steps=[*own.steps, table])
