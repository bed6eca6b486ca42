"""A standard's figures and rules, laid out for reading."""

from dataclasses import dataclass

from ..._authoring.description import SECTIONS, DescribedEntry, entries, readable_table
from ..._evaluation.sweep.all_findings import stopping_problems
from ..._ground.errors import Problem
from ..._presentation.drawing.charts import Chart
from ..._presentation.drawing.limit_pictures import limit_charts
from ..._presentation.drawing.plot import Translate
from ..._standard import Catalogue, Standard

_SHOWN = {
    "tables", "limits", "rules", "inspections", "classes", "documents", "formulas", "budget", "coverage",
    "rounding", "fit", "decision", "results", "summaries", "intended",
}  # fmt: skip


@dataclass(frozen=True)
class StandardPage:
    """`parts` are titled lists of entries, with the tables first. `tables` has those by their place."""

    standards: list[Standard]
    chosen: Standard
    parts: list[tuple[object, list[DescribedEntry]]]
    tables: dict[str, object]
    charts: list[Chart]
    stopping: list[Problem]


def standard_page(catalogue: Catalogue, standard_id: str, translate: Translate) -> StandardPage:
    """Without an id, the first standard's."""
    chosen = catalogue.get(standard_id or next(iter(catalogue.files)))
    parts: list[tuple[object, list[DescribedEntry]]] = [
        (title, list(entries(chosen, section))) for section, title in SECTIONS.items() if section in _SHOWN
    ]
    return StandardPage(
        standards=[catalogue.get(name) for name in catalogue.files],
        chosen=chosen,
        parts=sorted(parts, key=lambda part: not any(entry.rows for entry in part[1])),
        tables={f"tables.{name}": readable_table(chosen, table) for name, table in chosen.tables.items()},
        charts=limit_charts(chosen, translate),
        stopping=stopping_problems(chosen),
    )
