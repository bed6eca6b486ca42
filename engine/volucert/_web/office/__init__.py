"""The lab's day: orders, returning instruments, review, labels and models."""

from fastapi import APIRouter

router = APIRouter(include_in_schema=False)
