"""The standards, for reading."""

from fastapi import APIRouter
from fastapi.responses import Response

from ...._api.authoring.standard_pages import standard_page
from ...page import Visit

router = APIRouter()


@router.get("/standards")
def standards(page: Visit, id: str = "") -> Response:
    return page.html("standards.html", **vars(standard_page(page.workspace.catalogue(), id, page.t)))
