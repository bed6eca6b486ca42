"""Load, resolve and validate a standard's file."""

from .catalogue import Catalogue
from .entry_types import Source
from .model import Standard
from .resolve import from_resolved, upgraded
from .scope import Scope

__all__ = ["Catalogue", "Scope", "Source", "Standard", "from_resolved", "upgraded"]
