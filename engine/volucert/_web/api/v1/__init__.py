"""`/api/v1`: the same services as the pages, for a LIMS."""

from fastapi import APIRouter

from . import calibrations, certificates, events, orders

router = APIRouter()
for module in (calibrations, certificates, orders, events):
    router.include_router(module.router)
