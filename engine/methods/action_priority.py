"""High, medium or low priority from a table of severity, occurrence and detection.

The table is the one on which four public transcriptions of the AIAG & VDA 2019 handbook agree.
It has not been checked against the handbook.
"""

import numpy as np

from engine.errors import NotApplicableError
from engine.hazards import crisp_working
from engine.methods.rpn import CLASSIC
from engine.numeric import Array, round_half_up
from engine.options import Options
from engine.results import Notice, Outcome, Step, Variation, Working, listed, named
from engine.scales import TEN_POINT
from engine.study import Method, Study

LABELS = "LMH"
# A line for each band of severity, a word for each of occurrence, a letter for each of detection.
_BANDS = (
    "LLLL LLLL LLLL LLLL LLLL",
    "LLLL LLLL LLLL LLLL LLMM",
    "LLLL LLLL LLLM LMMM MMHH",
    "LLLL LLMM MMMH MHHH HHHH",
    "LLLL LLMH MHHH HHHH HHHH",
)
_BAND_STARTS = ((2, 4, 7, 9), (2, 4, 6, 8), (2, 5, 7))
_SCORES = np.array([[[LABELS.index(letter) + 1.0 for letter in word] for word in line.split()] for line in _BANDS])
HAZARDOUS = 9


def action_priority(rounded: Array) -> Array:
    """3, 2 or 1 for whole ratings of (..., S O D)."""
    return _SCORES[tuple(np.digitize(rounded[..., axis], starts) for axis, starts in enumerate(_BAND_STARTS))]


def run(study: Study, options: Options) -> Outcome:
    panel = study.panel
    if panel.scale != TEN_POINT:
        raise NotApplicableError("needs the 1-10 scale")
    if not set(CLASSIC) <= set(panel.factors):
        raise NotApplicableError("needs factors with the keys S, O and D")
    columns = [panel.factors.index(key) for key in CLASSIC]
    rounded = round_half_up(panel.means()[:, columns])
    score = action_priority(rounded)

    def vary(change: Variation) -> Array:
        return action_priority(round_half_up(change.means(panel)[..., columns]))

    def explain() -> Working:
        labels = [LABELS[int(value) - 1] for value in score]
        note = "The means, rounded half up, looked up in the action priority table."
        table = named(CLASSIC, rounded) | {"Priority": labels}
        working = crisp_working(panel, Step("rounded", "Rounded ratings", note, panel.failure_modes, table))
        working.per_row["label"] = labels
        if severe := [panel.failure_modes[row] for row in np.flatnonzero((rounded[:, 0] >= HAZARDOUS) & (score == 1))]:
            message = f"The priority of {listed(severe)} is low although the severity is 9 or 10."
            working.notices.append(Notice("severe-but-low", message, {"failure_modes": severe}))
        return working

    return Outcome(score, None, vary, explain)


METHOD = Method(
    "action-priority",
    "Action priority",
    "High, medium or low from a fixed table that looks at severity first.",
    run,
    baseline=True,
)
