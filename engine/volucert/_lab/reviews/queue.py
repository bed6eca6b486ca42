"""What waits for review, and what its reviewer sees."""

from dataclasses import dataclass

from ..._evaluation import Evaluation
from ..._ground.errors import InputError
from ..calibrations.assess import assess_worksheet
from ..calibrations.store import ListedCalibration
from ..calibrations.tables import calibrations
from ..calibrations.worksheet.worksheet import Worksheet
from ..workspace import Workspace
from .review_state import Review, digest_of
from .trail import calibration_events


@dataclass(frozen=True)
class UnderReview:
    """An unfinished calibration that has been sent for review. `result` is None if it has been spoilt since."""

    name: str
    worksheet: Worksheet
    result: Evaluation | None
    review: Review


@dataclass(frozen=True)
class Unreadable:
    """One in the queue that cannot be opened. It hides none of the others."""

    calibration: ListedCalibration
    error: InputError


def review_of(workspace: Workspace, name: str, worksheet: Worksheet, result: Evaluation | None) -> Review:
    events = calibration_events(workspace.database, name)
    if not events:
        return Review([], "")
    listed = workspace.worksheets.find(name)
    edited = listed is not None and listed.review == "changed"
    return Review(events, digest_of(result, worksheet.language) if result else "", edited)


def review_of_worksheet(workspace: Workspace, name: str, worksheet: Worksheet) -> Review:
    """Quick for one that was never sent, since that need not be evaluated."""
    if not worksheet.in_review:
        return Review([], "")
    return review_of(workspace, name, worksheet, assess_worksheet(workspace, worksheet).result)


def under_review(workspace: Workspace, name: str) -> UnderReview:
    worksheet = workspace.worksheets.get(name)
    result = assess_worksheet(workspace, worksheet).result
    return UnderReview(name, worksheet, result, review_of(workspace, name, worksheet, result))


def review_queue(
    workspace: Workspace, most: int | None = None, skip: int = 0
) -> tuple[list[UnderReview], list[Unreadable]]:
    """The longest wait first."""
    sent = calibrations.c.sent
    queue, unreadable = [], []
    for one in workspace.worksheets.listed(sent.is_not(None), order=sent, most=most, skip=skip):
        try:
            queue.append(under_review(workspace, one.name))
        except InputError as error:
            unreadable.append(Unreadable(one, error))
    return queue, unreadable
