"""Made-up FMEA tables with the kinds of mess that real worksheets have, saved in each format."""

import csv
import io
import random
from dataclasses import dataclass, field

import odf.opendocument
import odf.table
import odf.text
import xlsxwriter
import xlwt

from tests.formats.documents import WRITERS

ROLES = ("item", "name", "effect", "S", "cause", "O", "controls", "D", "rpn", "action")
LANGUAGES = [
    "Item / Function|Potential Failure Mode|Potential Effect(s) of Failure|Severity|Potential Cause(s)/Mechanism(s)|Occurrence|Current Controls|Detection|RPN|Recommended Action(s)",
    "Process step|Failure|Effects|S|Causes|O|Detection|D|Risk Priority Number|Actions",
    "Component|FailureMode|FailureEffect|SevRating|RootCause|OccRating|DetectionMethod|DetRating|RiskPriorityIndex|Mitigation",
    "1. Part|2. Failure Mode (FM)|3. Failure Effects (FE)|Severity (S) of FE|4. Failure Cause (FC)|Occurance (O) of FC|Current Detection Controls (DC) of FC or FM|Detection (D) of FC/FM|R.P.N.|Preventive action",
    "Subsystem|Functional failure|Consequence|Sev (1-10)|Mechanism|Probability of failure|Prevention|Likelihood of detection|S x O x D|Corrective action",
    "Systemelement|Fehlerart|Mögliche Fehlerfolgen|B|Mögliche Fehlerursachen|A|Vermeidungsmaßnahmen|E|RPZ|Empfohlene Maßnahmen",
    "Bauteil|Mögliche Fehler|Fehlerfolgen|Bedeutung|Fehlerursachen|Auftreten|Entdeckungsmaßnahmen|Entdeckung|RPZ|Abstellmaßnahmen",
    "Composant|Mode de défaillance|Effet|G|Cause|F|Modes de détection|D|C|Actions correctives",
    "Élément|Modes de défaillance|Effets|Gravité|Causes|Fréquence|Contrôles|Non-détection|Criticité|Action",
    "Proceso|Modo de fallo|Efecto|Gravedad|Causa|Frecuencia|Controles actuales|Detección|IPR|Acciones recomendadas",
    "Processo|Modo de falha|Efeito|Severidade|Causa|Ocorrência|Controles atuais|Detecção|NPR|Ações recomendadas",
    "项目|潜在失效模式|潜在失效后果|严酷度|潜在失效原因|发生度|现行探测控制|探测度|风险优先数|建议措施",
]  # fmt: skip
FORMATS = ("xlsx", "xls", "ods", "csv", "semicolons", "tabs")
_NAMES = ("Seal leaks", "Pump failure", "No detection of jam", "Belt slips, badly", 'Crack in 2" pipe', "Control lost")
_WORDS = {2: "Very slight", 3: "Slight", 4: "Minor", 5: "Moderate", 6: "Significant", 7: "Major", 8: "Extreme"}


@dataclass
class Table:
    rows: list = field(default_factory=list)
    merged: list = field(default_factory=list)
    expected: list = field(default_factory=list)  # name, cause, S, O, D
    after: dict = field(default_factory=dict)
    chinese: bool = False


def messy_table(seed):
    chance, table = random.Random(seed), Table()

    def maybe(share=0.4):
        return chance.random() < share

    titles = dict(zip(ROLES, chance.choice(LANGUAGES).split("|"), strict=True))
    table.chinese = titles["item"] == "项目"
    roles = chance.choice(
        [
            list(ROLES),
            ["item", "name", "cause", "effect", "controls", "O", "S", "D", "rpn", "action"],
            ["name", "effect", "cause", "rpn", "S", "O", "D", "action"],
            ["item", "effect", "S", "name", "cause", "O", "controls", "D", "action"],
        ]
    )
    for role, title, beside, share in (
        ("class", "Class", "S", 0.3),
        ("so", "S × O", "O", 0.2),
        ("word", "", "S", 0.15),
    ):
        if maybe(share):
            roles.insert(roles.index(beside) + 1, role)
            titles[role] = title
    if maybe(0.3):
        roles.insert(0, "number")
        titles["number"] = "No."
    after = chance.choice(["none", "none", "empty", "copy", "filled"])
    if after != "none":
        roles += ["S2", "O2", "D2"]
        titles |= {f"{factor}2": titles[factor] for factor in "SOD"}
    if maybe():
        table.rows += [["Failure Mode and Effects Analysis"], ["Item:", "Feeder", "Revision:", 3, "Owner:", "QA"]]
        table.merged.append((0, 0, 0, len(roles) - 1))
        table.rows += [[]] * chance.randint(0, 2)
    _add_header(table, chance, roles, titles)
    _add_body(table, chance, roles, after)
    if maybe():
        table.rows += [[0 if role == "rpn" else "" for role in roles]] * 3
    if maybe():
        table.rows += [[], ["Prepared by:", "", "", "Approved by:"], ["Date:"]]
    if maybe(0.2):
        table.rows = [[], *(["", *row] for row in table.rows)]
        table.merged = [tuple(place + 1 for place in span) for span in table.merged]
    return table


