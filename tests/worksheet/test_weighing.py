"""The steps at the balance, through the API."""

from pathlib import Path

import pytest
import tomli_w
from helpers import client_for, pages, record, save
from office_day import fill_worksheet
from volucert import raw_record
from volucert._api.setup.demonstration import open_demonstration, start_specimen
from volucert._lab.calibrations.assess import worksheet_result
from volucert._lab.calibrations.edit import Edit, change_grid, edit_worksheet, input_name
from volucert._lab.calibrations.weighing import key_presses
from volucert._lab.calibrations.worksheet.cycle import cycle_seconds
from volucert._lab.calibrations.worksheet.worksheet import Worksheet, WorksheetSeries
from volucert._lab.equipment.balances import SimulatedBalance


class Technician:
    def __init__(self, workspace, balance):
        self.workspace, self.balance = workspace, balance
        self.name = start_specimen(workspace, "en")
        self.fill({"instrument.minimum": None})

    def fill(self, keys):
        fill_worksheet(self.workspace, self.name, keys)

    @property
    def worksheet(self):
        return self.workspace.worksheets.get(self.name)

    @property
    def step(self):
        return key_presses.step_of(self.workspace, self.worksheet)

    @property
    def events(self):
        return [entry.event for entry in self.worksheet.log if entry.event != "condition"]

    def press(self):
        return key_presses.press_key(self.workspace, self.name, self.step.key)

    def work_until(self, kind):
        steps = []
        while self.step.kind != kind:
            steps.append(self.step.kind)
            assert self.press().signal != "refused" and len(steps) < 200
        return steps


@pytest.fixture
def technician():
    workspace, balance = open_demonstration(Path())
    with balance:
        yield Technician(workspace, balance)
        workspace.balances.close()


def test_the_plan_of_a_tared_series(technician):
    technician.fill({"blank": "always"})
    five = ["tare", "reading"] * 5
    plan = ["start", "prewet", *five, "tip_change", *five, "blank", "blank", "end"]
    assert technician.work_until("finished") == plan
    result = worksheet_result(technician.workspace, technician.worksheet)
    assert result.series[0].evaporation == pytest.approx(0.01) and result.record.certificate.specimen
    assert technician.worksheet.fields["conditions.deliveries_per_tip"] == "5"


def test_tip_changes_that_were_not_confirmed_are_not_claimed(technician):
    edit_worksheet(technician.workspace, technician.name, [Edit("due", "99.7")] * 10)
    assert technician.work_until("finished") == ["end"]
    assert "conditions.deliveries_per_tip" not in technician.worksheet.fields


@pytest.mark.parametrize(("mode", "readings"), [("cumulative", 11), ("withdrawal", 11), ("pairs", 20)])
def test_running_readings_and_pairs_are_never_tared(technician, mode, readings):
    technician.fill({"mode": mode})
    steps = technician.work_until("finished")
    assert (steps.count("reading"), steps.count("tip_change")) == (readings, 1)
    assert "T" not in technician.balance.commands
    (series,) = worksheet_result(technician.workspace, technician.worksheet).series
    assert (series.n, series.mean) == (10, pytest.approx(100, abs=1))


def test_a_blank_is_asked_where_the_standard_asks_and_serves_every_channel(technician):
    technician.fill({"instrument.nominal": "10 µL", "instrument.channels": 2})
    assert technician.work_until("finished").count("blank") == 2
    result = worksheet_result(technician.workspace, technician.worksheet)
    assert [series.evaporation for series in result.series] == [pytest.approx(0.01)] * 2


def test_nothing_is_weighed_before_the_required_conditions(technician):
    technician.fill({"conditions.water_temperature": None})
    assert [problem.field for problem in technician.press().problems] == ["conditions.water_temperature"]
    key = technician.step.key
    edits = [Edit("due", "99.7"), Edit("conditions.water_temperature", "20.5")]
    edit_worksheet(technician.workspace, technician.name, edits)
    assert key_presses.press_key(technician.workspace, technician.name, key).signal == "done"


def test_a_press_for_a_step_that_is_over_takes_no_reading(technician):
    technician.work_until("reading")
    key = technician.step.key
    outcomes = [key_presses.press_key(technician.workspace, technician.name, key).signal for _ in range(2)]
    assert (outcomes, len(technician.balance.readings)) == (["taken", "refused"], 1)


def test_a_second_press_with_nothing_delivered_is_refused_and_logged(technician):
    technician.work_until("reading")
    technician.press()
    technician.work_until("reading")
    technician.balance.before_weighing = None
    assert technician.press().signal == "refused"
    assert technician.events == ["reading", "set_aside"]
    technician.balance.add(20)
    assert technician.press().signal == "taken"  # a leak must fail, and not be refused


@pytest.mark.parametrize("how", ["overload", "tare_line", "partial", "garbage", "unstable"])
def test_a_line_that_is_no_weight_is_logged_and_can_be_printed(technician, how):
    technician.work_until("reading")
    technician.balance.misbehave(how)
    technician.press()
    assert technician.events == ["set_aside", "reading"]
    assert float(technician.worksheet.series[0].readings[0].split()[0]) == pytest.approx(100, abs=1)
    result = worksheet_result(technician.workspace, technician.worksheet)
    assert "Not used (from the balance)" in " ".join(pages(raw_record(result)))


