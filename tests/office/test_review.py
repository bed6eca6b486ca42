"""A second person's review."""

from pathlib import Path

import pytest
from helpers import client_for, refusal
from office_day import PIPETTE, approve, fields, fill_worksheet, weigh
from volucert._lab.calibrations.edit import Edit, edit_worksheet
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.calibrations.start import start_worksheet
from volucert._lab.certificates.lookups import stored_result
from volucert._lab.reviews import steps
from volucert._lab.reviews.queue import under_review
from volucert._lab.reviews.trail import certificate_events
from volucert._lab.settings.lab_settings import change_lab


@pytest.fixture
def name(workspace):
    change_lab(Path("lab.toml"), {("review",): True})
    name = weigh(workspace, start_worksheet(workspace, PIPETTE | {"limits.systematic": "5 %"}))
    fill_worksheet(workspace, name, {"certificate.approved_by": None})
    return name


def state(workspace, name):
    return under_review(workspace, name).review.state


def test_the_register_keeps_who_sent_returned_and_approved(workspace, name):
    steps.submit_for_review(workspace, name)
    steps.return_to_technician(workspace, name, "Reviewer", "Name the tips")
    assert "second person" in refusal(issue_worksheet, workspace, name)
    fill_worksheet(workspace, name, {"instrument.tip": "Filter"})
    steps.submit_for_review(workspace, name)
    number = approve(workspace, name, "Reviewer").number
    assert [
        (one.action, one.person, one.note) for one in certificate_events(workspace.register.path, number)
    ] == [
        ("submitted", "Technician", ""),
        ("returned", "Reviewer", "Name the tips"),
        ("submitted", "Technician", ""),
        ("approved", "Reviewer", ""),
        ("issued", "Reviewer", ""),
    ]
    assert stored_result(workspace.register, number).record.certificate.approved_by == "Reviewer"
    assert not fields(workspace, start_worksheet(workspace, PIPETTE)).get("certificate.approved_by")


def test_nothing_is_issued_past_the_review(workspace, name):
    fill_worksheet(workspace, name, {"certificate.approved_by": "Approver"})
    assert "second person" in refusal(issue_worksheet, workspace, name)
    assert "not waiting" in refusal(approve, workspace, name, "Reviewer")
    steps.submit_for_review(workspace, name)
    assert "waiting for review" in refusal(issue_worksheet, workspace, name)
    assert "a second person must" in refusal(approve, workspace, name, " TECHNICIAN ")


@pytest.mark.parametrize("change", ["reading", "limit", "lab", "language", "form"])
def test_any_change_after_sending_must_be_sent_again(workspace, name, change):
    steps.submit_for_review(workspace, name)
    seen = under_review(workspace, name).review.digest
    if change == "reading":
        with workspace.worksheets.editing(name) as worksheet:
            worksheet.series[0].readings[0] = "99.71"
    elif change == "limit":
        fill_worksheet(workspace, name, {"limits.systematic": "6 %"})
    elif change == "language":
        fill_worksheet(workspace, name, {"lang": "ja"})
    elif change == "form":
        change_lab(Path("lab.toml"), {("form",): "compact"})
    else:
        change_lab(Path("lab.toml"), {("name",): "Another Laboratory"})
    assert state(workspace, name) == "changed"
    assert "has changed" in refusal(approve, workspace, name, "Reviewer")
    steps.submit_for_review(workspace, name)
    assert "out of date" in refusal(approve, workspace, name, "Reviewer", seen=seen)


def test_what_is_missing_is_said_before_it_is_sent(workspace, name):
    fill_worksheet(workspace, name, {"customer.name": None, "certificate.calibrated_by": None})
    said = refusal(steps.submit_for_review, workspace, name)
    assert "customer.name" in said and "calibrated_by" in said and state(workspace, name) == "not_sent"


def test_a_check_leaves_it_waiting_for_its_approver(workspace, name):
    steps.submit_for_review(workspace, name)
    assert approve(workspace, name, "Checker", role="checked_by") is None
    assert state(workspace, name) == "waiting"


def test_without_the_rule_a_calibration_that_was_taken_back_is_issued(workspace, name):
    change_lab(Path("lab.toml"), {("review",): False})
    fill_worksheet(workspace, name, {"certificate.approved_by": "Approver"})
    steps.submit_for_review(workspace, name)
    assert "waiting" in refusal(issue_worksheet, workspace, name)
    steps.return_to_technician(workspace, name, "Technician", "Taken back")
    assert issue_worksheet(workspace, name).number == "C-1"


def test_the_reviewer_sees_result_qualifications_and_log(workspace, name, cli):
    series = workspace.worksheets.get(name).series[0]
    edit_worksheet(
        workspace,
        name,
        [
            Edit(
                name=f"series.{series.id}.0",
                value="99.68",
                was=series.readings[0],
                amendment="slip",
                reason="Misread",
            )
        ],
    )
    steps.submit_for_review(workspace, name)
    (qualification, *_) = under_review(workspace, name).result.qualifications
    for shown in (client_for(".").get(f"/review/{name}").text, cli("review", "show", name).out):
        assert "Pass" in shown and "Misread" in shown and str(qualification.message)[:20] in shown
    assert name in cli("review", "list").out
    assert cli("review", "approve", name, "--by", "Reviewer").out == "C-1\n"
