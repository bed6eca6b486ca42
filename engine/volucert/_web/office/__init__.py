"""The lab's day: its file and models, orders, returning instruments, review and labels."""

from fastapi import APIRouter

from .lab import figures, models, routes

router = APIRouter(include_in_schema=False)
for module in (routes, figures, models):
    router.include_router(module.router)
