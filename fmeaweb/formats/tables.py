"""A project as the rows that its workbook and its CSV files hold."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from msgspec import UNSET

from fmeaweb.document import schema as doc
from fmeaweb.document.pooling import pooled_stages
from fmeaweb.document.which_count import count_answers
from fmeaweb.formats.worksheet.headings import heading
from fmeaweb.formats.worksheet.values import written

Row = list[Any]

# A worksheet reads from the item over the failure to its effect. Any further text follows.
_TEXT_ORDER = list(dict.fromkeys(["item", "name", "effect", *doc.MODE_TEXTS]))
DESCRIBING = ["Key", *(doc.MODE_TEXTS[field] for field in _TEXT_ORDER)]


def described(mode: doc.FailureMode) -> Row:
    return [mode.key, *(getattr(mode, field) for field in _TEXT_ORDER)]


def factor_heading(factor: doc.Factor) -> str:
    """Marked as a factor unless its name says which it is."""
    text = f"{factor.name or factor.key} ({factor.key})"
    return text if heading(text).factor == factor.key and heading(text).pure else f"Factor: {text}"


def worksheet_rows(document: doc.Document, results: Mapping[str, Mapping[str, Any]], order: Iterable[str]) -> list[Row]:
    """The header and a row for each failure mode. `results` are further columns by heading, each by key."""
    (pooled, after) = pooled_stages(document)
    factors = document.factors
    modes = {mode.key: mode for mode in document.failure_modes}
    actions = defaultdict(list)
    for action in document.actions:
        actions[action.failure_mode].append(action)
    titles = [factor_heading(factor) for factor in factors]
    rows = [[*DESCRIBING, *titles, *results, "Recommended actions", "Owner", "Due", "Status"]]
    rows[0] += [f"{title} after actions" for title in titles]
    for key in dict.fromkeys([*(key for key in order if key in modes), *modes]):
        row = described(modes[key]) + [written(pooled.get((key, factor.key), "")) for factor in factors]
        row += [column.get(key) for column in results.values()]
        row += [
            "\n".join(str(getattr(a, name) or "") for a in actions[key]).strip()
            for name in ("title", "owner", "due", "status")
        ]
        rows.append(row + [written(after.get((key, factor.key), "")) for factor in factors])
    return rows


def answer_rows(document: doc.Document, every_round: bool) -> Iterator[Row]:
    """A row for each expert and failure mode: every answer as given, or only those that count."""
    ratings = document.ratings
    if not every_round:
        voters = document.voters()
        ratings = [rating for rating in count_answers(document).ratings if rating.expert in voters]
    names = Counter(expert.name for expert in document.experts)
    experts = {
        e.key: e.name if e.name and names[e.name] == 1 else f"{e.name} {e.key}".strip() for e in document.experts
    }
    modes = {m.key: m for m in document.failure_modes}
    drafts = {(r.expert, r.round) for r in document.responses if r.draft}
    parts = [part for part in ("confidence", "comment") if any(getattr(rating, part) for rating in ratings)]
    groups: dict[tuple[str, str, int], dict[str, doc.Rating]] = defaultdict(dict)
    for rating in ratings:
        groups[rating.failure_mode, rating.expert, rating.round * every_round][rating.factor] = rating
    titles = [title for f in document.factors for title in (factor_heading(f), *(f"{f.key} {part}" for part in parts))]
    yield ["Expert", *["Round", "Submitted"] * every_round, "Key", "Failure mode", *titles]
    for (mode, expert, round), given in groups.items():
        state = [round, "no" if (expert, round) in drafts else "yes"] * every_round
        row: Row = [experts[expert], *state, mode, modes[mode].name]
        for factor in document.factors:
            own = given.get(factor.key) or doc.Rating("", "", "")
            row += ["" if own.value is UNSET else written(own.value), *(getattr(own, part) or "" for part in parts)]
        yield row


def action_rows(document: doc.Document) -> list[Row]:
    names = {mode.key: mode.name for mode in document.failure_modes}
    return [["Key", "For", "Action", "Kind", "Owner", "Due", "Status", "Notes"]] + [
        [a.failure_mode, names[a.failure_mode], a.title, a.kind, a.owner, str(a.due or ""), a.status, a.notes]
        for a in document.actions
    ]
