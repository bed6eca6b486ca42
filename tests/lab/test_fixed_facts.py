"""A certificate states what was recorded when it happened."""

from pathlib import Path

import pytest
import volucert
from helpers import (
    client_for,
    judged,
    pages,
    qualifications,
    record,
    refusal,
    result_of,
    statuses,
    summary,
)
from office_day import PIPETTE, fields, fill_worksheet, issued, masses, weigh
from volucert._lab.calibrations.assess import worksheet_result
from volucert._lab.calibrations.edit import Edit, change_grid, edit_worksheet, input_name
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.calibrations.returning_instruments import calibrate_again
from volucert._lab.calibrations.start import amend_certificate, next_instrument, open_record, start_worksheet
from volucert._lab.certificates import lookups
from volucert._lab.database.history import HistoryFilter, find_entries
from volucert._lab.reviews import steps
from volucert._lab.reviews.trail import certificate_events
from volucert._lab.settings.lab_file.editing import change_lab
from volucert._lab.workspace import Workspace

LAB = Path("lab.toml")
SPARE = {
    "role": "balance",
    "serial": "SPARE",
    "resolution": "0.01 mg",
    "accuracy": {"expanded": "0.2 mg", "k": 2},
}


def result(workspace, name):
    return worksheet_result(workspace, workspace.worksheets.get(name))


def edit(workspace, name, key, value, reason=""):
    return [
        str(problem.message) for problem in edit_worksheet(workspace, name, [Edit(key, value, reason=reason)])
    ]


def type_in(workspace, name, column, texts):
    series = workspace.worksheets.get(name).series[column]
    assert not edit_worksheet(
        workspace, name, [Edit(input_name(series, row), text) for row, text in enumerate(texts)]
    )


@pytest.fixture
def weighed(workspace):
    change_lab(LAB, {("equipment", "balance", "serial"): "REAL", ("equipment", "spare"): SPARE})
    return weigh(workspace, start_worksheet(workspace, PIPETTE))


def test_a_new_default_balance_does_not_reach_what_was_weighed(workspace, weighed):
    change_lab(LAB, {("default_equipment", "balance"): "spare", ("equipment", "balance"): None})
    certificate = issue_worksheet(workspace, weighed)
    assert "REAL" in " ".join(pages(certificate.pdf)) and "SPARE" not in " ".join(pages(certificate.pdf))
    found = lookups.find_certificates(workspace.register, lookups.Query(equipment="REAL"))
    assert [entry.number for entry in found] == [certificate.number]


def test_a_balances_new_certificate_changes_u_only_as_a_correction(workspace, weighed):
    before = result(workspace, weighed).series[0].uncertainty.expanded
    change_lab(LAB, {("equipment", "balance", "accuracy"): {"expanded": "0.2 mg", "k": 2}})
    assert result(workspace, weighed).series[0].uncertainty.expanded == before
    assert "0.02 mg → 0.2 mg" in client_for(".").get(f"/jobs/{weighed}").text
    assert "give a reason" in refusal(change_grid, workspace, weighed, "renew_equipment")
    change_grid(workspace, weighed, "renew_equipment", text="Its certificate had been mistyped")
    assert result(workspace, weighed).series[0].uncertainty.expanded > before


def test_a_default_that_is_added_later_weighed_nothing(workspace, weighed):
    change_lab(LAB, {("equipment", "t"): {"role": "barometer"}, ("default_equipment", "barometer"): "t"})
    assert list(result(workspace, weighed).record.equipment) == ["balance"]
    amendment = amend_certificate(workspace, issue_worksheet(workspace, weighed).number)
    assert list(result(workspace, amendment).record.equipment) == ["balance"]


@pytest.mark.parametrize(
    ("key", "old", "new"),
    [
        ("equipment.balance", "balance", "spare"),
        ("conditions.water_temperature", "20.6", "21.6"),
        ("limits.systematic", "", "5 %"),
        ("decision_rule", "", "guarded"),
        ("instrument.serial", "S-1", "S-2"),
    ],
)
def test_a_change_after_weighing_needs_a_reason_and_leaves_its_trace(workspace, weighed, key, old, new):
    assert "give a reason" in edit(workspace, weighed, key, new)[0]
    assert fields(workspace, weighed).get(key, "") == old
    assert not edit(workspace, weighed, key, new, "Misread")
    entry = next(find_entries(workspace.database, HistoryFilter(subject=weighed)))
    change = entry.changes[0]
    assert (entry.person, change.key, change.before, change.after, change.reason) == (
        "Technician",
        key,
        old,
        new,
        "Misread",
    )


def test_a_gap_is_filled_with_no_reason_until_review_begins(workspace, weighed):
    assert not edit(workspace, weighed, "certificate.place", "Room 1")
    steps.submit_for_review(workspace, weighed)
    assert "give a reason" in edit(workspace, weighed, "instrument.asset", "A-1")[0]


def test_no_name_or_place_is_carried_into_another_calibration(workspace):
    number = issued(workspace, certificate__place="The customer's site", certificate__checked_by="Checker")
    for name in (
        start_worksheet(workspace, {}),
        next_instrument(workspace, number),
        calibrate_again(workspace, number),
    ):
        worksheet = workspace.worksheets.get(name)
        assert not [key for key in (*worksheet.fields, *worksheet.kept) if key.startswith("certificate.")]
    amendment = fields(workspace, amend_certificate(workspace, number))
    assert [key for key in amendment if key.endswith("_by")] == ["certificate.calibrated_by"]
    assert [event.person for event in certificate_events(workspace.database, number)] == ["Technician"]