def test_a_lost_tare_is_refused_and_made_again(technician):
    technician.work_until("reading")
    technician.balance.tare_mg = 0
    assert (technician.press().signal, technician.step.kind) == ("refused", "tare")
    technician.work_until("reading")
    key_presses.open_screen(technician.workspace, technician.name)
    assert technician.step.kind == "tare"


def test_a_blank_that_outlasts_its_cycle_starts_again(technician):
    technician.fill({"blank": "always"})
    technician.work_until("blank")
    technician.press()
    with technician.workspace.worksheets.editing(technician.name) as worksheet:
        worksheet.log[-1] = worksheet.log[-1].model_copy(update={"time": "2020-01-01T00:00:00+00:00"})
    assert (technician.press().signal, technician.step.kind, technician.step.number) == (
        "refused",
        "blank",
        0,
    )
    assert [entry.event for entry in technician.worksheet.log[-3:]] == ["reading", "set_aside", "removed"]


def test_a_balances_own_reading_is_no_typing_slip(technician):
    technician.work_until("tip_change")
    series = technician.worksheet.series[0]
    slip = Edit(input_name(series, 0), "99.8", series.readings[0], amendment="slip", reason="Slip")
    (problem,) = edit_worksheet(technician.workspace, technician.name, [slip])
    assert "cannot be a typing error" in str(problem.message)


def test_a_short_test_as_found_goes_on_to_as_left(technician):
    technician.work_until("tip_change")
    key_presses.skip_step(technician.workspace, technician.name, technician.step.key)
    change_grid(technician.workspace, technician.name, "as_left")
    assert (technician.step.kind, technician.press().signal) == ("start", "refused")
    technician.fill({"as_left_conditions.water_temperature": 21.3})
    assert technician.work_until("finished").count("reading") == 10
    result = worksheet_result(technician.workspace, technician.worksheet)
    assert [series.n for series in result.series] == [5, 10]


def test_each_stage_has_its_own_start_and_end(technician):
    for table, water in (("conditions", "21.1"), ("as_left_conditions", "21.4")):
        if table != "conditions":
            change_grid(technician.workspace, technician.name, "as_left")
            technician.fill({f"{table}.water_temperature": 21.3})
        technician.work_until("end")
        edit_worksheet(
            technician.workspace,
            technician.name,
            [Edit(f"{table}.water_temperature:end", water, reason="Read again")],
        )
        technician.press()
    record = worksheet_result(technician.workspace, technician.worksheet).record
    assert [
        str(record.conditions_at(stage)["water_temperature"][-1]) for stage in ("as_found", "as_left")
    ] == ["21.1", "21.4"]
    logged = [(one.reason["en"], one.value) for one in technician.worksheet.log if one.event == "condition"]
    assert [value for label, value in logged if label == "Water temperature (°C, End)"] == ["21.1", "21.4"]


def test_a_cycle_is_the_usual_time_between_readings():
    series = WorksheetSeries(setting="1 µL")
    place = {"event": "reading", "stage": "as_found", "setting": "1 µL", "channel": 1}
    log = [place | {"time": f"2026-03-02T10:{time}+01:00"} for time in ("00:00", "00:12", "00:24", "03:00")]
    assert cycle_seconds(Worksheet(series=[series], log=log), series) == 12


def test_no_request_opens_a_port_that_is_not_the_labs():
    with SimulatedBalance() as own, SimulatedBalance() as other:
        entry = {"role": "balance", "protocol": "mt-sics", "serial": "SIM-0001"}
        lab = {
            "equipment": {"b": entry | {"port": own.serve_socket()}},
            "default_equipment": {"balance": "b"},
        }
        save("bench/lab.toml", lab)
        foreign = entry | {"port": other.serve_socket()}
        client = client_for("bench")
        for keys in ({"equipment": {"balance": foreign}}, {"lab": lab | {"equipment": {"b": foreign}}}):
            url = client.put("/jobs", content=tomli_w.dumps(record(**keys))).json()["go"]
            client.post(f"{url}/weigh?action=connect", json={})
        assert not own.commands
        url = client.post("/jobs?standard=iso-8655:2022").json()["go"]
        for name in ("equipment.balance", "equipment.balance.port", "port"):
            query = {"action": "connect", "target": foreign["port"], "port": foreign["port"]}
            client.post(f"{url}/weigh", params=query, json={"fields": {name: foreign["port"]}})
        client.post(f"{url}/weigh?action=connect", json={"fields": {"equipment.balance": "b"}})
        assert own.commands and not other.commands


def test_a_request_cannot_claim_to_be_the_balance():
    client = client_for("bench")
    url = client.post("/jobs?standard=iso-8655:2022").json()["go"]
    edit = {"name": "due", "value": "99.7", "source": "balance"}
    assert client.post(f"{url}/weigh", json={"edits": [edit]}).status_code == 422
