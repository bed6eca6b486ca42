"""The lab's day: its file and models, orders, returning instruments, review and labels."""

from fastapi import APIRouter

from . import instrument_routes, label_routes, order_form, order_routes, review_routes, signing_routes
from .lab import figure_routes, lab_routes, model_routes

router = APIRouter(include_in_schema=False)
for module in (
    lab_routes,
    figure_routes,
    model_routes,
    order_form,
    signing_routes,
    order_routes,
    instrument_routes,
    review_routes,
    label_routes,
):
    router.include_router(module.router)
