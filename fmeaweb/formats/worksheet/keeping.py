"""Keeps all that a sheet says beside what is ranked: each column in its place, the header block, and loose lines."""

import re
from collections.abc import Sequence

from engine.methods.rpn import CLASSIC
from engine.numeric import half_up
from engine.results import listed
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.columns import KINDS, has_action_priority, unused_key, usual_column
from fmeaweb.document.sheet.texts import TextColumns, joined
from fmeaweb.document.sheet.view import priority_of
from fmeaweb.formats.worksheet.columns import Column
from fmeaweb.formats.worksheet.doubts import Doubts
from fmeaweb.formats.worksheet.header_block import header_fields
from fmeaweb.formats.worksheet.headings import fold
from fmeaweb.formats.worksheet.rows import Record
from fmeaweb.formats.worksheet.table import Table
from fmeaweb.formats.worksheet.values import stated_number
from fmeaweb.formats.worksheet.vocabulary import DITTO

MOST_COLUMNS = limits.COLUMNS - 2 * limits.FACTORS - 20  # which leaves room for the usual ones
_BY_ROLE: dict[str, doc.Meaning] = {
    "key": "number", "name": "failure-mode", "item": "item", "effect": "effect", "cause": "cause",
    "controls": "controls", "action": "action", "taken": "action-taken", "owner": "owner", "due": "due",
    "status": "status", "cost": "cost", "expected": "expected", "required": "required",
    "rating": "rating", "after": "after", "rpn": "rpn",
}  # fmt: skip
_CONTINUED = (
    "number",
    "higher-level",
    "focus-element",
    "lower-level",
    "higher-function",
    "function",
    "lower-function",
    "requirement",
)
_PREVENTS = re.compile(r"preven|vermeid|预防|預防|予防|예방")
_NUMBERS = re.compile(r"(op|pos|seq|line|row)\W*(no|nr|number|#)?\W*")
_JUNK = re.compile(r"#[A-Z/0-]+[!?]?")


def keep_the_sheet(table: Table, groups: Sequence[Sequence[Record]], document: doc.Document, doubts: Doubts) -> None:
    """`groups` has the records of each of the document's failure modes."""
    sheet = table.sheet
    kept = _kept_columns(table, groups, document, doubts)
    columns = [column for column, _ in kept]
    texts = TextColumns(columns)
    above = doc.FailureMode("")
    rated = {rating.cell for rating in document.ratings}
    targets = {rerating.failure_mode: rerating.values for rerating in document.reratings}
    for place, mode in enumerate(document.failure_modes):
        cells = {column.key: own[place] for column, own in kept}
        for column in columns:
            has_number = (
                (mode.key, column.factor) in rated
                if column.meaning == "rating"
                else column.factor in targets.get(mode.key, ())
            )
            if has_number or (column.meaning == "rpn" and all((mode.key, f.key) in rated for f in document.factors)):
                cells[column.key] = ""
        for field, keys in texts.by_field.items():
            if getattr(mode, field) and len(keys) == 1:
                cells[keys[0]] = ""
            elif getattr(mode, field) == getattr(above, field) != joined(cells[key] for key in keys):
                cells |= {key: above.cells.get(key, "") for key in keys}
        mode.cells = {key: text for key, text in cells.items() if text}
        above = mode
    header = header_fields(sheet, range(table.header.top))
    notes = _loose_lines(table, {row for group in groups for r in group for row in (r.row, *r.more_rows)})
    if max(len(header), len(notes)) > limits.HEADER_LINES:
        doubts.add("text-unused", f"Of the text around the table, only the first {limits.HEADER_LINES} lines are kept.")
    about = fold(" ".join([sheet.name, *(f"{f.label} {f.value}" for f in header), *(c.heading for c in columns)]))
    is_process = re.search(r"pfmea|process (fmea|step|failure|item|respons|func)|prozess|operation|工序", about)
    most = limits.HEADER_LINES
    document.worksheet = doc.Worksheet("process" if is_process else "design", header[:most], columns, notes[:most])


def _loose_lines(table: Table, used: set[int]) -> list[str]:
    sheet = table.sheet
    headings = sheet.rows[table.header.top : table.header.end]
    lines = []
    for row in range(table.header.end, len(sheet.rows)):
        if row not in used and any(cells := sheet.rows[row]) and cells not in headings:
            texts = [text for text in cells if text and not _JUNK.fullmatch(text)]
            if any(re.search(r"[^\W\d]", text) for text in texts):
                lines.append("   ".join(texts)[: limits.TEXT_LENGTH])
    return lines


def _kept_columns(
    table: Table, groups: Sequence[Sequence[Record]], document: doc.Document, doubts: Doubts
) -> list[tuple[doc.Column, list[str]]]:
    """Each with its text for every failure mode."""
    known = {column.index: column for column in table.columns}
    factors = {factor.key: factor for factor in document.factors}
    by_expert = bool(table.having("expert"))
    kept: list[tuple[doc.Column, list[str]]] = []
    lost = []
    for index, title in enumerate(table.header.titles):
        column = known.get(index) or Column(index, title, ())
        meaning = _meaning(column, table)
        if not meaning or (column.factor and column.factor not in factors):
            continue
        if KINDS[meaning].single and any((own.meaning, own.factor) == (meaning, column.factor) for own, _ in kept):
            if column.factor:
                continue  # another expert's
            meaning = "own"
        answers = [_texts(table, column, group) for group in groups]
        # A formula that points at an empty cell shows 0.
        texts = [
            ""
            if own == ["0"] and meaning not in ("own", "number", "class", "requirement")
            else "\n".join(own)[: limits.TEXT_LENGTH]
            for own in answers
        ]
        if column.role == "ignore" and not any(texts) and not title.own.text:
            continue
        if _is_personal(table, column, meaning, answers) or (len(kept) >= MOST_COLUMNS and column.role == "ignore"):
            lost.append(column.label)
            continue
        usual = usual_column(meaning, factors.get(column.factor))
        usual.key = unused_key(usual.key, [own for own, _ in kept])
        if column.expert or (by_expert and column.factor):
            texts = [""] * len(texts)
        else:
            usual.heading, *bands = title.written or [""]
            usual.band = " › ".join(reversed(bands))[: limits.NAME_LENGTH]
        kept.append((usual, texts))
    if lost:
        doubts.add("text-unused", f"The text in column {listed(lost)} is not kept.")
    _continue_downwards(kept, document.failure_modes)
    _recognise_priorities(kept, document)
    return kept


