"""A review that was under way when the lab upgraded goes on, if the calibration is as it was sent."""

from contextlib import suppress

from ..._certificate.verification.provenance import released_hashes
from ..._ground.errors import InputError
from ..calibrations.assess import worksheet_result
from ..database.chain import Entry, computer_user
from ..workspace import Workspace
from .review_state import Review, digest_of, earlier_digest
from .tables import carried_reviews
from .trail import calibration_events


def carry_review(workspace: Workspace, name: str) -> None:
    events = calibration_events(workspace.database, name)
    if not events:
        return
    sent, digest = events[-1].digest, ""
    with workspace.transaction() as database:
        worksheet = workspace.worksheets.get(name)
        with suppress(InputError):
            result = worksheet_result(workspace, worksheet)
            revisions = [result.standard.sha256, *released_hashes(result.standard.id)]
            if any(earlier_digest(result, sha256) == sent for sha256 in revisions):
                digest = digest_of(result, worksheet.language)
        if digest and not database.get(carried_reviews, sent):
            database.insert(carried_reviews, {"earlier_digest": sent, "digest": digest})
        state = Review(calibration_events(workspace.database, name), digest or "unknown").state
        workspace.worksheets.set_state(
            Entry("review_taken_over", "calibration", name, computer_user()), review=state
        )
