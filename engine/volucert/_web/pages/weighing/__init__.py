"""The weighing screen: what is due at the balance, and one key to do it."""

from .screen_routes import router

__all__ = ["router"]
