"""Weights from the experts' rating of how much each factor matters."""

import numpy as np

from engine.fuzzy import ivif
from engine.numeric import denoise, unit
from engine.options import Options
from engine.panel import Panel
from engine.results import Notice, Step, Weights, listed, named


def importance_weights(panel: Panel, options: Options) -> Weights | None:
    """None unless every factor has an answer. `options` are those of ivif-multimoora."""
    answered = panel.importance.sum(axis=2).T > 0
    if not answered.any(axis=1).all():
        return None
    factor, expert = np.nonzero(answered)
    numbers = (panel.importance[expert, factor] @ ivif.NINE_TERM_NUMBERS).T
    voice = ivif.priority_voice(numbers, factor) if options["expert_weights"] == "priority" else 1.0
    say = np.zeros((len(factor), len(panel.factors)))
    say[np.arange(len(factor)), factor] = panel.expert_weights[expert] * voice
    pooled = ivif.mean(numbers, options["operator"], lambda values: values @ say / say.sum(axis=0))
    scores = denoise(ivif.score(pooled))
    step = Step(
        "importance",
        "Pooled importance",
        "The positive scores, scaled to sum to 1, are the judged weights.",
        panel.factors,
        named("abcd", pooled.T) | {"Score": ivif.score(pooled)},
        "factors",
    )
    notices = []
    if unimportant := [key for key, score in zip(panel.factors, scores, strict=True) if score == 0]:
        effect = "the judged weight there is zero" if scores.any() else "the judged weights are equal"
        message = f"The importance of {listed(unimportant, most=12)} is rated medium or less, so {effect}."
        notices.append(Notice("importance-zero", message, {"factors": unimportant}))
    if silenced := len(np.unique(factor[np.asarray(voice) == 0])) if np.ndim(voice) else 0:
        message = f"An importance of medium silences every later expert on {silenced} of the factors."
        notices.append(Notice("importance-silenced", message))
    return Weights(unit(scores), "importance", [step], notices)
