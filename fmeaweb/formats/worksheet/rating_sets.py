"""Settles which of the candidate columns are the ratings, the experts' ratings, and those after the actions."""

import re
from collections import Counter
from itertools import combinations, product

from engine.results import listed
from fmeaweb.formats.worksheet.columns import Column, expert_label, product_share
from fmeaweb.formats.worksheet.doubts import Doubts
from fmeaweb.formats.worksheet.headings import fold, heading

Candidates = dict[str, list[Column]]

_CLEARLY_AFTER = re.compile(
    r"after|resid|revised|\bpost|re-?(rat|assess|eval)|mitigated|\bnach\b|apres|despues|后|後|잔여"
)
CONVINCING = 0.7  # the share of rows in which a product must give the RPN


def assign_ratings(columns: list[Column], candidates: Candidates, doubts: Doubts) -> None:
    products = _products(columns, candidates)
    if _assign_experts(columns, candidates, len(products), doubts):
        return
    before = {factor: _first_choices(own) for factor, own in _not_only_after(candidates, doubts).items()}
    main = {factor: own[0] for factor, own in before.items()}
    taken = {column.index for own in candidates.values() for column in own}
    unnamed = [c for c in reversed(columns) if c.numbers and c.is_unknown and c.index not in taken]
    for rpn in [column for column in products if not column.marked_after][:3] or products[:1] or unnamed[:2]:
        if proven := _proven_by(rpn, columns, before, doubts):
            main |= proven
            rpn.mean("rpn")
            break
    else:
        named = [c for c in products if c.title.own.has("rpn") and c.numbers and not c.marked_after]
        if named:
            named[0].mean("rpn")
    main |= _beside_its_partner(columns, main, doubts)
    for factor, column in main.items():
        column.mean("rating", factor)
    _assign_after(columns, candidates, main, doubts)


def _not_only_after(candidates: Candidates, doubts: Doubts) -> Candidates:
    """A column for after the actions is no factor, even where there is none for before them."""
    has_first_set = any(not column.marked_after for own in candidates.values() for column in own)

    def is_later(column: Column) -> bool:
        parts = column.title.parts[:2]
        is_plain = any(_CLEARLY_AFTER.search(fold(part.text)) for part in parts)
        return column.marked_after and (is_plain or (has_first_set and any(part.has("after") for part in parts)))

    later = [factor for factor, own in candidates.items() if all(map(is_later, own))]
    if labels := [column.label for factor in later for column in candidates[factor] if column.filled]:
        advice = "To rank by them, say what the columns mean."
        doubts.add("only-after", f"Not ranked, as they are for after the actions: column {listed(labels)}. {advice}")
    return {factor: own for factor, own in candidates.items() if factor not in later}


def _beside_its_partner(columns: list[Column], main: dict[str, Column], doubts: Doubts) -> dict[str, Column]:
    """Severity comes with occurrence. If one is missing, and one unknown column of ratings stands by the other."""
    missing = [factor for factor in "SO" if factor not in main]
    if len(missing) != 1:
        return {}
    partner = main["O" if missing == ["S"] else "S"]
    beside = [
        column
        for column in columns
        if abs(column.index - partner.index) == 1 and column.role == "ignore" and column not in main.values()
        if column.is_unknown and column.title.own.text and not column.marked_after
        if (column.on_a_scale and partner.numbers) or (column.holds_words and partner.holds_words)
        if column.numbers != list(range(1, len(column.sample) + 1))
    ]
    if len(beside) != 1:
        return {}
    reason = f"Column {beside[0].label} holds ratings and stands beside column {partner.letters}"
    doubts.add("columns-guessed", f"{reason}, so we take it as {missing[0]}. Check that.")
    return {missing[0]: beside[0]}


def _products(columns: list[Column], candidates: Candidates) -> list[Column]:
    """Those that may hold an RPN, the likeliest first."""
    rated = {column.index for own in candidates.values() for column in own}

    def named(column: Column) -> bool:
        return any(part.has("rpn") for part in column.title.parts[: 1 if column.title.own.text else 2])

    def hinted(column: Column) -> bool:
        own = column.title.own
        return own.is_product or own.has("criticality", "hazard", "product") or own.text.upper() in ("C", "R")

    def partial(column: Column) -> bool:
        return len(re.findall(r"[×*]|\sx\s", column.title.own.text)) == 1 and len(candidates) > 2

    free = [c for c in columns if c.index not in rated and not c.holds_text and not partial(c)]
    return (
        [c for c in free if named(c)]
        or [c for c in free if hinted(c)]
        or [c for c in free if c.numbers and not c.on_a_scale]
    )


def _first_choices(own: list[Column]) -> list[Column]:
    """Before the actions if there is such, and a number sooner than its word."""
    early = [column for column in own if not column.marked_after] or own
    early = [column for column in early if column.filled] or early
    worded_twins = [c for c in early if not c.numbers and any(o.numbers and abs(o.index - c.index) == 1 for o in early)]
    return sorted(early, key=lambda column: (column in worded_twins, not column.title.own.has("mean")))


