"""What the routes share: their prefix, their refusals, and lists that come in pages."""

import inspect
from collections.abc import Callable, Mapping
from typing import Annotated, Generic, TypeVar

from fastapi import APIRouter, Depends, Query, Request
from pydantic import BaseModel, Field

from ...._ground.errors import InputError, excerpt, not_known
from ...page import Page
from ..bodies import REFUSALS, STATE_REFUSALS

_Item = TypeVar("_Item")
PageSize = Annotated[int, Query(ge=1, le=500, description="The most items on one page.")]
After = Annotated[int, Query(ge=0, le=2**31 - 1, description="Only what has changed after this event.")]


class Listing(BaseModel, Generic[_Item]):
    items: list[_Item]
    next: str | None = Field(description="The address of the following page.")


def _known_query(request: Request) -> None:
    """A misspelt filter would give every item, in silence."""
    known = [
        name
        for name in inspect.signature(request.scope["endpoint"]).parameters
        if name not in ("page", *request.path_params)
    ]
    for name in request.query_params:
        if name not in known:
            raise InputError(not_known(name, known), excerpt(name))


def router_of(subject: str) -> APIRouter:
    return APIRouter(
        prefix=f"/api/v1/{subject}",
        tags=[subject],
        responses=REFUSALS | STATE_REFUSALS,
        dependencies=[Depends(_known_query)],
    )


def page_of(
    page: Page, found: list[_Item], limit: int, go_on: Callable[[_Item], Mapping[str, object]]
) -> Listing[_Item]:
    """`found` has one more than `limit` if a page follows. `go_on` gives the query that starts after an item."""
    if len(found) <= limit:
        return Listing(items=found, next=None)
    following = page.request.url.include_query_params(**go_on(found[limit - 1]))
    return Listing(items=found[:limit], next=f"{following.path}?{following.query}")
