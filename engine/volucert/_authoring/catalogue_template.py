"""A .po file to translate, with every text of the product and of the known standards."""

import io

from babel.messages import Catalog
from babel.messages.pofile import write_po

from .._ground.language import language, locale_of
from .._ground.messages import Label
from .._standard import Catalogue
from .search import found_in


def catalogue_template(code: str, standards: Catalogue) -> bytes:
    template = Catalog(
        locale=locale_of(code),
        project="Volucert",
        fuzzy=False,
        header_comment=f"# Save as {code}.po in the lab file's locales_dir. Keep each {{placeholder}}; an empty text stays English.",
    )
    # A shipped catalogue is complete, so its keys are all the product's texts.
    for text in language("zh").catalogue:
        template.add(text)
    for standard_id in standards.files:
        for _, label in found_in(standards.get(standard_id), Label):
            if "en" in label:
                template.add(label["en"])
    stream = io.BytesIO()
    write_po(stream, template, width=0, no_location=True)
    return stream.getvalue()
