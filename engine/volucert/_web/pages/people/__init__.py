"""Logging in, one's own account, the lab's users, and this browser's bench."""

from fastapi import APIRouter

from . import account_routes, bench_routes, login_routes, user_routes

router = APIRouter(include_in_schema=False)
for module in (login_routes, account_routes, user_routes, bench_routes):
    router.include_router(module.router)