def _texts(table: Table, column: Column, group: Sequence[Record]) -> list[str]:
    sheet = table.sheet
    found = []
    for record in group:
        for row in (record.row, *record.more_rows):
            top, left, *_ = sheet.spans.get((row, column.index), (row, column.index))
            text = sheet.cell(top, left) if left == column.index and top >= table.header.end else ""
            if text and not _JUNK.fullmatch(text):
                found.append(text)
    return list(dict.fromkeys(found))


def _meaning(column: Column, table: Table) -> doc.Meaning | None:
    """None for a column that holds answers, or that the user leaves out."""
    own = column.title.own
    words = fold(" ".join(column.title.written[:2]))
    if column.role in ("controls", "action"):
        prevents, detects = bool(_PREVENTS.search(fold(own.text))), own.has("D")
        noun = "control" if column.role == "controls" else "action"
        if prevents != detects:
            return f"{'prevention' if prevents else 'detection'}-{noun}"  # type: ignore[return-value]
    if column.role != "ignore":
        return _BY_ROLE.get(column.role)
    after = table.having("after")
    if after and column.index == after[-1].index + 1 and own.has("rpn"):
        return "after-rpn"
    level = (
        "higher-"
        if re.search(r"higher|process item", words)
        else "lower-"
        if re.search(r"lower|work element", words)
        else ""
    )
    item = next((other.index for other in table.having("item")), 0)
    name = table.having("name")[0].index
    if re.search(
        r"\bclass|special char|key char|^(sc|cc)\b|klass|besondere|特殊特性|分类|级别|spec\W*char|" + fold("특별특성"),
        fold(own.text),
    ):
        return "class"
    if own.has("function") and (level or own.subject in ("function", "item", "name")):
        is_requirement = re.search("requirement|要求", words) and not re.search(r"f[uo]n[ck]|功能", words)
        return "requirement" if is_requirement else f"{level}function"  # type: ignore[return-value]
    if (own.subject == "item" or level) and column.index < name and not column.holds_ratings:
        if not level and column.index > item and re.search("focus|process step", words):
            return "focus-element"
        return "lower-level" if level == "lower-" or (not level and column.index > item) else "higher-level"
    if own.subject in ("key", "numbering") or _NUMBERS.fullmatch(fold(own.text)):
        return "number"
    if re.search(r"complet|erledig", fold(own.text)) and own.subject in ("due", None):
        return "completed"
    return "remarks" if own.subject == "comment" else "own"


def _continue_downwards(kept: list[tuple[doc.Column, list[str]]], modes: Sequence[doc.FailureMode]) -> None:
    """A ditto mark means "as above", and so does a blank in a level of structure while its item goes on."""
    name = next(place for place, (column, _) in enumerate(kept) if column.meaning == "failure-mode")
    for row in range(1, len(modes)):
        goes_on = modes[row].item == modes[row - 1].item
        for place, (column, texts) in enumerate(kept):
            continued = place < name and column.meaning in _CONTINUED
            if texts[row].lower() in DITTO or (continued and goes_on and not texts[row]):
                texts[row] = texts[row - 1]
            goes_on &= not continued or texts[row] == texts[row - 1]


def _recognise_priorities(kept: list[tuple[doc.Column, list[str]]], document: doc.Document) -> None:
    """A column of action priorities is worked out from now on, but only if it agrees with our table."""
    ratings = {(column.meaning, column.factor): texts for column, texts in kept}
    for stage, meaning in (("rating", "ap"), ("after", "after-ap")):
        stated = [ratings.get((stage, factor), ()) for factor in CLASSIC]  # type: ignore[arg-type]
        if not has_action_priority(document) or not all(stated):
            continue
        numbers = ([stated_number(text[:40]) or 0 for text in row] for row in zip(*stated, strict=True))
        ours = [priority_of(*map(half_up, row)) if all(1 <= n <= 10 for n in row) else "" for row in numbers]
        start = next(place for place, (column, _) in enumerate(kept) if column.meaning == stage)
        for column, texts in kept[start:]:
            if column.meaning == "own" and re.search(r"\bAP\b|(?i:action priority)", column.heading):
                if all(text[:1].upper() in ("", own) for text, own in zip(texts, ours, strict=True)):
                    column.meaning = meaning  # type: ignore[assignment]
                    texts[:] = [""] * len(texts)
                break


def _is_personal(table: Table, column: Column, meaning: doc.Meaning, answers: list[list[str]]) -> bool:
    """Beside each expert's answers, a column may say who they are or what one of them thinks. Viewers would see it."""
    if column.role != "ignore" or not any(answers):
        return False
    if table.having("expert"):
        return meaning == "remarks" or any(len(own) > 1 or "@" in "".join(own) for own in answers)
    experts = {fold(other.expert) for other in table.columns if len(other.expert) > 1}
    return any(re.search(rf"\b{re.escape(name)}\b", fold(column.title.text)) for name in experts)
