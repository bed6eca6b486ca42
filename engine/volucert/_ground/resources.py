"""Where the shipped standards, catalogues and templates are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel holds the data inside the package; a checkout has it beside engine/.
_ROOT = PACKAGE / "_data" if (PACKAGE / "_data").is_dir() else PACKAGE.parent.parent

STANDARDS = _ROOT / "standards"
LOCALES = _ROOT / "locales"
TEMPLATES = _ROOT / "templates"
