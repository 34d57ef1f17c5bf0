"""The tables of a Markdown file, given as UTF-8. It is turned into HTML, which it may hold too."""

import html
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.sheets.opening.web_pages import read_html

_BAR = re.compile(r"(?<!\\)\|")
_RULE = re.compile(r"[\s|+:=–—─━═┌┬┐├┼┤└┴┘╔╦╗╠╬╣╚╩╝-]*")
_TAG = re.compile(
    r"(?i)<!--|</?(a|b|br|center|code|del|div|em|font|i|img|kbd|li|mark|ol|p|s|small|span|strike|strong|su[bp]|u|ul"
    r"|t[dhr]|table|tbody|thead|details|summary)(\s[^>]*)?/?>"
)


def read_markdown(data: bytes) -> list[Sheet]:
    parser = MarkdownIt("commonmark", {"breaks": True}).enable(["table", "strikethrough"])
    parser.add_render_rule("html_inline", _tag_or_text)
    parser.add_render_rule("image", lambda *_: "")
    text = re.sub(r"\A---\n(.*?\n)---\n", r"\1\n", data.decode(), flags=re.DOTALL)
    sheets = read_html(parser.render("\n".join(_mended(text.split("\n")))).encode())
    for sheet in sheets:
        sheet.separator = "" if sheet.merged else "|"
    return sheets


def _tag_or_text(_renderer: Any, tokens: Sequence[Token], place: int, *_: Any) -> str:
    """A browser would hide the <id> of "no <id> is sent"."""
    content = tokens[place].content
    return content if _TAG.match(content) else html.escape(content)


def _is_a_line_of_a_table(line: str) -> bool:
    if re.match(r"([-*] )?\*\*[^*|]+(:\*\*|\*\*:)|#", line):  # as in "**Severity:** 8 | **Occurrence:** 3"
        return False
    return len(_BAR.findall(line)) > 1 or line.startswith("|") or (len(line) > 8 and _is_a_rule(line) and "+" in line)


def _is_a_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line) and re.search("[-=─━═–—]", line))


def _mended(lines: list[str]) -> Iterator[str]:
    """Tables as people type them: indented, drawn in a block of code, with no rule, or with cells too many."""
    lines = [re.sub("[┌┬┐├┼┤└┴┘╔╦╗╠╬╣╚╩╝]", "+", re.sub("[│┃║]", "|", line)) for line in lines]
    fence = ""
    for is_table, run in groupby(lines, lambda line: _is_a_line_of_a_table(line.lstrip("> \t"))):
        block = list(run)
        if is_table and (len(block) > 1 or block[0].lstrip().startswith("|")):
            yield from [fence, "", *_table([line.lstrip("> \t") for line in block]), "", fence]
            continue
        for line in block:
            if mark := re.match(r"\s*(```+|~~~+)[^`]*$", line):
                fence = "" if fence else mark[1]
            yield line


def _cells(line: str) -> list[str]:
    line = re.sub(r"`[^`|]*\|[^`\s]*`|`[^`\s|]+ \|\|? [^`|]+`", lambda code: _BAR.sub(r"\\|", code[0]), line.strip())
    cells = _BAR.split(line)
    return cells[line.startswith("|") : -1 if len(cells) > 1 and not cells[-1] else None]


def _table(lines: list[str]) -> list[str]:
    drawn = sum(_is_a_rule(line) and line.startswith("+") for line in lines) > 3
    rows = []
    for is_rule, run in groupby(
        enumerate(lines), lambda n: _is_a_rule(n[1]) and (n[0] == 1 or n[1].count("-") != n[1].count("|") - 1)
    ):
        cells = [] if is_rule else [_cells(line) for _, line in run]
        if drawn and cells and len({*map(len, cells)}) == 1:  # a row is all that stands between two rules
            cells = [[" ".join(parts) for parts in zip(*cells, strict=True)]]
        rows += cells
    if not rows:
        return []
    width = max(map(len, rows))
    rows.insert(1, ["-"] * width)
    return [f"| {' | '.join(cells + [''] * (width - len(cells)))} |" for cells in rows]