def _add_header(table, chance, roles, titles):
    top, cells = len(table.rows), [titles[role] for role in roles]
    if chance.random() < 0.4:
        cells = [text.replace(" ", "\n", 1) for text in cells]
    if chance.random() < 0.2:
        cells = [text.upper() if " " in text else "\n".join(text) if len(text) == 3 else text for text in cells]
    shape = chance.choice(["one", "one", "groups", "merged down"])
    first_after = roles.index("S2") if "S2" in roles else len(roles)
    group = [""] * first_after + ["Action results"] * ("S2" in roles)
    if shape == "one":
        table.rows.append(cells)
    elif shape == "groups":
        group[0], group[first_after - 2] = "Failure analysis", "Risk analysis"
        table.rows += [group, cells]
        table.merged += [(top, 0, top, first_after - 3), (top, first_after - 2, top, first_after - 1)]
    else:
        table.rows += [cells[:first_after] + group[first_after:], [""] * first_after + cells[first_after:]]
        table.merged += [(top, c, top + 1, c) for c in range(first_after) if "word" not in roles[c : c + 2]]
    if shape != "one" and "S2" in roles:
        table.merged.append((top, first_after, top, len(roles) - 1))
    if "word" in roles:
        row, column = top + (shape == "groups"), roles.index("S")
        table.merged.append((row, column, row + (shape == "merged down"), column + 1))


def _add_body(table, chance, roles, after):
    repeat = chance.choice(["written", "blank", "merged"])
    for number, name in enumerate(chance.sample(_NAMES, chance.randint(2, 5))):
        if chance.random() < 0.2:
            table.rows.append([])
        if chance.random() < 0.2:
            table.merged.append((len(table.rows), 0, len(table.rows), len(roles) - 1))
            table.rows.append([f"SECTION {'ABCDE'[number]}"])
        severity, first, causes = chance.randint(2, 8), len(table.rows), chance.choice([1, 1, 2, 3])
        shared = {"item": f"Unit {number}", "name": name, "effect": f"Harm {number}", "S": severity}
        shared["word"] = _WORDS[severity]
        for turn in range(causes):
            o, d = chance.randint(2, 10), chance.choice([1, 2, 5, 9, 10, 2.5])
            own = {"cause": f"Wear {number}.{turn}", "O": o, "D": d, "rpn": severity * o * d, "so": severity * o}
            own |= {
                "controls": "Visual check",
                "class": chance.choice(["", "CC", 1]),
                "number": len(table.expected) + 1,
            }
            if after == "copy" or (after == "filled" and chance.random() < 0.6):
                own |= {"S2": severity, "O2": o - (after == "filled"), "D2": d, "action": "Add a guard"}
                if after == "filled":
                    table.after[own["cause"]] = {"S": severity, "O": o - 1, "D": d}
            cells = own | (shared if turn == 0 or repeat == "written" else {})
            table.rows.append([cells.get(role, "") for role in roles])
            table.expected.append((name, own["cause"], severity, o, d))
        if repeat == "merged" and causes > 1:
            table.merged += [(first, c, first + causes - 1, c) for c, role in enumerate(roles) if role in shared]


def saved(rows, kind, merged=(), encoding="utf-8", first_sheets=()):
    """`first_sheets` are the rows of sheets that come before it in a workbook."""
    sheets = [(f"Other {n}", other, ()) for n, other in enumerate(first_sheets)] + [("Line", rows, merged)]
    if kind in WRITERS:
        return WRITERS[kind](sheets)
    if kind in ("xlsx", "xls", "ods"):
        {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](file := io.BytesIO(), sheets)
        return file.getvalue()
    width, text = max(map(len, rows)), io.StringIO()
    for row in rows:
        cells = [str(c).replace(".", ",") if kind == "semicolons" and isinstance(c, float) else c for c in row]
        separator = {"csv": ",", "semicolons": ";", "tabs": "\t"}[kind]
        csv.writer(text, delimiter=separator).writerow(cells + [""] * (width - len(row)))
    return text.getvalue().encode(encoding)


def _xlsx(file, sheets):
    with xlsxwriter.Workbook(file, {"in_memory": True, "strings_to_formulas": False}) as book:
        for name, rows, merged in sheets:
            sheet = book.add_worksheet(name)
            for span in merged:
                sheet.merge_range(*span, "")
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)


def _xls(file, sheets):
    book = xlwt.Workbook()
    for name, rows, merged in sheets:
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for top, left, bottom, right in merged:
            sheet.merge(top, bottom, left, right)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
    book.save(file)


def _ods(file, sheets):
    book = odf.opendocument.OpenDocumentSpreadsheet()
    for name, rows, merged in sheets:
        book.spreadsheet.addElement(sheet := odf.table.Table(name=name))
        spans = {(t, c): {"numberrowsspanned": b - t + 1, "numbercolumnsspanned": r - c + 1} for t, c, b, r in merged}
        for number, row in enumerate(rows):
            sheet.addElement(line := odf.table.TableRow())
            for column, value in enumerate(row or [""]):
                typed = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
                line.addElement(cell := odf.table.TableCell(**typed, **spans.get((number, column), {})))
                for text in str(value).split("\n"):
                    cell.addElement(odf.text.P(text=text))
    book.write(file)
