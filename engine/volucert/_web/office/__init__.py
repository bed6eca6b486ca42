"""The lab's day: its file and models, orders, returning instruments, review and labels."""

from fastapi import APIRouter

from . import instruments, labels, order_form, orders, review
from .lab import figures, models, routes

router = APIRouter(include_in_schema=False)
for module in (routes, figures, models, order_form, orders, instruments, review, labels):
    router.include_router(module.router)
