"""The standard forms, and the projects that start from them. They follow public templates, not the handbooks."""

from typing import NamedTuple

from msgspec.structs import replace

from fmeaweb.document import schema as doc
from fmeaweb.document.columns import unused_key, usual_column


class Form(NamedTuple):
    title: str
    header: tuple[str, ...]
    # A paragraph for each band: its heading, then each column as its meaning, any factor, and its heading.
    bands: str

    def columns(self) -> list[doc.Column]:
        columns: list[doc.Column] = []
        for line in self.bands.strip().split("\n\n"):
            band, *entries = (" ".join(entry.split()) for entry in line.split("|"))
            for role, heading in (entry.split(": ") for entry in entries):
                meaning, _, factor = role.partition(" ")
                usual = usual_column(meaning, doc.Factor(factor) if factor else None)  # type: ignore[arg-type]
                shown = usual.for_experts or meaning in ("function", "requirement")
                columns.append(
                    replace(usual, key=unused_key(usual.key, columns), heading=heading, band=band, for_experts=shown)
                )
        return columns


def aiag_4(kind: str) -> Form:
    item = "Process step" if kind == "process" else "Item"
    return Form(
        f"Potential failure mode and effects analysis ({kind} FMEA)",
        (
            "Item", "Model years / programs", "Core team", f"{kind.title()} responsibility", "Key date", "FMEA number",
            "Prepared by", "FMEA date (original)", "FMEA date (revision)",
        ),
        f"""
        | item: {item} | function: Function | requirement: Requirements | failure-mode: Potential failure mode
        | effect: Potential effects of failure | rating S: Severity | class: Classification
        | cause: Potential causes of failure | prevention-control: Current {kind} controls, prevention
        | rating O: Occurrence | detection-control: Current {kind} controls, detection | rating D: Detection | rpn: RPN
        | action: Recommended actions | owner: Responsibility | due: Target date

        Action results | action-taken: Actions taken | completed: Date | after S: Severity | after O: Occurrence
        | after D: Detection | after-rpn: RPN
        """,
    )  # fmt: skip


def aiag_vda(kind: str) -> Form:
    process = kind == "process"
    high, focus, low = (
        ("Process item", "Process step", "Process work element")
        if process
        else ("Next higher level", "Focus element", "Next lower level")
    )
    functions = (
        ("Function of the process item", "Function of the process step and product characteristic",
         "Function of the work element and process characteristic")
        if process
        else (f"{level}, function and requirement" for level in (high, focus, low))
    )  # fmt: skip
    high_function, function, low_function = functions
    special = "| class: Special characteristics" if process else ""
    return Form(
        f"{kind.title()} failure mode and effects analysis ({kind} FMEA)",
        (
            "Company", "Location", "Customer", "Model years / programs", "Subject", "Start date", "Revision date",
            "Team", "FMEA number", f"{kind.title()} responsibility", "Confidentiality",
        ),
        f"""
        | number: No. | own: Change history

        Structure analysis (step 2) | higher-level: {high} | item: {focus} | lower-level: {low}

        Function analysis (step 3) | higher-function: {high_function} | function: {function}
        | lower-function: {low_function}

        Failure analysis (step 4) | effect: Failure effects | rating S: Severity (S)
        | failure-mode: Failure mode | cause: Failure cause

        Risk analysis (step 5) | prevention-control: Current prevention control | rating O: Occurrence (O)
        | detection-control: Current detection controls | rating D: Detection (D) | ap: AP {special} | own: Filter code

        Optimization (step 6) | prevention-action: Prevention action | detection-action: Detection action
        | owner: Responsible | due: Target date | status: Status | action-taken: Action taken and evidence
        | completed: Completion date | after S: Severity (S) | after O: Occurrence (O) | after D: Detection (D)
        {special} | after-ap: AP | remarks: Remarks
        """,
    )  # fmt: skip


_DEVICE = Form(
    "Medical device",
    ("Device", "Intended use", "Document number", "Team", "Prepared by", "Approved by"),
    """
    Risk analysis | item: Component or use step | function: Function | failure-mode: Failure mode | cause: Cause
    | own: Hazardous situation | effect: Harm | controls: Existing controls | rating S: Severity | rating O: Probability
    | zone: Zone

    Risk control | action: Risk control measure | owner: Owner | due: Due | status: Status
    | action-taken: Verification

    Residual risk | after S: Severity | after O: Probability | reason: Reason for no further control
    """,
)
_HOSPITAL = Form(
    "Hospital",
    ("Process", "Department", "Team", "Date"),
    """
    Hazard analysis | number: No. | item: Process step | failure-mode: Failure mode | effect: Effect | cause: Cause
    | rating S: Severity | rating O: Probability | rpn: Hazard score | own: Single point of weakness?
    | controls: Existing control | own: Obvious when it happens?

    Actions and outcomes | reason: Reason to stop | action: Action | owner: Person responsible | due: Due
    | status: Status | action-taken: Outcome

    After actions | after S: Severity | after O: Probability | after-rpn: Hazard score
    """,
)


class Template(NamedTuple):
    title: str
    about: str
    form: Form
    scale: doc.ScaleKey
    worksheet: doc.Worksheet


TEMPLATES = {
    "design": Template(
        "Design FMEA", "The usual automotive columns, from 1 to 10", aiag_4("design"), "1-10", doc.Worksheet()
    ),
    "process": Template(
        "Process FMEA", "The same, by process step", aiag_4("process"), "1-10", doc.Worksheet("process")
    ),
    "medical-device": Template(
        "Medical device",
        "Severity and probability from 1 to 5, with zones that you paint",
        _DEVICE,
        "1-5",
        doc.Worksheet(),
    ),
    "hospital": Template(
        "Hospital (HFMEA)",
        "Severity and probability from 1 to 4, with a limit of 8",
        _HOSPITAL,
        "1-4",
        doc.Worksheet("process", rpn_limit=8),
    ),
}


def template_document(key: str) -> doc.Document:
    template = TEMPLATES[key]
    columns = template.form.columns()
    header = [doc.HeaderField(label) for label in template.form.header]
    return doc.Document(
        name=template.title,
        scale=template.scale,
        factors=[doc.Factor(column.factor, column.heading) for column in columns if column.meaning == "rating"],
        failure_modes=[],
        worksheet=replace(template.worksheet, header=header, columns=columns),
    )
