"""The texts that a standard's certificates print, found by printing them in a language that has none."""

from dataclasses import replace
from pathlib import Path

from .._certificate.dcc import dcc_xml
from .._certificate.document import Document
from .._certificate.pages.forms import FORMS
from .._certificate.requirements import issuing_problems
from .._evaluation import term_labels
from .._evaluation.result import Evaluation
from .._ground.language import Language
from .._ground.messages import Label, english
from .._standard.search import found_in
from .._standard.standard import Standard
from .trial import made_up_records

# What an instrument of another kind, class or material would print.
_ABOUT_THE_INSTRUMENT = ("kinds.", "classes.", "inspections.")


def certificate_texts(standard: Standard) -> list[str]:
    """Those of a pass and of a fail in each form. Rare remarks are left out."""
    texts = {english(label) for label in (*term_labels.VERDICTS.values(), *term_labels.STAGES.values())}
    for place, label in found_in(standard, Label):
        if place.startswith(_ABOUT_THE_INSTRUMENT) or ".choices." in place:
            texts.add(english(label))
    for made_up in made_up_records(standard):
        texts |= printed_texts(made_up.result)
    return sorted(texts)


def printed_texts(result: Evaluation, *, raw: bool = False) -> set[str]:
    """With `raw`, those of its raw record too."""
    listening = Language("en_GB", {})  # every text is noted as untranslated in it
    is_draft = bool(issuing_problems(result))
    documents = [Document(result, draft=is_draft, form=form) for form in FORMS]
    if raw:
        documents.append(Document(result, draft=True, raw=True))
    for document in documents:
        document.languages = [listening]
        document.html  # noqa: B018
    dcc_xml(result, [listening])
    return listening.untranslated


def with_catalogues(result: Evaluation, locales_dir: Path | None) -> Evaluation:
    """A made-up record's lab, with the real lab's translations."""
    lab = result.record.lab.model_copy(update={"locales_dir": locales_dir})
    return replace(result, record=result.record.model_copy(update={"lab": lab}))
