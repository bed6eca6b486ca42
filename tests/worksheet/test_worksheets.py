"""A worksheet through the API: its log, its ways of weighing, and what one calibration hands on."""

from pathlib import Path

import pytest
import tomli_w
from helpers import MASSES, pages, record, refusal, save
from hypothesis import given
from hypothesis import strategies as st
from volucert import raw_record
from volucert._lab.calibrations import start as starting_points
from volucert._lab.calibrations.assess import assess_worksheet, worksheet_result
from volucert._lab.calibrations.edit import Edit, change_grid, edit_worksheet, input_name, point_key
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.calibrations.worksheet.edits import apply_edits
from volucert._lab.calibrations.worksheet.worksheet import Worksheet, WorksheetSeries
from volucert._lab.workspace import Workspace

KEYS = {key: value for key, value in record().items() if key not in ("series", "lab", "equipment", "date")}
KEYS["certificate"] = {"approved_by": "Approver", "calibrated_by": "Technician"}


class Desk:
    """One worksheet, worked as a page would."""

    def __init__(self, name=None, **keys):
        balance = {"role": "balance"} | record()["equipment"]["balance"]
        lab = {"name": "Lab", "equipment": {"a": balance, "b": balance | {"serial": "B"}}}
        save("lab.toml", lab | {"default_equipment": {"balance": "a"}})
        self.workspace = Workspace(Path())
        self.name = name or starting_points.start_worksheet(self.workspace, KEYS | keys)

    @property
    def worksheet(self):
        return self.workspace.worksheets.get(self.name)

    @property
    def result(self):
        return worksheet_result(self.workspace, self.worksheet)

    @property
    def standing(self):
        return assess_worksheet(self.workspace, self.worksheet)

    def cell(self, number, column=0):
        return input_name(self.worksheet.series[column], number)

    def edit(self, *edits):
        return [str(problem.message) for problem in edit_worksheet(self.workspace, self.name, edits)]

    def enter(self, values, column=0):
        assert not self.edit(*(Edit(self.cell(row, column), str(value)) for row, value in enumerate(values)))
        return self

    def change(self, *arguments):
        change_grid(self.workspace, self.name, *arguments)

    def issue(self):
        return issue_worksheet(self.workspace, self.name)


def running(start, sign):
    return [round(start + sign * sum(MASSES[:count]), 2) for count in range(11)]


@pytest.mark.parametrize(
    ("mode", "cells"),
    [
        ("cumulative", running(5000, 1)),
        ("withdrawal", running(5000, -1)),
        ("pairs", [reading for mass in MASSES for reading in (5000, round(5000 + mass, 2))]),
    ],
)
def test_every_way_of_weighing_gives_the_same_volumes(mode, cells):
    desk = Desk(mode=mode).enter(cells)
    assert desk.standing.finished
    assert desk.result.series[0].values == Desk().enter(MASSES).result.series[0].values


def test_a_redone_delivery_counts_as_excluded_and_a_slip_does_not():
    desk = Desk().enter([9.971, 95.0, *MASSES[2:]])
    desk.edit(Edit(desk.cell(0), "99.71", "9.971", amendment="slip", reason="Point"))
    desk.edit(Edit(desk.cell(1), "", "95.0", amendment="redo", reason="Bubble"))
    assert not desk.standing.finished
    desk.edit(Edit(desk.cell(10), "99.8"))
    (series,) = desk.result.series
    assert (series.n, dict(series.excluded), desk.result.verdict) == (10, {2: "Bubble"}, "pass")
    printed = " ".join(pages(raw_record(desk.result)))
    assert all(text in printed for text in ("9.971", "Point", "Bubble", "Technician", "(typed)"))


@pytest.mark.parametrize("reason", ["", " ", "99.8", "S S 99.8 mg"])
def test_no_reading_changes_without_a_reason_in_words(reason):
    desk = Desk().enter(MASSES)
    assert desk.edit(Edit(desk.cell(0), "99.0", "99.71", amendment="slip", reason=reason))
    assert refusal(desk.change, "remove", desk.cell("setting"), reason)
    assert desk.worksheet.series[0].readings[0] == "99.71"
    assert (desk.worksheet.log[-1].event, desk.worksheet.log[-1].line) == ("set_aside", "99.0")


def test_an_entry_that_is_sent_twice_counts_once():
    desk = Desk()
    for _ in range(2):
        assert not desk.edit(Edit("due", "99.71", receipt="r1"), Edit(desk.cell(1), "99.8", receipt="r2"))
    assert sorted(entry.value for entry in desk.worksheet.log) == ["99.71", "99.8"]


CELL_TEXTS = st.sampled_from(["", "99.1", "99.2", "S S 99.3 mg", "US,+99.4 mg", "x\x00\u202e"])


@given(
    st.lists(
        st.tuples(
            st.integers(0, 2),
            CELL_TEXTS,
            st.booleans(),
            st.sampled_from([None, "slip", "redo", "exclude", "withdrawn"]),
            st.sampled_from(["", "why"]),
        ),
        max_size=12,
    )
)
def test_whatever_is_typed_stays_in_a_log_that_only_grows(attempts):
    series = WorksheetSeries(setting="100 µL")
    worksheet = Worksheet(series=[series], deliveries=3)
    for cell, text, fresh, amendment, reason in attempts:
        before, held = list(worksheet.log), series.reading(cell)
        edit = Edit(input_name(series, cell), text, held if fresh else "", amendment=amendment, reason=reason)
        apply_edits(worksheet, [edit])
        assert worksheet.log[: len(before)] == before
        if "99" in text and text[-7:] != held[-7:]:
            assert any(text in (entry.value, entry.line) for entry in worksheet.log[len(before) :])
        if held.startswith("99") and series.reading(cell) != held:
            assert (worksheet.log[-1].previous, worksheet.log[-1].reason) == (held, "why")


