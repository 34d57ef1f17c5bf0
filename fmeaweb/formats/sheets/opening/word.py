"""The tables of a Word document, as it reads with its tracked changes accepted."""

import io
import re
from collections.abc import Iterator
from typing import Any

import docx
from docx.oxml.ns import qn

from fmeaweb.formats.sheets.grid import MOST_COLUMNS, Sheet
from fmeaweb.formats.sheets.opening.outline import LOWEST_LEVEL, Outline, without_slivers
from fmeaweb.formats.sheets.opening.refusals import RefusedError, checked_archive

_WRAPPERS = tuple(qn(f"w:{name}") for name in ("sdt", "sdtContent", "customXml", "ins", "moveTo"))
_SIGNS = {qn("w:tab"): " ", qn("w:br"): "\n", qn("w:cr"): "\n", qn("w:noBreakHyphen"): "-"}


def read_docx(data: bytes) -> list[Sheet]:
    checked_archive(data)
    document = docx.Document(io.BytesIO(data))
    styles = {style.style_id: style.name or "" for style in document.styles}
    outline = Outline()
    _walk(document.element.body, styles, outline)
    return outline.sheets


def _within(element: Any, *names: str) -> Iterator[Any]:
    """Its children of these kinds, also where a content control wraps them."""
    tags = [qn(f"w:{name}") for name in names]
    for child in element:
        if child.tag in tags:
            yield child
        elif child.tag in _WRAPPERS:
            yield from _within(child, *names)


def _setting(element: Any, path: str) -> str | None:
    """None if it is absent or switched off."""
    found = element.find("/".join(qn(f"w:{name}") for name in path.split("/")))
    value = None if found is None else found.get(qn("w:val"), "on")
    return None if value in ("0", "false") else value


def _walk(body: Any, styles: dict[str, str], outline: Outline) -> None:
    for block in _within(body, "p", "tbl"):
        if block.tag == qn("w:tbl"):
            _table(block, styles, outline)
            continue
        text = _paragraph(block)
        style = styles.get(_setting(block, "pPr/pStyle") or "", "")
        bold = all(_setting(run, "rPr/b") for run in block.iter(qn("w:r")) if run.text.strip())
        if level := re.fullmatch(r"(?i)heading (\d)|title|caption", style):
            outline.heading(text, int(level[1] or (LOWEST_LEVEL if style.lower() == "caption" else 0)))
        elif bold and not re.search("[:：]", text):
            outline.heading(text, LOWEST_LEVEL)
        else:
            outline.prose(text)


def _paragraph(paragraph: Any, with_struck: bool = False) -> str:
    parts = []
    for run in paragraph.iter(qn("w:r")):
        gone = run.getparent().tag in (qn("w:del"), qn("w:moveFrom")) or _setting(run, "rPr/vanish")
        if not gone and (with_struck or not _setting(run, "rPr/strike")):
            text = "".join(part.text or "" if part.tag == qn("w:t") else _SIGNS.get(part.tag, "") for part in run)
            parts.append(f"^{text}" if text.strip() and _setting(run, "rPr/vertAlign") == "superscript" else text)
    return "".join(parts)


def _text(cell: Any) -> str:
    paragraphs = list(cell.iter(qn("w:p")))
    return "\n".join(map(_paragraph, paragraphs)).strip() or "\n".join(_paragraph(p, True) for p in paragraphs)


def _table(table: Any, styles: dict[str, str], outline: Outline) -> None:
    rows: list[list[str]] = []
    spans: list[list[int]] = []
    open_spans: dict[int, list[int]] = {}
    holders = []
    struck = []
    for line in _within(table, "tr"):
        if _setting(line, "trPr/del"):
            continue
        texts = [""] * min(int(_setting(line, "trPr/gridBefore") or 0), MOST_COLUMNS)
        for cell in _within(line, "tc"):
            wide = int(_setting(cell, "tcPr/gridSpan") or 1)
            if len(texts) + wide > MOST_COLUMNS:
                raise RefusedError("too-large")
            goes_on = _setting(cell, "tcPr/vMerge") in ("on", "continue") and len(texts) in open_spans
            if goes_on:
                open_spans[len(texts)][2] = len(rows)
            else:
                spans.append([len(rows), len(texts), len(rows), len(texts) + wide - 1])
                open_spans[len(texts)] = spans[-1]
            holders += [cell] if any(True for _ in _within(cell, "tbl")) else []
            texts += ["" if goes_on else _text(cell), *[""] * (wide - 1)]
        if any(texts) and not any(_paragraph(paragraph).strip() for paragraph in line.iter(qn("w:p"))):
            struck.append(" ".join(texts))
            texts = []
        rows.append(texts)
    if holders and max(map(len, rows)) <= 3:
        for cell in holders:
            _walk(cell, styles, outline)
    else:
        outline.table(
            *without_slivers(rows, [(top, left, bottom, right) for top, left, bottom, right in spans]), struck
        )
