"""Load, resolve and validate a standard's file."""

from .catalogue import Catalogue
from .entry_types import Source
from .resolve import from_resolved, upgraded
from .scope import Scope
from .standard import Standard

__all__ = ["Catalogue", "Scope", "Source", "Standard", "from_resolved", "upgraded"]
