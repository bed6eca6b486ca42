"""Everything that `standards check` finds in one file."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .._evaluation.sweep import sweep
from .._evaluation.sweep.sweep_finding import OwnEntries
from .._ground.errors import InputError, Problem
from .._ground.language import available, language
from .._ground.messages import Label, english, placeholders, say
from .._ground.rounding import brief
from .._standard.catalogue import Catalogue
from .._standard.fault_lines import placed
from .._standard.search import found_in
from .._standard.standard import Standard
from .._standard.standard_file import StandardFile
from .worked_examples import run_examples

_MOST_MISSTATED_PERCENT = 0.5


@dataclass(frozen=True)
class Findings:
    """What was found in one file. `compared` counts the figures of its examples, and is None if it does not load.

    `stopping` are those of the `problems` that can change a verdict, and so stop issuing. `notes` are no faults.
    """

    id: str
    problems: list[Problem]
    stopping: list[Problem]
    compared: int | None
    notes: Sequence[Problem] = ()


def check_file(catalogue: Catalogue, file: StandardFile, locales_dir: Path | None = None) -> Findings:
    """`locales_dir` has the lab's catalogues, which may translate the standard's words."""
    name = str(file.data.get("id"))
    try:
        standard = catalogue.load(file)
    except InputError as error:
        return Findings(name, error.problems, [], None)
    files = catalogue.lineage(file)
    swept = sweep(standard, standard.own_files or files)
    stopping = placed([one.as_problem(standard) for one in swept if one.stops], files)
    others = [one.as_problem(standard) for one in swept if not one.stops and not one.is_note]
    notes = placed([one.as_problem(standard) for one in swept if one.is_note], files)
    others += _in_translations(standard, locales_dir)
    others += _in_coverage(standard)
    figures = run_examples(standard)
    others += [Problem(figure.fault, figure.place) for figure in figures if figure.fault]
    return Findings(name, [*stopping, *placed(others, files)], stopping, len(figures), notes)


def _in_translations(standard: Standard, locales_dir: Path | None) -> Iterator[Problem]:
    """Our own files are in our own three languages. In a further one, the catalogue translates them."""
    of_the_lab = [
        code for code in standard.languages if code in available(locales_dir) and code not in available()
    ]
    catalogues = {code: language(code, locales_dir).catalogue for code in of_the_lab}
    own = OwnEntries(standard.own_files)
    for place, label in found_in(standard, Label):
        expected = [code for code in standard.languages if code in available() or place in own]
        lacking = [
            code for code in expected if code not in label and english(label) not in catalogues.get(code, ())
        ]
        # A code such as "AS" or "K(t)" is the same in every language.
        if lacking and any(re.search(r"[a-z]{2}|[^\x00-\u2e7f]", text) for text in label.values()):
            message = say(
                "no translation into {languages}; add it here or in the lab's catalogue (--lab), or list only this file's languages in `languages`",
                languages=lacking,
            )
            yield Problem(message, place)
        if len({frozenset(placeholders(text)) for text in label.values()}) > 1:
            yield Problem(
                say("the translations have different names in curly brackets; give each the same"), place
            )


def _in_coverage(standard: Standard) -> Iterator[Problem]:
    k, stated = standard.coverage.k, standard.coverage.probability
    normal = 100 * math.erf(k / math.sqrt(2)) if k else stated
    if k and abs(normal - stated) > _MOST_MISSTATED_PERCENT:
        message = say(
            "k = {k} gives a probability of {percent} %, which the certificate would misstate; correct one of the two",
            k=brief(k),
            percent=brief(normal, 4),
        )
        yield Problem(message, "coverage.probability")
