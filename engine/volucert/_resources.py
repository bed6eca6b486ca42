"""Where the shipped standards, catalogues and templates are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel holds the data inside the package; a checkout has it beside engine/.
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent.parent

STANDARDS = _ROOT / "standards"
LOCALES = _ROOT / "locales"
TEMPLATES = _ROOT / "templates"
