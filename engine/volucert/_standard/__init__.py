"""Load, resolve and validate a standard's file."""

from .catalogue import Catalogue
from .corrections import corrected
from .entry_types import Source
from .resolve import from_resolved
from .scope import Scope
from .standard import Standard

__all__ = ["Catalogue", "Scope", "Source", "Standard", "corrected", "from_resolved"]
