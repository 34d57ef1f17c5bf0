"""A project as the rows that its workbook and its CSV files hold."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from msgspec import UNSET

from engine.scales import Value
from fmeaweb.document import schema as doc
from fmeaweb.document.matching import expert_labels
from fmeaweb.document.schema import Cell
from fmeaweb.document.sheet.actions import NO_ENTRY, said_of
from fmeaweb.document.stages import stages_of
from fmeaweb.document.which_count import ANALYST, Timeline
from fmeaweb.formats.worksheet.headings import heading
from fmeaweb.formats.worksheet.measuring import name_with_measure
from fmeaweb.formats.worksheet.own_layout import ACTION_HEADINGS, ANSWER_HEADINGS, DESCRIBING, TEXT_ORDER
from fmeaweb.formats.worksheet.values import written

Row = list[Any]
_PLAN_HEADINGS = ["Cost", "Expected ratings", "Required"]


def described(mode: doc.FailureMode) -> Row:
    return [mode.key, *(getattr(mode, field) for field in TEXT_ORDER)]


def factor_heading(factor: doc.Factor) -> str:
    """Marked as a factor unless its name says which it is."""
    text = f"{name_with_measure(factor)} ({factor.key})"
    return text if heading(text).factor == factor.key and heading(text).pure else f"Factor: {text}"


class ShownRatings(NamedTuple):
    """The pooled ratings in a worksheet's two sets of columns."""

    before: dict[Cell, Value]
    after: dict[Cell, Value]


def shown_ratings(document: doc.Document) -> ShownRatings:
    stages = stages_of(Timeline(document))
    return ShownRatings(stages.pooled_before(), stages.pooled_after())


def worksheet_rows(
    document: doc.Document, shown: ShownRatings, results: Mapping[str, Mapping[str, Any]], order: Iterable[str]
) -> list[Row]:
    """The header and a row for each failure mode. `results` are further columns by heading, each by key."""
    modes = {mode.key: mode for mode in document.failure_modes}
    actions = defaultdict(list)
    for action in document.actions:
        actions[action.failure_mode].append(action)

    def ratings(stage: dict[Cell, Value], key: str) -> Row:
        return [written(stage.get((key, factor.key), "")) for factor in document.factors]

    titles = [factor_heading(factor) for factor in document.factors]
    planned = _has_plans(document)
    rows: list[Row] = [
        [
            *DESCRIBING,
            *titles,
            *results,
            *ACTION_HEADINGS,
            *_PLAN_HEADINGS * planned,
            *(f"{title} after actions" for title in titles),
        ]
    ]
    for key in dict.fromkeys([*(key for key in order if key in modes), *modes]):
        found = [column.get(key) for column in results.values()]
        rows.append(
            [
                *described(modes[key]),
                *ratings(shown.before, key),
                *found,
                *_action_cells(actions[key], planned),
                *ratings(shown.after, key),
            ]
        )
    return rows


def _has_plans(document: doc.Document) -> bool:
    """Otherwise the files keep the columns that programs know."""
    return any(action.cost is not None or action.expected or action.required for action in document.actions)


def _plan_cells(action: doc.Action) -> Row:
    return ["" if action.cost is None else action.cost, said_of(action, "expected"), said_of(action, "required")]


def _action_cells(actions: list[doc.Action], planned: bool) -> Row:
    """Several actions get a line each in every cell, so that none takes another's owner or date."""
    lines = [
        [action.title, action.owner, str(action.due or ""), action.status, *_plan_cells(action) * planned]
        for action in actions
    ]
    if len(lines) <= 1:
        return lines[0] if lines else [""] * len(ACTION_HEADINGS + _PLAN_HEADINGS * planned)
    return [
        "\n".join(" ".join(str(text).split()) or NO_ENTRY for text in column) for column in zip(*lines, strict=True)
    ]


def counting_answer_rows(document: doc.Document) -> Iterator[Row]:
    """The ratings that count, in a row for each failure mode and author."""
    cells = Timeline(document).counted.cells.values()
    ratings = [rating for count in cells for rating in (count.ratings if count.alone else count.answers)]
    return _answer_rows(document, [(rating, ()) for rating in ratings], [])


def every_answer_rows(document: doc.Document) -> Iterator[Row]:
    """Every rating as it was given, in a row for each failure mode, expert and round."""
    drafts = {(response.expert, response.round) for response in document.responses if response.draft}
    entries = [(r, (r.round, "no" if (r.expert, r.round) in drafts else "yes")) for r in document.ratings]
    entries += [(r, (r.round, "no")) for r in (document.unsubmitted or doc.Unsubmitted()).ratings]
    return _answer_rows(document, entries, ["Round", "Submitted"])


def _answer_rows(document: doc.Document, entries: Sequence[tuple[doc.Rating, tuple]], more: list[str]) -> Iterator[Row]:
    """Each rating comes with its values for the `more` headings."""
    authors = expert_labels(document.experts) | {ANALYST: doc.RERATER}
    names = {mode.key: mode.name for mode in document.failure_modes}
    parts = [part for part in ("confidence", "comment") if any(getattr(rating, part) for rating, _ in entries)]
    groups: dict[tuple[str, str, tuple], dict[str, doc.Rating]] = defaultdict(dict)
    for rating, state in entries:
        groups[rating.failure_mode, rating.expert, state][rating.factor] = rating
    titles = [title for f in document.factors for title in (factor_heading(f), *(f"{f.key} {part}" for part in parts))]
    yield [ANSWER_HEADINGS[0], *more, *ANSWER_HEADINGS[1:], *titles]
    for (mode, expert, state), given in groups.items():
        row: Row = [authors[expert], *state, mode, names[mode]]
        for factor in document.factors:
            own = given.get(factor.key) or doc.Rating("", "", "")
            row += [
                "" if (stated := own.given) is UNSET else written(stated),
                *(getattr(own, part) or "" for part in parts),
            ]
        yield row


def action_rows(document: doc.Document) -> list[Row]:
    names = {mode.key: mode.name for mode in document.failure_modes}
    planned = _has_plans(document)
    return [["Key", "For", "Action", "Kind", "Owner", "Due", "Status", "Notes", *_PLAN_HEADINGS * planned]] + [
        [
            a.failure_mode,
            names[a.failure_mode],
            a.title,
            a.kind,
            a.owner,
            str(a.due or ""),
            a.status,
            a.notes,
            *_plan_cells(a) * planned,
        ]
        for a in document.actions
    ]
