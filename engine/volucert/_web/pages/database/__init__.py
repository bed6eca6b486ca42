"""The pages on the lab's database as a whole: its history, its audit and its backups."""

from fastapi import APIRouter

from . import backup_routes, history_routes

router = APIRouter(include_in_schema=False)
for module in (history_routes, backup_routes):
    router.include_router(module.router)
