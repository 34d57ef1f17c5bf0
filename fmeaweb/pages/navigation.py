"""The five places of a project, and the pages in each."""

from typing import NamedTuple
from urllib.parse import urlencode

from fmeaweb.pages.shortcuts import ProjectRequest, page_url


class Page(NamedTuple):
    name: str  # of its URL
    label: str
    needs: str = ""  # of the member
    within: tuple["Page", ...] = ()

    @property
    def names(self) -> list[str]:
        return [self.name, *(name for page in self.within for name in page.names)]


def _group(label: str, *pages: Page) -> Page:
    return Page(pages[0].name, label, within=pages)


PLACES = (
    _group(
        "Results",
        Page("project", "Overview"),
        Page("summary", "Summary"),
        Page("report", "Full report"),
        _group(
            "In depth",
            Page("methods", "Methods"),
            Page("sensitivity", "Sensitivity"),
            Page("agreement", "Agreement"),
            Page("working", "How this was calculated"),
            Page("analyses", "Analyses"),
        ),
    ),
    _group(
        "Worksheet",
        Page("worksheet", "Rows"),
        Page("form", "Form"),
        Page("revisions", "Revisions"),
        Page("evidence", "Evidence"),
        Page("import-into", "Import", "can_edit"),
        Page("export", "Export", "is_analyst"),
    ),
    _group(
        "Panel",
        Page("experts", "Experts", "is_analyst"),
        Page("shares", "Who knows what", "is_analyst"),
        Page("rounds", "Rounds"),
        Page("room", "Room", "is_analyst"),
        Page("suggestions", "Suggestions", "is_analyst"),
    ),
    _group(
        "Actions", Page("actions", "All actions"), Page("plan", "Budget plan"), Page("before-after", "Before and after")
    ),
    _group(
        "Set-up",
        Page("settings", "Settings", "is_analyst"),
        Page("factors", "Factors"),
        Page("header", "Header", "can_edit"),
        Page("columns", "Columns", "can_edit"),
        Page("limits", "Limits", "can_edit"),
        Page("members", "Members"),
        Page("history", "History"),
    ),
)
_RESULTS = {*PLACES[0].names, "before-after"}


class Link(NamedTuple):
    url: str
    label: str
    is_current: bool


def kept_choices(request: ProjectRequest) -> dict[str, str]:
    """Those that links between result pages carry along."""
    return {name: request.GET[name] for name in ("analysis", "method") if request.GET.get(name)}


def levels(request: ProjectRequest) -> list[list[Link]]:
    """The places, then the pages of the present one, and so on. A page that is not listed counts as its `tab`."""
    own = request.resolver_match.url_name if request.resolver_match else None
    here = own if any(own in place.names for place in PLACES) else request.tab
    query = urlencode(kept_choices(request))

    def offered(pages: tuple[Page, ...]) -> list[Page]:
        return [page for page in pages if not page.needs or getattr(request.member, page.needs)]

    def link(page: Page) -> Link:
        name = offered(page.within)[0].name if page.within else page.name
        url = page_url(request, name) + (f"?{query}" if query and name in _RESULTS else "")
        return Link(url, page.label, here in page.names)

    found = []
    pages = offered(PLACES)
    while len(pages) > 1:
        found.append([link(page) for page in pages])
        pages = offered(next((page.within for page in pages if here in page.names), ()))
    return found
