"""How the answers to one failure mode are spread, with no names."""

import numpy as np

from engine.insight.spread import is_disputed
from fmeaweb.document.pooling import pooled_answers
from fmeaweb.document.which_count import time_of
from fmeaweb.projects.models import Project
from fmeaweb.workflows.meeting.shapes import Spread
from fmeaweb.workflows.team_ratings import timeline_of


def spreads_of(project: Project, key: str) -> list[Spread]:
    timeline = timeline_of(project, [key])
    pooled = pooled_answers(timeline.counted)
    scale = project.rating_scale

    def spread(factor: str) -> Spread:
        cell = key, factor
        answers = timeline.count(cell, before=time_of("settled", timeline.document.last_round())).answers
        shares = np.array([scale.shares(a.value) for a in answers if a.value is not None]).reshape(-1, scale.size)
        counts = {term: round(float(n), 2) for term, n in zip(scale.terms, shares.sum(axis=0), strict=True) if n}
        alone = timeline.count(cell).alone
        return Spread(
            factor=factor,
            counts=counts,
            cant_judge=len(answers) - len(shares),
            disputed=len(shares) > 1 and bool(is_disputed(np.std(shares @ scale.positions), scale)),
            value=pooled.get(cell),
            source=alone.kind if alone else "experts",
            reason=alone.rating.comment if alone and alone.rating else "",
        )

    return [spread(factor.key) for factor in timeline.document.factors if not factor.measure]
