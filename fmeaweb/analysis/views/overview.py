from engine.results import Json
from fmeaweb.analysis.views.frame import Dashboard, result_page
from fmeaweb.web.pages import page_of


@result_page("project", "overview")
def overview(board: Dashboard) -> Json:
    return {"page": page_of(board.request, board.result["ranking"])}
