"""What people write in an action's cells."""

import re

from fmeaweb.document import schema as doc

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
