"""Everything that `standards check` finds in one file."""

import re

from .._ground.errors import InputError, Problem
from .._ground.messages import Label, placeholders
from .._standard import Catalogue
from .._standard.fault_lines import placed
from .._standard.standard_file import StandardFile
from .search import found_in
from .slips import slips
from .worked_examples import run_examples


def check_file(catalogue: Catalogue, file: StandardFile) -> tuple[list[Problem], int | None]:
    """The findings, and how many figures of worked examples were compared: None if it does not load."""
    try:
        standard = catalogue.load(file)
    except InputError as error:
        return error.problems, None
    found = [
        Problem(gap, f"tables.{name}.rows")
        for name, table in standard.tables.items()
        for gap in table.band_gaps()
    ]
    for place, label in found_in(standard, Label):
        # A code such as "AS" or "K(t)" is the same in every language.
        lacking = [code for code in standard.languages if code not in label]
        if lacking and any(re.search(r"[a-z]{2}|[^\x00-\u2e7f]", text) for text in label.values()):
            found.append(
                Problem(
                    f"no translation into {', '.join(lacking)}; add it, or list only this file's languages in `languages`",
                    place,
                )
            )
        if len({frozenset(placeholders(text)) for text in label.values()}) > 1:
            found.append(Problem("the translations have different {placeholders}", place))
    found += slips(standard, file)
    trials = run_examples(standard)
    found += [Problem(trial.fault, trial.place) for trial in trials if trial.fault]
    return placed(found, catalogue.lineage(file)), len(trials)
