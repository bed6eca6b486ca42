"""What a worksheet comes to so far, and what it lacks."""

from dataclasses import dataclass

from ..._certificate.requirements import issuing_problems
from ..._evaluation import FAILED, Evaluation, adapted, evaluate
from ..._evaluation.result_types import SeriesResult
from ..._ground.errors import InputError, Problem, Problems, gathered
from ..._ground.messages import say
from ..._record import parse_record, record_toml, resolved_data
from ..workspace import Workspace
from .worksheet.form_sections import WorksheetForm
from .worksheet.observed_values import is_yet_to_come
from .worksheet.people_named import NAME_KEYS, REVIEWERS
from .worksheet.to_record import at_inputs, input_name, record_keys, series_data
from .worksheet.worksheet import Worksheet, WorksheetSeries

__all__ = [
    "FAILED",
    "SeriesResult",
    "WorksheetStanding",
    "assess_worksheet",
    "record_file",
    "worksheet_result",
]


@dataclass(frozen=True)
class WorksheetStanding:
    """While anything is wrong there is no result, not even the last one.

    `listed` are the worksheet's series in the order of the result's. `missing` stands in the way of issuing.
    """

    form: WorksheetForm
    result: Evaluation | None
    listed: tuple[WorksheetSeries, ...]
    problems: tuple[Problem, ...]
    missing: tuple[Problem, ...]
    finished: bool


def assess_worksheet(workspace: Workspace, worksheet: Worksheet) -> WorksheetStanding:
    form = workspace.form(worksheet)
    entered, expected = worksheet.progress()
    finished = entered >= expected
    try:
        result, listed = _evaluated(workspace, worksheet, form)
    except InputError as error:
        problems = tuple(problem for problem in error.problems if _is_wrong_already(problem, worksheet))
        return WorksheetStanding(
            form, None, (), problems, tuple(filter(is_yet_to_come, error.problems)), finished
        )
    # An instrument that has failed an inspection need not be weighed.
    refused = result.verdict == "fail" and any(one.passed is False for one in result.inspections)
    if refused or (not result.series and not worksheet.is_as_left):
        finished = True
    return WorksheetStanding(form, result, listed, (), _missing(worksheet, result, listed), finished)


def worksheet_result(workspace: Workspace, worksheet: Worksheet) -> Evaluation:
    """Raises InputError, with each fault at its field or cell."""
    return _evaluated(workspace, worksheet, workspace.form(worksheet))[0]


def issuable_result(workspace: Workspace, worksheet: Worksheet) -> Evaluation:
    """Raises InputError also where something that was begun would not be on the certificate."""
    result, listed = _evaluated(workspace, worksheet, workspace.form(worksheet))
    if left_out := _left_out(worksheet, listed):
        raise gathered(left_out)
    return result


def record_file(result: Evaluation) -> bytes:
    return record_toml(resolved_data(result.record)).encode()


def _evaluated(
    workspace: Workspace, worksheet: Worksheet, form: WorksheetForm
) -> tuple[Evaluation, tuple[WorksheetSeries, ...]]:
    problems, listed, series = Problems(), [], []
    for one in worksheet.series:
        with problems.at():
            if data := series_data(worksheet, form, one):
                listed.append(one)
                series.append(data)
    problems.raise_any()
    keys = {**record_keys(worksheet, form), "series": series, "log": worksheet.log}
    if worksheet.equipment is None:  # it must come to the same at every bench
        keys["lab"] = workspace.lab_as_filed()
    if workspace.specimen:
        keys["certificate"] = {**keys.get("certificate", {}), "specimen": True}
    try:
        return evaluate(adapted(parse_record(keys), None, form.standard), form.standard), tuple(listed)
    except InputError as error:
        raise at_inputs(error, worksheet, listed) from None


def _is_wrong_already(problem: Problem, worksheet: Worksheet) -> bool:
    """An empty form is not yet wrong."""
    if problem.field == "series" or is_yet_to_come(problem):
        return False
    inspected = [text for key, text in worksheet.fields.items() if key.startswith("inspections.")]
    begun = worksheet.is_inoperable or "fail" in inspected or any(series.used for series in worksheet.series)
    return begun or bool(worksheet.fields.get(problem.field))


def _missing(
    worksheet: Worksheet, result: Evaluation, listed: tuple[WorksheetSeries, ...]
) -> tuple[Problem, ...]:
    filled_in_later = set(NAME_KEYS if worksheet.user_name else ())
    if result.record.lab.review or worksheet.in_review:
        filled_in_later.update(REVIEWERS)
    lacking = [problem for problem in issuing_problems(result) if problem.field not in filled_in_later]
    return (*_left_out(worksheet, listed), *lacking)


def _left_out(worksheet: Worksheet, listed: tuple[WorksheetSeries, ...]) -> list[Problem]:
    """What was begun, and would not be on the certificate."""
    problems = [
        Problem(say("no delivery of this series counts yet; complete it, or remove it"), input_name(one, 0))
        for one in worksheet.series
        if one.used and one not in listed
    ]
    begun = {
        (one.stage, one.attempt)
        for one in worksheet.series
        if one.stage == "as_left" or not worksheet.is_inoperable
    }
    if listed and begun - {(one.stage, one.attempt) for one in listed}:
        problems.append(Problem(say("a stage has no readings; enter them, or remove its settings")))
    return problems
