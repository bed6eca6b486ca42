"""The page where a calibration is described, typed in, judged and issued."""

from .routes import router

__all__ = ["router"]
