"""`fmeaweb rank FILE`."""

import argparse
import sys
from pathlib import Path

import msgspec

import engine
from engine.registry import METHODS
from engine.scales import SCALES
from fmeaweb import limits
from fmeaweb.document.ranking import rank_document
from fmeaweb.document.results import MethodResult, Notice, Result, SkippedMethod
from fmeaweb.formats.any_file import accepted, read_file
from fmeaweb.formats.worksheet.choices import SINGLE_CHOICES, make_choices
from fmeaweb.formats.worksheet.meanings import MEANINGS, meaning_of
from fmeaweb.formats.worksheet.reading import Reading
from fmeaweb.text import printable


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fmeaweb rank", description="Rank a project document or a worksheet.")
    parser.add_argument("file", type=Path)
    parser.add_argument(
        "--method", action="append", choices=METHODS, metavar="KEY", help=f"repeatable: {', '.join(METHODS)}"
    )
    parser.add_argument("--stability", action="store_true", help="add each rank's interval")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    sheet = parser.add_argument_group("worksheets", "Each of these is found from the file unless it is given.")
    sheet.add_argument("--sheet", metavar="NAME", help="or a document's table, such as 'Table 2'")
    sheet.add_argument(
        "--all-sheets",
        action=argparse.BooleanOptionalAction,
        help="read sheets or tables with the same columns as one, as is usual for a document",
    )
    sheet.add_argument("--header-row", type=int, metavar="N", help="0 if there is no header")
    sheet.add_argument(
        "--column", action="append", default=[], metavar="D=severity", help=f"repeatable: {', '.join(MEANINGS)}"
    )
    sheet.add_argument("--word", action="append", default=[], metavar="D:High=3", help="repeatable")
    sheet.add_argument("--reverse", action="append", default=[], metavar="D", help="1 is the worst there; or D=no")
    sheet.add_argument("--scale", choices=SCALES, metavar="KEY", help=", ".join(SCALES))
    sheet.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1250")
    return parser


def run(arguments: list[str]) -> int:
    given = _parser().parse_args(arguments)
    reading = Reading()
    try:
        with given.file.open("rb") as file:
            data = file.read(limits.DOCUMENT_BYTES + 1)
        flags = {name: getattr(given, name) for name in SINGLE_CHOICES if name != "name"}
        reading = read_file(data, given.file.name, make_choices(given.column, given.word, given.reverse, **flags))
        document = accepted(reading)
        result = rank_document(document, given.method, given.stability)
    except (OSError, engine.InputError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        print(printable(f"fmeaweb: {given.file}: {reason}"), file=sys.stderr)
        if reading.refusal and reading.table:
            columns = (f"{column.label} = {meaning_of(column)}" for column in reading.table.columns[:40])
            print(printable(f"Read as: {', '.join(columns)}. Change that with --column."), file=sys.stderr)
        return 2
    result.notices[:0] = [Notice(doubt.code, doubt.message, cell=doubt.cell) for doubt in reading.doubts.notices]
    if given.json:
        sys.stdout.buffer.write(msgspec.json.encode(result) + b"\n")
    else:
        lines = _report(result, document.lead_method())
        sys.stdout.buffer.write("".join(f"{line}\n" for line in lines).encode(sys.stdout.encoding, "replace"))
    return 0


def _report(result: Result, lead: str) -> list[str]:
    lines = []
    for key in sorted(result.methods, key=lambda key: key != lead):
        lines += [f"{METHODS[key].title} ({key})", *_method_lines(result.methods[key]), ""]
    return lines + [printable(f"Note: {notice.message}") for notice in result.notices]


def _method_lines(method: MethodResult) -> list[str]:
    if isinstance(method, SkippedMethod):
        return [f"  Skipped: {method.skipped}."]
    intervals = {row.failure_mode: row for row in method.stability}
    lines = [f"  Rank {'Score':>12}  {'Raters  Interval   In top  ' if intervals else ''}Failure mode"]
    for row in method.ranking:
        score = row.label or f"{row.score:.6g}"
        doubt = ""
        if found := intervals.get(row.failure_mode):
            doubt = f"{row.raters or 'team':>6}  " + f"{found.best}-{found.worst}".ljust(11) + f"{found.in_top:>6.0%}  "
        lines.append(f"  {row.rank:>4} {score:>12}  {doubt}" + printable(f"{row.failure_mode} {row.name}"))
    if method.weights:
        weights = ", ".join(f"{factor} {weight:.3f}" for factor, weight in method.weights.items())
        lines.append("  Weights: " + printable(weights))
    return lines + ["  Note: " + printable(notice.message) for notice in method.notices]
