"""Which failures account for most of the log."""

import datetime as dt

from django.db.models import Max, Min, Sum
from django.utils.formats import date_format, number_format
from msgspec import Struct

from fmeaweb.projects.models import FailureMode, Project
from fmeaweb.text import folded
from fmeaweb.translating import gettext as _
from fmeaweb.translating import ngettext

LEADING_SHARE = 0.8


class ParetoEntry(Struct):
    what: str
    count: int = 0
    downtime: float = 0  # hours
    first: dt.date | None = None
    last: dt.date | None = None
    share: float = 0
    cumulative: float = 0
    leading: bool = False  # among the fewest that make up 80%
    failure_mode: str | None = None


def logged_name(mode: FailureMode) -> str:
    return folded(mode.logged_as or mode.name)


def totals(project: Project) -> dict[str, ParetoEntry]:
    """Case and spacing make no difference, and the first spelling is kept."""
    found: dict[str, ParetoEntry] = {}
    sums = project.failure_log.values_list("what").annotate(
        Sum("count"), Sum("downtime"), Min("date"), Max("date"), first=Min("pk")
    )
    for what, count, downtime, first, last, _order in sums.order_by("first"):
        entry = found.setdefault(folded(what), ParetoEntry(what))
        entry.count = entry.count + count
        entry.downtime = entry.downtime + (downtime or 0)
        dates = [date for date in (entry.first, entry.last, first, last) if date]
        entry.first = min(dates, default=None)
        entry.last = max(dates, default=None)
    return found


def pareto(project: Project, by: str = "count") -> list[ParetoEntry]:
    found = totals(project)
    for mode in project.failure_modes.only("key", "name", "logged_as", "project").reverse():
        if entry := found.get(logged_name(mode)):
            entry.failure_mode = mode.key
    entries = sorted(found.values(), key=lambda entry: (-round(getattr(entry, by), 9), folded(entry.what)))
    total = sum(getattr(entry, by) for entry in entries)
    so_far = 0
    for entry in entries if total else ():
        entry.leading = so_far / total < LEADING_SHARE - 1e-9
        so_far += getattr(entry, by)
        entry.share = getattr(entry, by) / total
        entry.cumulative = so_far / total
    return entries


def records(project: Project) -> dict[str, str]:
    """What an expert is told, by logged name."""
    found = totals(project)
    everything = sum(entry.count for entry in found.values()) or 1

    def in_words(entry: ParetoEntry) -> str:
        days = [date_format(date, _("j M Y")) for date in sorted(filter(None, {entry.first, entry.last}))]
        text = ngettext(
            "Recorded %(count)s time (%(share)s of all failures)",
            "Recorded %(count)s times (%(share)s of all failures)",
            entry.count,
        ) % {"count": number_format(entry.count, force_grouping=True), "share": f"{entry.count / everything:.0%}"}
        if days:
            when = _("%(record)s from %(first)s to %(last)s") if days[1:] else _("%(record)s on %(first)s")
            text = when % {"record": text, "first": days[0], "last": days[-1]}
        if not entry.downtime:
            return _("%(record)s.") % {"record": text}
        hours = number_format(round(entry.downtime, 1), 1, force_grouping=True)
        return _("%(record)s, with %(hours)s h of downtime.") % {"record": text, "hours": hours}

    return {name: in_words(entry) for name, entry in found.items()}
