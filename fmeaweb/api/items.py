from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.schema import PAGING, documented, page_of
from fmeaweb.projects.items import NewItemName, rename_item
from fmeaweb.projects.models import Role
from fmeaweb.workflows.coverage import ItemCoverage, coverage_of


class Items(ProjectEndpoint):
    roles = {"GET": Role.ANALYST}

    @documented("List the items and their coverage", page_of(ItemCoverage), parameters=PAGING)
    def get(self, request: Request, project_id: int) -> Response:
        return self.paged(coverage_of(self.project), lambda item: item)

    @documented("Rename an item", takes=NewItemName, status=204)
    def patch(self, request: Request, project_id: int) -> Response:
        rename_item(self.project, self.read(NewItemName), self.actor)
        return Response(status=204)
