"""The routes that read: the register, its certificates, drift, what is due, verifying and the standards."""

from fastapi import APIRouter

from . import certificate_page, checking, listings, standards_page

router = APIRouter(include_in_schema=False)
for module in (listings, certificate_page, checking, standards_page):
    router.include_router(module.router)
