"""A calibration as a record's data, for programs. Unlike a record, it may be unfinished."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal, cast

from sqlalchemy import func

from ..._evaluation import Evaluation, adapted
from ..._evaluation.calibration.conditions import recorded_conditions
from ..._evaluation.calibration.equipment_corrections import correction_tables
from ..._evaluation.calibration.unused_keys import unused_keys
from ..._ground.errors import InputError, Problem, Problems
from ..._ground.messages import english
from ..._presentation.issued.certificate_entry import Event
from ..._record import Record, parse_record, resolved_data
from ..._standard import Standard
from ..certificates.lookups import stored_result
from ..certificates.storage.rows import key_of
from ..database.chain import storable
from ..reviews.queue import review_of
from ..reviews.trail import calibration_events
from ..workspace import Workspace
from .assess import assess_worksheet
from .store import ListedCalibration
from .tables import calibrations
from .worksheet.form_sections import WorksheetForm
from .worksheet.modes import PAIRS
from .worksheet.to_record import record_keys, series_data
from .worksheet.worksheet import Worksheet, WorksheetSeries

_LACKING = "missing"
State = Literal["open", "submitted", "issued", "discarded"]


@dataclass(frozen=True)
class CalibrationState:
    """`problems` stand in the way of issuing."""

    state: State
    revision: int
    record: dict[str, Any]
    result: Evaluation | None
    number: str | None = None
    problems: Sequence[Problem] = ()
    steps: Sequence[Event] = ()


def listed_state(listed: ListedCalibration) -> State:
    return "submitted" if (listed.state, listed.review) == ("open", "waiting") else cast(State, listed.state)


def calibration_state(workspace: Workspace, name: str) -> CalibrationState:
    """Of an issued one, the record and the result are its certificate's."""
    worksheet = workspace.worksheets.get(name, closed_too=True)
    listed = workspace.worksheets.find(name)
    assert listed is not None
    steps = calibration_events(workspace.database, name)
    if listed.number:
        issued = stored_result(workspace.register, listed.number)
        return CalibrationState(
            "issued", worksheet.revision, resolved_data(issued.record), issued, listed.number, (), steps
        )
    standing = assess_worksheet(workspace, worksheet)
    record = described_record(workspace, worksheet)[0]
    record["series"] = [series_as_sent(worksheet, standing.form, series) for series in worksheet.series]
    state = cast(State, listed.state)
    if state == "open" and review_of(workspace, name, worksheet, standing.result).state == "waiting":
        state = "submitted"
    problems = at_record_keys(worksheet, [*standing.problems, *standing.missing])
    return CalibrationState(state, worksheet.revision, record, standing.result, None, problems, steps)


def described_record(workspace: Workspace, worksheet: Worksheet) -> tuple[dict[str, Any], list[Problem]]:
    """All but its series, and what is wrong with that. While something is, the values are as they were typed."""
    form = workspace.form(worksheet)
    keys = record_keys(worksheet, form)
    # A record must have a series, though nothing here looks at it.
    series = [
        {
            "unit": worksheet.fields["unit"],
            "readings": [1],
            "stage": "as_left" if worksheet.is_inoperable else "as_found",
        }
    ]
    try:
        record = adapted(parse_record({**keys, "series": series, "log": worksheet.log}), None, form.standard)
    except InputError as error:
        return {key: value for key, value in keys.items() if key != "lab"}, error.problems
    data = {key: value for key, value in resolved_data(record).items() if key != "series"}
    return data, _faults_of_keys(record, form.standard)


def _faults_of_keys(record: Record, standard: Standard) -> list[Problem]:
    problems = Problems()
    if record.instrument.kind in standard.kinds:
        unused_keys(record, standard, problems)
    recorded_conditions(record, standard, problems, "as_found", correction_tables(record, standard, problems))
    return list(problems)


def series_as_sent(worksheet: Worksheet, form: WorksheetForm, series: WorksheetSeries) -> dict[str, Any]:
    with suppress(InputError):
        if data := series_data(worksheet, form, series):
            return data
    place = series.model_dump(include={"setting", "channel", "stage", "direction", "run"}, exclude_none=True)
    given = {"evaporation": series.evaporation} if series.evaporation else {}
    cells = series.readings[: series.filled]
    readings = {"mode": worksheet.mode.id, "readings": cells}
    if worksheet.mode is PAIRS:
        readings = {"before": cells[::2], "after": cells[1::2]}
    return {**place, "unit": worksheet.fields["unit"], **given, **series.kept, **readings}


def is_lacking(problem: Problem) -> bool:
    """Not wrong, only not given yet."""
    return problem.field == "series" or english(problem.message).startswith(_LACKING)


def at_record_keys(worksheet: Worksheet, problems: Iterable[Problem]) -> list[Problem]:
    """The pages know a series by its id, and a record by its place."""
    places = {f"series.{series.id}": f"series[{number}]" for number, series in enumerate(worksheet.series, 1)}
    found = []
    for problem in problems:
        series, _, part = problem.field.rpartition(".")
        if series in places:
            part = f"readings[{int(part) + 1}]" if part.isdecimal() else part
            problem = replace(problem, field=f"{places[series]}.{part}")
        found.append(problem)
    return found


def calibrations_changed_after(
    workspace: Workspace, after: int, most: int, state: str | None = None, order: str = ""
) -> list[ListedCalibration]:
    """The oldest change first, so that a list which is read in pages misses none."""
    is_submitted = func.coalesce(calibrations.c.review, "") == "waiting"
    conditions = [calibrations.c.changed > after]
    if state in ("open", "submitted"):
        conditions.append(is_submitted if state == "submitted" else ~is_submitted)
    if order:
        conditions.append(calibrations.c.order_key == key_of(storable(order)))
    stored_state = "open" if state == "submitted" else state
    return workspace.worksheets.listed(
        *conditions, state=stored_state, order=calibrations.c.changed, most=most
    )
