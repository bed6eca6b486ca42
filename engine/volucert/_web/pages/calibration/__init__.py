"""The page where a calibration is described, typed in, judged and issued."""

from .calibration_routes import router

__all__ = ["router"]
