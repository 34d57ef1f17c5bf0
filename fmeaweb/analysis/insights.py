"""The second half of an analysis: how sure its rankings are. They are on show while this runs."""

from collections import defaultdict

import numpy as np

from engine.insight.agreement import concordance, influence, leans
from engine.insight.sensitivity import ranks_without_each_factor, sensitivity
from engine.insight.spread import cell_spread
from engine.insight.stability import simulate
from engine.ranking import prepare
from engine.ranks import rank
from engine.registry import METHODS, native_method
from engine.results import Json
from engine.study import Study
from fmeaweb.analysis.models import Analysis
from fmeaweb.analysis.parts import pack, save_parts
from fmeaweb.document.panel import build_panel
from fmeaweb.document.which_count import Counted, count_answers

ROWS_A_PART = 100


def add_insights(analysis: Analysis, given: Counted, counted: Counted, study: Study) -> None:
    """`given` holds the experts' own answers, and `counted` the analyst's re-ratings in their place."""
    keys, top_k = list(study.outcomes(list(METHODS))), analysis.top_k or 1

    def report(stage: str, percent: float) -> None:
        if (stage, int(percent)) != (analysis.stage, analysis.percent):
            analysis.report(stage=stage, percent=int(percent))

    simulated = simulate(study, keys, analysis.seed, top_k, lambda done: report("Testing the ranks", 50 + 25 * done))
    packed = {f"stability:{key}": pack(found) for key, found in simulated.items()}
    for done, key in enumerate(keys):
        report("Varying the weights and options", 75 + 15 * done / len(keys))
        packed[f"sensitivity:{key}"] = pack(sensitivity(study, key))
        packed[f"without:{key}"] = pack(ranks_without_each_factor(study, key))
    report("Comparing the experts", 90)
    own = study if given is counted else prepare(build_panel(given), study.options)
    lead = given.document.effective_settings().lead_method
    lead = lead if lead in keys else native_method(given.document.scale)
    packed["agreement"] = pack(_agreement(study, own, lead if lead in keys else keys[0], top_k))
    packed["rounds"] = pack(_rounds(analysis, given, own))
    save_parts(analysis, packed | _answers(given), stage="", percent=100)


def _agreement(study: Study, own: Study, method: str, top_k: int) -> Json:
    panel = own.panel
    if not panel.failure_modes:
        panel = study.panel
    answers = np.bincount(panel.answers.expert, minlength=len(panel.experts)).tolist()
    experts = [
        {"expert": key, "answers": answers[place], "lean": lean, **influence(study, method, top_k, place)}
        for place, (key, lean) in enumerate(zip(panel.experts, leans(panel), strict=True))
        if answers[place]
    ]
    cells = {
        name: table.round(6) if table.dtype == float else table for name, table in cell_spread(panel)._asdict().items()
    }
    return {
        "failure_modes": panel.failure_modes,
        "cells": {name: table.tolist() for name, table in cells.items()},
        "method": method,
        "experts": experts,
    }


def _rounds(analysis: Analysis, given: Counted, latest: Study) -> list[Json]:
    """Ranks and concordance as they stood after each round that has answers."""
    document, found = given.document, []
    numbers = sorted({answer.round for answer in document.answers() if answer.round <= (analysis.round or 1)})
    for number in numbers:
        study = latest
        if number != numbers[-1]:
            study = prepare(build_panel(count_answers(document, number, analysis.include_drafts)), latest.options)
        if study.panel.failure_modes:
            ranks = {key: rank(outcome.score).tolist() for key, outcome in study.outcomes(list(METHODS)).items()}
            about = {
                "failure_modes": study.panel.failure_modes,
                "ranks": ranks,
                "concordance": concordance(study.panel),
            }
            found.append({"round": number, **about})
    return found


def answers_part(place: int) -> str:
    """The part that holds the answers to the failure mode at this place in the project."""
    return f"answers:{place // ROWS_A_PART}"


def _answers(given: Counted) -> dict[str, bytes]:
    document = given.document
    voiced = {expert.key for expert in document.experts if expert.weight > 0}
    answers, comments = defaultdict(list), defaultdict(list)
    for rating in given.ratings:
        if rating.expert in voiced:
            answers[rating.failure_mode].append((rating.expert, rating.factor, rating.value, rating.confidence))
    for rating in given.eligible(rating for rating in document.ratings if rating.comment):
        comments[rating.failure_mode].append((rating.expert, rating.factor, rating.round, rating.comment))
    parts: dict[str, Json] = defaultdict(dict)
    for place, mode in enumerate(document.failure_modes):
        about = {"effect": mode.effect, "controls": mode.controls}
        parts[answers_part(place)][mode.key] = about | {"answers": answers[mode.key], "comments": comments[mode.key]}
    return {name: pack(part) for name, part in parts.items()}
