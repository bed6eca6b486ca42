"""The lab form is served by the office's router. Remove this once the app no longer names it."""

from fastapi import APIRouter

router = APIRouter(include_in_schema=False)
