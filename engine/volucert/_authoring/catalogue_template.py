"""A .po file to translate."""

import io
from collections.abc import Iterable
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po

from .._ground.language import language, locale_of
from .._ground.messages import Label
from .._standard.catalogue import Catalogue
from .._standard.search import found_in


def all_texts(standards: Catalogue) -> list[str]:
    """Of the product and of the known standards. A shipped catalogue is complete, so its keys are the product's."""
    texts = list(language("zh").catalogue)
    for standard_id in standards.files:
        texts += [label["en"] for _, label in found_in(standards.get(standard_id), Label) if "en" in label]
    return texts


def catalogue_template(code: str, texts: Iterable[str], locales_dir: Path | None) -> bytes:
    """What the lab has translated already is kept, so the file can take the place of its catalogue."""
    template = Catalog(
        locale=locale_of(code),
        project="Volucert",
        fuzzy=False,
        header_comment=f"# Save as {code}.po in the lab file's locales_dir. Keep each {{placeholder}}; an empty text stays English.",
    )
    has_its_own = locales_dir and (locales_dir / f"{code}.po").is_file()
    translated = language(code, locales_dir).catalogue if has_its_own else {}
    for text in dict.fromkeys([*(text for text in texts if text not in translated), *translated]):
        template.add(text, translated.get(text))
    stream = io.BytesIO()
    write_po(stream, template, width=0, no_location=True)
    return stream.getvalue()
