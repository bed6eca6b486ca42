"""A piece of equipment's checks, with their control chart."""

from dataclasses import dataclass

from ..._ground.messages import say
from ..._presentation.drawing.charts import Chart
from ..._presentation.drawing.control_plot import control_chart
from ..._presentation.drawing.plot import Translate
from ..calibrations.worksheet.worksheet import same_quantity
from ..workspace import Workspace
from .change_service import listed_equipment
from .routine_checks import EquipmentCheck, checks_of

HEADINGS = (
    say("Time"),
    say("By"),
    say("Reference"),
    say("Reading"),
    say("Deviation"),
    say("Verdict"),
    say("Control chart"),
)


@dataclass(frozen=True)
class CheckHistory:
    """`rows` are under HEADINGS, the latest first. `signal` is the latest check's."""

    rows: list[tuple[object, ...]]
    chart: Chart | None = None
    signal: object = ""


def check_history(workspace: Workspace, name: str, translate: Translate) -> CheckHistory:
    """Only the checks against today's reference are charted."""
    piece, equipment = listed_equipment(workspace, name)
    checks, wanted = checks_of(workspace.database, piece), equipment.check
    charted = [one for one in checks if wanted and same_quantity(str(one.reference), str(wanted.reference))]
    if not wanted or not charted:
        return CheckHistory([_row(one, "") for one in reversed(checks)])
    unit = wanted.tolerance.unit
    drawn = control_chart(
        say("Deviation"),
        unit,
        [(one.time.date(), one.deviation.to(unit)) for one in charted],
        translate,
        tolerance=wanted.tolerance.to(unit),
        target_sd=wanted.sd.to(unit) if wanted.sd else None,
    )
    signals = dict(zip(charted, drawn.signals, strict=True))
    return CheckHistory(
        [_row(one, signals.get(one, "")) for one in reversed(checks)], drawn.chart, drawn.signals[-1]
    )


def _row(check: EquipmentCheck, signal: object) -> tuple[object, ...]:
    verdict = say("Pass") if check.passed else say("Fail")
    reference = f"{check.reference} ± {check.tolerance}"
    return (
        f"{check.time:%Y-%m-%d %H:%M}",
        check.person,
        reference,
        str(check.value),
        str(check.deviation),
        verdict,
        signal,
    )