def _proven_by(rpn: Column, columns: list[Column], choices: Candidates, doubts: Doubts) -> dict[str, Column] | None:
    """The columns whose product is the RPN. One that no heading names takes the place of a missing factor."""
    named = [factor for factor in "SOD" if factor in choices]
    for factors in (named, list(choices)):
        for chosen in product(*(choices[factor][: 4 if len(factors) < 5 else 1] for factor in factors)):
            if len(chosen) > 1 and product_share(rpn, chosen) >= CONVINCING:
                return dict(zip(factors, chosen, strict=True))
    known = {factor: choices[factor][0] for factor in named if choices[factor][0].filled}
    spare = [c for c in columns if c.on_a_scale and not c.marked_after and c is not rpn and c not in known.values()][
        :12
    ]
    for wanted in ("SOD", "SO") if "D" not in known else ("SOD",):
        missing = [factor for factor in wanted if factor not in known]
        for others in combinations(spare, len(missing)) if missing and len(set(rpn.numbers)) > 1 else ():
            if product_share(rpn, [*known.values(), *others]) >= CONVINCING:
                found = dict(zip(missing, others, strict=True))
                taken = listed([f"{column.label} as {factor}" for factor, column in found.items()])
                reason = f"The headings do not say, but the product gives column {rpn.label}"
                doubts.add("columns-guessed", f"{reason}, so we take column {taken}. Check that.")
                return known | found
    return None


def _assign_experts(columns: list[Column], candidates: Candidates, products: int, doubts: Doubts) -> bool:
    """A column for each expert: the same labels stand under every factor."""
    labelled = {
        factor: [(label, c) for c in own if not c.marked_after and (label := expert_label(c))]
        for factor, own in candidates.items()
    }
    seen = Counter(label for own in labelled.values() for label in dict(own))
    experts = [label for label in seen if seen[label] >= min(2, len(candidates)) and not heading(label).has("mean")]
    if len(experts) < 2 or set(candidates) - {factor for factor, own in labelled.items() if len(own) > 1}:
        return False
    places = [[c.index for own in labelled.values() for label, c in own if label == expert] for expert in experts]
    in_blocks = max(places[0]) < min(places[1])
    if len(experts) == 2 and in_blocks and not all(heading(label).has("expert") for label in experts):
        between = [c for c in columns if max(places[0]) < c.index < min(places[1]) and c.holds_text]
        if between or (products > 1 and all(label.isdigit() for label in experts)):
            return False
        reading = f"“{experts[0]}” and “{experts[1]}” are read as two experts."
        doubts.add("experts-guessed", f"{reading} If the second set is for after the actions, change its columns.")
    for factor, own in labelled.items():
        for expert in experts:
            if same := [column for label, column in own if label == expert]:
                max(same, key=lambda column: bool(column.numbers)).mean("rating", factor, expert)
        if after := [column for column in candidates[factor] if column.marked_after]:
            after[0].mean("after", factor)
        left = [label for label, c in own if c.role == "ignore" and c.filled and label not in experts]
        if left := [label for label in left if not heading(label).has("mean")]:
            doubts.add("column-unused", f"{listed(left)} stands under factor {factor} alone, and is left out.")
    return True


def _assign_after(columns: list[Column], candidates: Candidates, main: dict[str, Column], doubts: Doubts) -> None:
    last = max((column.index for column in main.values()), default=0)
    for factor, column in main.items():
        # Words far from a column of numbers are a legend beside the table.
        others = [
            c
            for c in candidates.get(factor, ())
            if c.role == "ignore" and not (c.filled and column.numbers and not c.numbers)
        ]
        later = [c for c in others if c.marked_after and not column.marked_after] or [
            c for c in others if c.index > last + 1
        ]
        later = later or [c for c in others if c.index > last and c.numbers and column.numbers]
        if later:
            max(later[:2], key=lambda c: bool(c.numbers) and c.index - later[0].index < 2).mean("after", factor)
        if unused := [c.label for c in others if c.role == "ignore" and c.numbers]:
            doubts.add("column-unused", f"Column {column.label} gives {factor}. Not used: {listed(unused)}.")
        if column.marked_after and not later:
            doubts.add(
                "after-as-first",
                f"Column {column.label} seems to be for after the actions, but it is the only {factor}.",
            )
    second_set = [column for column in columns if column.role == "after"]
    if len(second_set) == 1 and not second_set[0].marked_after and not second_set[0].title.own.pure:
        second_set[0].mean("ignore")  # such as the frequency of a maintenance task
    unmarked = [c.letters for c in columns if c.role == "after" and c.filled and not c.marked_after]
    if unmarked and not any(c.index > last and c.title.own.has("action") for c in columns):
        doubts.add("after-guessed", f"Columns {listed(unmarked)} are read as the ratings after the actions.")
