"""What stands between a finished worksheet and its certificate."""

from ..._evaluation import Evaluation
from ..._office.review_state import Review, check_may_issue, digest_of
from ..certificates.events import job_events
from .workspace import Workspace


def review_of(workspace: Workspace, name: str, result: Evaluation | None) -> Review:
    events = job_events(workspace.register, name)
    return Review(events, digest_of(result) if result and events else "")


def before_issue(workspace: Workspace, name: str, result: Evaluation) -> Evaluation:
    """The result to issue. Raises InputError where it may not be issued yet."""
    check_may_issue(review_of(workspace, name, result), required=workspace.lab().review)
    return result
