"""What people write in an action's cells."""

import re
from collections.abc import Iterable, Mapping, Sequence

from fmeaweb.document import schema as doc
from fmeaweb.document.written_amounts import amount_text, read_amount

_NONE = r"""none|n/?a|n\.a|nil|nothing|not\ (applicable|required|needed|necessary)|tb[dc]|(risk\ )?accept(ed|able)?
    |accept\ (the\ )?risk|no(\ (further|additional|immediate|corrective|new|specific))*
    (\ (actions?|measures?|changes?|mitigations?|recommendations?)(\(s\))?)?
    |keine(\ (weiteren?\ )?ma(ß|ss)nahmen?)?|aucune?(\ action)?|néant|ras|ningun[ao]|nenhuma?|nessuna|brak|yok
    |tidak\ ada|нет|无|無|なし|特になし|없음"""
_NEEDED = r"""is|are|was|currently|required|needed|necessary|planned|recommended|taken|identified|proposed|yet|so\ far
    |at\ (present|this\ (time|stage|point)|the\ moment)|for\ now|erforderlich|nötig|notwendig|requise|nécessaire"""
_REASON = (
    r"(after|following|as|since|because|given|currently|(low\ )?risk|rpn|acceptable|accepted)\b[^,;.:–—]*[,;.:–—-]"
)
_NOTHING = re.compile(
    rf"\W*({_REASON}\ *)?({_NONE})(\ ({_NEEDED}))*"
    rf"(\W*|\ *\([^()]*\)\W*"
    r"|\ *[,;.:–—-]\ *(the\ )?(risk|rpn|as|since|because|low|accept|within|below|controls?|exist|current).*)",
    re.IGNORECASE | re.VERBOSE | re.DOTALL,
)
_NOT_YET = r"\b(not|by|until|partial\w*|partly|pending|planned|will|to be|once|when|if|except|but)\b|\?"
_STILL_TO_COME = (
    r"^\W*(not?|open\W*$|to ?do|to be)\b|\b(will|planned|scheduled|a?waiting|postponed|deferred|on hold|requested"
    r"|ordered|proposed|under (review|evaluation|investigation|discussion)|not yet)\b"
)
_STATUSES: dict[doc.ActionStatus, str] = {
    "dropped": r"dropped|cancel|reject|declined|abandoned|not implemented|discarded|verworfen",
    "open": r"not |open|offen|to do|todo|incomplete|un|planned|abiert|abert|ouvert|apert|未|미착수",
    "in-progress": r".*(progress|ongoing|started|pending|partial|in arbeit|en cours|en curso|in corso|进行|進行|진행)",
    "done": r"(done|completed?|closed|implemented|finished|erledigt|umgesetzt|"
    r"abgeschlossen|terminée?|terminad[oa]|faite?"
    r"|cerrad[oa]|conclu[ií]d[oa]|hech[oa]|fatto|selesai|100 ?%?$)(?![^\W\d])|已?完成|完了|완료",
}


def unless_nothing(text: str) -> str:
    """Empty for a remark such as "None at present"."""
    return "" if len(text) < 300 and _NOTHING.fullmatch(text) else text


def read_status(text: str) -> doc.ActionStatus | None:
    text = re.sub(r"^\W+", "", text.lower())
    found = next((name for name, words in _STATUSES.items() if re.match(words, text)), None)
    # "Complete by June" is still to come, and "Completed by QA" is not.
    return None if found == "done" and re.search(_NOT_YET, re.sub(r"(ed|done) by", "", text)) else found


def status_by_what_was_taken(text: str) -> doc.ActionStatus:
    """An entry under "Action taken" says that it is done, unless its own words say otherwise."""
    text = text.lower()
    if read_status(text) == "dropped":
        return "dropped"
    if re.search(_STILL_TO_COME, text):
        return "open"
    return "in-progress" if re.search(r"\b(in progress|ongoing|under ?way|pending|partial\w*|wip)\b", text) else "done"


def read_cost(text: str) -> int | float | None:
    cost = read_amount(text[:80])
    return cost if cost is not None and cost >= 0 else None


def read_required(text: str) -> bool | None:
    if re.fullmatch(r"(?i)\W*(y|yes|x|true|1|required|must|mandatory|ja|oui|s[ií]|sim|是)\W*|[✓✔✅]", text):
        return True
    return False if re.fullmatch(r"(?i)\W*(n|no|false|0|optional|nein|non|não|否)?\W*", text) else None


def expected_text(expected: Mapping[str, doc.Value]) -> str:
    def said(value: doc.Value) -> str:
        if isinstance(value, dict):
            return " + ".join(f"{share:.12g} {term}" for term, share in value.items())
        return value if isinstance(value, str) else amount_text(value)

    return "; ".join(f"{key} {said(value)}" for key, value in expected.items())


def read_expected(text: str, factors: Sequence[str]) -> dict[str, doc.Value]:
    """From "O 2; D 3" or "O=2, D=3". Nothing unless all of it can be read."""
    keys = {key.casefold(): key for key in sorted(factors, key=len, reverse=True)}
    names = "|".join(map(re.escape, keys))
    expected: dict[str, doc.Value] = {}
    for part in filter(
        None,
        re.split(rf"(?i)\s*[;\n]\s*|,\s*(?=(?:{names})[\s=:\d])|(?<=\d)\s+(?=(?:{names}) ?[=:]? ?\d)", text.strip()),
    ):
        found = re.fullmatch(rf"(?i)({names})(?:\s*[=:]\s*|\s+|(?=\d))(.+)", part)
        if not keys or not found or (key := keys.get(found[1].casefold())) in (None, *expected):
            return {}
        shares = {term: float(share) for share, term in re.findall(r"(0\.\d+) (\w+)(?: \+ |$)", found[2])}
        number = read_amount(found[2], "")
        expected[str(key)] = shares if len(shares) > 1 else found[2].upper() if number is None else number
    return expected


def by_keys_without_units(expected: str, factors: Iterable[doc.Factor]) -> str:
    """From "Occurrence 2; Downtime 8 h" to "O 2; T 8"."""
    start = r"(?im)(^|[;,]\s*)"
    for factor in factors:
        key = factor.key.replace("\\", "\\\\")
        if factor.name:
            expected = re.sub(rf"{start}{re.escape(factor.name)}(?=\s*[=:\s]\s*\S)", rf"\g<1>{key}", expected)
        if factor.measure and factor.measure.unit:
            amount = rf"({re.escape(factor.key)}[\s=:]*[-\d.,]*\d) ?{re.escape(factor.measure.unit)}(?!\w)"
            expected = re.sub(start + amount, r"\1\2", expected)
    return expected
