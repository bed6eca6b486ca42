"""Load, resolve and validate a standard's file."""

from .catalogue import Catalogue
from .model import Standard
from .resolve import from_resolved
from .scope import Scope

__all__ = ["Catalogue", "Scope", "Standard", "from_resolved"]
