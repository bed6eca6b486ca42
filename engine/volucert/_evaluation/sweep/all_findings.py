"""The whole sweep of one standard."""

import itertools
from collections.abc import Iterator, Sequence

from ..._ground.errors import Problem, not_known
from ..._ground.formula import squeezed
from ..._ground.formula.expression import Formula
from ..._ground.messages import say
from ..._standard.fault_lines import placed
from ..._standard.misreadings import choices_by_name
from ..._standard.search import found_in
from ..._standard.standard import Standard
from ..._standard.standard_file import StandardFile
from .ignored_keys import ignored_keys
from .lopsided_requirements import lopsided_requirements
from .missing_limits import missing_limits
from .odd_limits import odd_limits
from .rule_findings import crossed_ranges, rule_findings
from .stopping_formulas import stopping_formulas
from .sweep_finding import OwnEntries, SweepFinding, entry_of
from .sweep_points import sweep_points
from .tried_limits import tried_limits
from .unit_findings import unit_findings
from .unreached_limits import unreached_limits

_MOST_REMEMBERED = 64
_COUNTS = ("channels", "channel", "n", "run")
_stopping: dict[tuple[object, ...], list[Problem]] = {}


def sweep(standard: Standard, files: Sequence[StandardFile]) -> list[SweepFinding]:
    """`files` are those that are checked. Each finding is given once, with its first example."""
    own, points = OwnEntries(files), sweep_points(standard)
    tried = tried_limits(standard, points)
    found = itertools.chain(
        unit_findings(standard, own),
        _unknown_choices(standard, own.of_whole_standards),
        _gaps(standard),
        crossed_ranges(standard, own),
        lopsided_requirements(standard, points, own),
        ignored_keys(standard, own),
        stopping_formulas(standard, tried),
        odd_limits(standard, tried, own),
        missing_limits(standard, tried, own),
        unreached_limits(standard, tried, own.of_whole_standards),
        rule_findings(standard, points, own),
    )
    distinct: dict[object, SweepFinding] = {}
    for finding in found:
        of_all_limits = finding.example.variant[0] if finding.example and finding.place == "limits" else None
        place = entry_of(finding.place) if finding.message.values.get("reason") else finding.place
        key = (
            place,
            finding.message.template,
            finding.example is None and repr(finding.message),
            of_all_limits,
            finding.is_note,
        )
        if key not in distinct and not finding.is_intended(standard):
            distinct[key] = finding
    return list(distinct.values())


def stopping_problems(standard: Standard) -> list[Problem]:
    """The mistakes in a lab's own standard that can change a verdict. Those that ship are swept by our tests."""
    files = standard.own_files
    if not files:
        return []
    key = (standard.sha256, *((file.path, file.text) for file in files))
    if key not in _stopping:
        if len(_stopping) > _MOST_REMEMBERED:
            _stopping.clear()
        _stopping[key] = placed(
            [one.as_problem(standard) for one in sweep(standard, files) if one.stops], files
        )
    return _stopping[key]


def _gaps(standard: Standard) -> Iterator[SweepFinding]:
    for name, table in standard.tables.items():
        for key, lower, upper in table.band_gaps():
            if key in _COUNTS and upper.low - lower.high <= 1 and lower.high_closed and not upper.low_open:
                continue
            message = say(
                "the bands of {key} leave a gap between '{lower}' and '{upper}'; close it, or set gaps = true",
                key=key,
                lower=str(lower),
                upper=str(upper),
            )
            yield SweepFinding(message, f"tables.{name}.rows", stops=True)


def _unknown_choices(standard: Standard, own: OwnEntries) -> Iterator[SweepFinding]:
    """One that is nearly a known choice was refused when the file was loaded. This one may be another standard's."""
    choices = choices_by_name(standard)
    named: list[tuple[str, str, object]] = [
        (place, *literal) for place, formula in found_in(standard, Formula) for literal in formula.literals
    ]
    for name, table in standard.tables.items():
        named += [(f"tables.{name}.rows[{row}]", key, cell) for row, key, cell in table.key_cells()]
    for place, name, text in named:
        if name in choices and place in own and squeezed(str(text)) not in map(squeezed, choices[name]):
            yield SweepFinding(not_known(text, choices[name]), place)
