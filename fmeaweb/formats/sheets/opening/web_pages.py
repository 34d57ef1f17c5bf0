"""The tables of an HTML page, given as UTF-8."""

import re
from collections.abc import Iterator

from selectolax.lexbor import LexborHTMLParser, LexborNode

from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.sheets.opening.outline import LOWEST_LEVEL, Cell, Outline, laid_out, tidy

_UNSEEN = ["script", "style", "template", "head", "svg", "button", "noscript"]
_LINES = {"p", "div", "li", "br", "tr", "dd", "pre", "blockquote", "section", "summary", "hr"}
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_STRUCK = ("del", "s", "strike")


def read_html(data: bytes) -> list[Sheet]:
    page = LexborHTMLParser(data.decode())
    page.strip_tags(_UNSEEN)
    outline = Outline()
    if page.body:
        _walk(page.body, outline)
    return outline.sheets


def _children(node: LexborNode) -> Iterator[LexborNode]:
    return (child for child in node.iter(include_text=True) if child.tag != "-comment")


def _walk(node: LexborNode, outline: Outline) -> None:
    loose: list[str] = []
    for child in _children(node):
        tag = child.tag or ""
        is_structure = tag in (*_HEADINGS, "table") or (tag != "-text" and child.css_first("table,h1,h2,h3,h4,h5,h6"))
        if not is_structure and not (tag in ("p", "summary") and _is_bold(child)):
            loose.append(_text(child))
            continue
        outline.prose("".join(loose))
        loose.clear()
        if tag in (*_HEADINGS, "p", "summary") and not child.css_first("table"):
            text = tidy(_text(child))
            if tag not in _HEADINGS and re.search("[:：]", text):
                outline.prose(text)
            if tag in _HEADINGS or not text.endswith((":", "：")):
                outline.heading(text, _HEADINGS.get(tag, LOWEST_LEVEL))
        elif tag == "table":
            _table(child, outline)
        else:
            _walk(child, outline)
    outline.prose("".join(loose))


def _is_bold(node: LexborNode) -> bool:
    """A line that is all in bold serves as a heading, unless it ends in a rating."""
    parts = [child for child in _children(node) if child.text().strip()]
    return len(parts) == 1 and parts[0].tag in ("b", "strong") and not re.search(r"[:：]\s*\d", parts[0].text())


def _text(node: LexborNode, with_struck: bool = False) -> str:
    tag = node.tag
    if tag == "-text":
        return re.sub(r"\s+", " ", node.text())
    if re.search(r"display: *none", node.attributes.get("style") or "") and tag not in ("td", "th"):
        return ""
    if tag == "input":
        return "" if node.attributes.get("type") in ("hidden", "checkbox") else node.attributes.get("value") or ""
    if tag == "select":
        chosen = node.css_first("option[selected]")
        return chosen.text() if chosen else ""
    if tag in _STRUCK and not with_struck:
        return " "
    text = "".join(_text(child, with_struck) for child in _children(node))
    if tag == "sup" and text.strip():
        return f"^{text}"  # or a footnote would make 81 of 8
    if tag == "dt":
        return f"\n{text.rstrip(': ')}: "
    if tag == "dd":
        return f"{text}\n"
    return f"\n{text}\n" if tag in _LINES else f" {text} " if tag in ("td", "th") else text


def _span(cell: LexborNode, name: str, rest: int) -> int:
    given = re.match(r"\s*(\d{1,6})", cell.attributes.get(name) or "1")
    return (int(given[1]) or rest) if given else 1


def _is_struck(cells: list[LexborNode]) -> bool:
    return any(cell.css_first(",".join(_STRUCK)) for cell in cells) and not any(_text(cell).strip() for cell in cells)


def _table(table: LexborNode, outline: Outline) -> None:
    groups = sorted(table.iter(), key=lambda group: {"thead": 0, "tfoot": 2}.get(group.tag or "", 1))
    lines = []
    holders = []
    struck: list[str] = []
    for group in groups:
        if group.tag == "caption":
            outline.heading(_text(group), LOWEST_LEVEL)
        rows = [row for row in group.iter() if row.tag == "tr"]
        for place, row in enumerate(rows):
            left = len(rows) - place
            cells = [cell for cell in row.iter() if cell.tag in ("td", "th")]
            holders += [cell for cell in cells if cell.css_first("table")]
            gone = _is_struck(cells)
            struck += [" ".join(_text(row, with_struck=True).split())] * gone
            lines.append(
                [
                    Cell(
                        "" if gone else tidy(_text(cell)) or _text(cell, with_struck=True),
                        min(_span(cell, "rowspan", left), left),
                        min(_span(cell, "colspan", 1), 1000),
                    )
                    for cell in cells
                ]
            )
    # A narrow table around others only lays out the page.
    if not holders or max(map(len, lines)) > 3:
        outline.table(*laid_out(lines), struck)
    else:
        for cell in holders:
            _walk(cell, outline)
