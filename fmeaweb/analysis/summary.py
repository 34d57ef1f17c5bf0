"""Works out what the dashboard shows beside the rankings."""

import msgspec

from engine.insight.spread import positions
from engine.panel import Panel
from engine.ranking import general_result
from engine.ranks import rank
from engine.registry import METHODS
from engine.study import Study
from fmeaweb.analysis.part_types import Amounts, FactorLabels, LastRound, ModeLabels, Summary
from fmeaweb.document.gravity import of_top_severity
from fmeaweb.document.pooling import pooled_amounts
from fmeaweb.document.results import BeforeAndAfter, Noise, Notice
from fmeaweb.document.which_count import Timeline


def summarise(timeline: Timeline, everything: Panel, study: Study, compared: list[BeforeAndAfter]) -> Summary:
    """`everything` has the unranked failure modes too: a missing detection rating must not hide a hazard."""
    document = timeline.document
    general = general_result(study)
    ranked = study.panel
    ratings = ranked.pool(positions(ranked)[None])[0].round(9).tolist() if ranked.failure_modes else []
    return Summary(
        name=document.name,
        scale=document.scale,
        factors=FactorLabels(list(ranked.factors), [factor.name or factor.key for factor in document.factors]),
        failure_modes={mode.key: ModeLabels(mode.name, mode.item, mode.cause) for mode in document.failure_modes},
        experts={expert.key: expert.name or expert.key for expert in document.experts},
        invited=len(timeline.voters),
        answered=len({a.expert for answers in timeline.answers.values() for a in answers if a.value is not None}),
        last_round=_last_round(timeline),
        noise=msgspec.convert(general["noise"], dict[str, Noise]),
        by_the_team=sum(
            count.alone.kind != "rerating"
            for (_, factor), count in timeline.counted.cells.items()
            if count.alone and factor not in timeline.measures
        ),
        ranked=list(ranked.failure_modes),
        unranked=general["unranked"],
        notices=msgspec.convert(general["notices"], list[Notice]),
        ratings=ratings,
        ranks=ranks_by_method(study),
        options=dict(study.options),
        amounts=_amounts(timeline),
        severe=of_top_severity(everything),
        rerated={row.failure_mode: row.after.rpn < row.before.rpn for row in compared if row.source != "target"},
    )


def _amounts(timeline: Timeline) -> dict[str, Amounts]:
    amounts = {key: Amounts(measure.unit, {}) for key, measure in timeline.measures.items()}
    for (mode, factor), amount in pooled_amounts(timeline.counted).items():
        amounts[factor].values[mode] = amount
    return amounts


def _last_round(timeline: Timeline) -> LastRound | None:
    number = timeline.round or max((round.number for round in timeline.document.rounds), default=1)
    if number == 1:
        return None
    answers = (answer for own in timeline.answers.values() for answer in own)
    answered = {answer.expert for answer in answers if answer.round == number and answer.value is not None}
    counting = {
        rating.expert for count in timeline.counted.cells.values() if not count.alone for rating in count.ratings
    }
    assigned = next((round.asked for round in timeline.document.rounds if round.number == number), None)
    asked = None if assigned is None else len(timeline.voters & (assigned.keys() | answered))
    return LastRound(number, len(answered), len(counting - answered), asked)


def ranks_by_method(study: Study) -> dict[str, list[int]]:
    return {key: rank(outcome.score).tolist() for key, outcome in study.outcomes(list(METHODS)).items()}
