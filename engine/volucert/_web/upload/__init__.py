"""Show a weighing file with the role of each cell, and take its readings into a job."""

from fastapi import APIRouter

router = APIRouter(include_in_schema=False)