def test_a_standard_says_which_attributes_are_carried_over(examples):
    workspace = Workspace(examples)
    (path,) = [
        one for one in examples.glob("*.toml") if 'standard = "jjf-meng' in one.read_text(encoding="utf-8")
    ]
    name, _ = open_record(workspace, path.read_bytes(), path.name, "en")
    fill_worksheet(workspace, name, {"instrument.inspection": "pass"})
    assert "instrument.inspection" not in fields(
        workspace, calibrate_again(workspace, issue_worksheet(workspace, name).number)
    )
    name, _ = open_record(workspace, (examples / "flask.toml").read_bytes(), "flask.toml", "en")
    assert "instrument.material" in fields(
        workspace, calibrate_again(workspace, issue_worksheet(workspace, name).number)
    )


@pytest.mark.parametrize(("error", "said"), [(3, "had failed"), (0, "had not failed")])
def test_a_removed_series_is_a_qualification(workspace, error, said):
    name = weigh(workspace, start_worksheet(workspace, PIPETTE), error)
    change_grid(workspace, name, "as_left")
    fill_worksheet(workspace, name, {"as_left_conditions.water_temperature": 21})
    type_in(workspace, name, 1, masses("100 µL"))
    change_grid(
        workspace,
        name,
        "remove",
        input_name(workspace.worksheets.get(name).series[0], "setting"),
        "Wrong tip",
    )
    certificate = issue_worksheet(workspace, name)
    printed = " ".join(pages(certificate.pdf))
    assert (
        certificate.verdict == "pass" and f"removed ({said}: 100 µL as found). Reason: Wrong tip" in printed
    )
    assert (
        "readings_removed"
        in lookups.certificate_entry(workspace.register, certificate.number).qualification_ids
    )
    assert volucert.verify(certificate.pdf).ok


def logged(event, **keys):
    return {
        "time": "2026-03-02T10:00:00+01:00",
        "event": event,
        "stage": "as_found",
        "setting": "50 µL",
        **keys,
    }


def test_a_series_that_was_emptied_cell_by_cell_is_removed_too():
    log = [logged("corrected", previous=text, reason="Slip") for text in masses("50 µL", 9)]
    (removed,) = result_of(record(log=log)).qualifications[-1:]
    assert removed.id == "readings_removed" and "had failed" in str(removed.message)
    assert "readings_removed" not in qualifications(
        judged(record(log=[logged("removed", part="blank", previous="1; 2")]))
    )
    assert "could not be judged" in str(
        result_of(record(log=[logged("removed", previous="x")])).qualifications[-1].message
    )


def test_a_reading_that_differs_from_its_log_is_noticed():
    texts = masses("100 µL")
    log = [logged("reading", value=f"{text} mg") for text in texts]
    readings = list(map(float, texts))
    for series, noticed in ((readings, False), ([99.99, *readings[1:]], True)):
        found = qualifications(judged(record(log=log, series=[{"unit": "mg", "readings": series}])))
        assert ("differs_from_log" in found) is noticed


def test_each_stage_is_worked_out_and_checked_with_its_own_conditions():
    both = [summary(99.7), summary(99.7, stage="as_left")]
    warm = record()["conditions"] | {"water_temperature": 24, "air_temperature": [23, 25]}
    apart = result_of(record(series=both, as_left_conditions=warm))
    alone = [result_of(record(series=both[:1], conditions=one)).series[0] for one in ({}, warm)]
    assert [(one.mean, one.uncertainty.expanded) for one in apart.series] == [
        (one.mean, one.uncertainty.expanded) for one in alone
    ]
    assert alone[0].mean != alone[1].mean
    assert statuses(apart.to_dict())["air_drift"] == "not_met"
    assert [
        check.stage for check in apart.checks if check.id == "air_drift" and check.status == "not_met"
    ] == ["as_left"]
    pdf = volucert.certify(apart)
    assert "As left: 24" in " ".join(pages(pdf)) and volucert.verify(pdf).ok
    assert "as_left_conditions.water_temperature: missing" in refusal(
        result_of, record(series=both, as_left_conditions={})
    )


def test_a_removed_series_is_judged_with_the_evaporation_that_it_had(workspace):
    name = weigh(workspace, start_worksheet(workspace, PIPETTE), 0.6)
    (series,) = workspace.worksheets.get(name).series
    assert result(workspace, name).series[0].verdict == "pass"
    assert not edit(workspace, name, input_name(series, "evaporation"), "0.3 mg")
    assert result(workspace, name).series[0].verdict == "fail"
    change_grid(workspace, name, "as_left")
    fill_worksheet(workspace, name, {"as_left_conditions.water_temperature": 21})
    type_in(workspace, name, 1, masses("100 µL"))
    change_grid(workspace, name, "remove", input_name(series, "setting"), "Wrong tip")
    assert "had failed" in str(result(workspace, name).qualifications[-1].message)


def test_equipment_that_has_left_the_lab_file_is_not_carried_over(workspace):
    number = issued(workspace)
    change_lab(LAB, {("equipment", "balance"): SPARE})
    name = weigh(workspace, next_instrument(workspace, number))
    assert result(workspace, name).record.equipment["balance"].serial == "SPARE"
