"""The two forms of a certificate, and the parts that can be switched on or off."""

from dataclasses import dataclass

from ..._evaluation import Evaluation
from ..._ground.errors import located
from ..._ground.validation import choose
from ..._presentation.results.result_tables import ResultTable, result_tables
from ..._record import Lab

FORMS = ("full", "compact")
_MOST_JOINED_ROWS = 16


@dataclass(frozen=True)
class Form:
    name: str
    annex: bool
    chart: bool

    def is_one_page(self, result: Evaluation) -> bool:
        """Whether it is worth trying."""
        return self.name == "compact" and not self.annex and len(result.series) <= _MOST_JOINED_ROWS

    def tables(self, result: Evaluation) -> list[ResultTable]:
        return result_tables(result, without=("probability",) if self.name == "compact" else ())


def chosen_form(lab: Lab, name: str | None, annex: bool | None, chart: bool | None) -> Form:
    """What was asked for comes first, then the lab file. Left to itself, only the full form has both parts."""
    with located("form"):
        form = choose(name or lab.form, FORMS)

    def is_on(asked: bool | None, in_lab_file: bool | None) -> bool:
        return next(choice for choice in (asked, in_lab_file, form == "full") if choice is not None)

    return Form(form, is_on(annex, lab.annex), is_on(chart, lab.chart))


def under_one_head(tables: list[ResultTable]) -> list[list[ResultTable]]:
    """Short tables share their headings. A long one keeps its own, which name its stage on every page."""
    groups: list[list[ResultTable]] = []
    for table in tables:
        if groups and groups[-1][0].columns == table.columns:
            groups[-1].append(table)
        else:
            groups.append([table])
    joined: list[list[ResultTable]] = []
    for group in groups:
        is_short = sum(len(table.rows) for table in group) <= _MOST_JOINED_ROWS
        joined += [group] if is_short else [[table] for table in group]
    return joined