def test_a_paste_covers_no_reading_and_drops_only_a_heading():
    desk = Desk(**{"instrument.minimum": "10 µL"})
    desk.change("paste", desk.cell(0), "100 µL\t50 µL\n99.71\t49.8\n99.8\t49.9\n")
    assert [series.readings for series in desk.worksheet.series] == [["99.71", "99.8"], ["49.8", "49.9"], []]
    assert "would cover" in refusal(desk.change, "paste", desk.cell(1), "1.0\n2.0")
    assert {entry.source for entry in desk.worksheet.log} == {"pasted"}


def test_a_removed_setting_and_a_discarded_worksheet_leave_their_readings_behind():
    desk = Desk().enter(MASSES[:2])
    desk.change("remove", desk.cell("setting"), "Wrong pipette")
    assert (desk.worksheet.log[-1].previous, desk.worksheet.series) == ("99.71; 99.8", [])
    assert "say why" in refusal(desk.workspace.worksheets.discard, desk.name)
    desk.workspace.worksheets.discard(desk.name, "Returned unweighed")
    assert not desk.workspace.worksheets.listed()
    assert desk.workspace.worksheets.get(desk.name, closed_too=True).log[-1].reason == "Wrong pipette"
    desk.workspace.worksheets.reopen(desk.name, "Discarded by mistake")
    assert len(desk.worksheet.log) == 3


def test_what_is_missing_is_known_before_issuing():
    desk = Desk(customer={}).enter(MASSES)
    assert [problem.field for problem in desk.standing.missing] == ["customer.name"]
    desk.edit(Edit("customer.name", "Customer"))
    desk.change("as_left")
    assert "a stage has no readings" in str(desk.standing.missing[0].message) in refusal(desk.issue)


def test_a_series_with_every_delivery_excluded_cannot_drop_out_of_a_certificate():
    desk = Desk(**{"instrument.minimum": "10 µL"}).enter(MASSES).enter([40], column=1)
    desk.edit(Edit(desk.cell(0, 1), "", "40", amendment="exclude", reason="Low"))
    assert "no delivery of this series counts" in refusal(desk.issue)


def test_a_weighing_file_fills_the_stage_in_hand_and_is_logged():
    desk = Desk().enter([round(mass - 2, 2) for mass in MASSES])
    desk.change("as_left")
    desk.edit(Edit("as_left_conditions.humidity", "55"))
    data = {
        "conditions": {"humidity": 30, "water_temperature": 21},
        "series": [{"unit": "mg", "readings": MASSES}],
    }
    remarks = starting_points.add_readings(desk.workspace, desk.name, data, "w.csv")
    assert dict(desk.result.stage_verdicts) == {"as_found": "fail", "as_left": "pass"}
    assert "the one chosen here is used" in str(remarks[0])
    assert [(entry.source, entry.line) for entry in desk.worksheet.log[10:]] == [("file", "w.csv")] * 10


def test_limits_at_a_setting_decide_there():
    desk = Desk().enter(MASSES)
    desk.edit(Edit(point_key("random", "100 µL"), "0.01 %", reason="Agreed"))
    assert desk.result.verdict == "fail"
    desk.edit(Edit(point_key("random", "100 µL"), "1 kg", reason="Agreed"))
    assert [problem.field for problem in desk.standing.problems] == [point_key("random", "100 µL")]


@pytest.mark.parametrize(
    "terms",
    [
        {"limits": {"systematic": "0.3 %"}, "decision_rule": "guarded", "guard_band": 3},
        {"limits": {"points": [{"setting": "100 µL", "systematic": "0.2 %"}]}},
        {"series": [{"unit": "mg", "limits": {"systematic": "0.2 %", "percent_of": "nominal"}}]},
    ],
)
def test_the_next_instrument_is_judged_like_the_certificate_on_screen_not_the_latest(terms):
    masses = [round(mass + 0.2, 2) for mass in MASSES]
    series = terms.get("series", [{"unit": "mg"}])[0] | {"readings": masses}
    data = record(**terms | {"series": [series], "lab": None, "equipment": {"balance": "b"}})
    workspace = Desk().workspace
    strict = Desk(
        starting_points.open_record(workspace, tomli_w.dumps(data).encode(), "r.toml", "ja")[0]
    ).issue()
    assert (strict.verdict, Desk().enter(masses).issue().verdict) == ("fail", "pass")

    following = Desk(starting_points.next_instrument(workspace, strict.number))
    fields = following.worksheet.fields
    assert (fields["lang"], fields["equipment.balance"], following.worksheet.log) == ("ja", "b", [])
    assert "instrument.serial" not in fields and "conditions.water_temperature" not in fields
    following.edit(Edit("conditions.water_temperature", "20.7"))
    assert following.enter(masses).result.verdict == "fail"


def test_a_sign_that_no_font_has_cannot_stop_the_documents_from_the_log():
    desk = Desk().enter(MASSES)
    desk.edit(Edit("due", "\U0001f600 \u0e01\ufffd <b>"))
    assert "<b>" in " ".join(pages(raw_record(desk.result)))
    assert desk.issue().new


def test_an_amendment_keeps_the_log():
    desk = Desk().enter(MASSES)
    log = desk.worksheet.log
    assert Desk(starting_points.amend_certificate(desk.workspace, desk.issue().number)).worksheet.log == log
