"""What a model, an instrument's past and the day's conditions fill in."""

import pytest
from helpers import client_for, refusal
from office_day import LAB, PIPETTE, STANDARD, fields, issued, settings, weigh
from volucert._lab.calibrations import prefill as prefilling
from volucert._lab.calibrations import returning_instruments as returning
from volucert._lab.calibrations.assess import worksheet_result
from volucert._lab.calibrations.start import start_worksheet

OWN_TERMS = {"limits__systematic": "0.3 %", "limits__source": "Agreed", "decision_rule": "guarded"}


def verdict(workspace, name, error):
    weigh(workspace, name, error)
    return worksheet_result(workspace, workspace.worksheets.get(name)).verdict


def test_a_model_fills_in_the_instrument_and_lays_out_its_volumes(workspace):
    name = start_worksheet(workspace, {"standard": STANDARD, "instrument.serial": "S-9"})
    prefilling.use_model(workspace, name, "example", "v-200")
    assert settings(workspace, name) == ["200 µL", "100 µL", "20 µL", "150 µL"]
    assert fields(workspace, name)["instrument.minimum"] == "20 µL"


def test_another_model_leaves_nothing_of_the_first_and_its_limits_decide(workspace):
    name = start_worksheet(workspace, {"standard": STANDARD, "instrument.serial": "S-9"})
    for model in ("V-200", "F-100"):
        prefilling.use_model(workspace, name, "Example", model)
    assert settings(workspace, name) == ["100 µL"] and "instrument.minimum" not in fields(workspace, name)
    assert fields(workspace, name)["instrument.serial"] == "S-9"
    assert verdict(workspace, name, 0.6) == "fail"  # ISO's 0.8 % would pass it


def test_a_model_does_not_displace_limits_that_were_typed(workspace):
    name = start_worksheet(workspace, {"standard": STANDARD, "limits.systematic": "0.1 %"})
    (remark,) = prefilling.use_model(workspace, name, "Example", "F-100")
    assert "stay" in str(remark) and "limits.from" not in fields(workspace, name)


def test_a_model_that_the_standard_does_not_cover_is_refused(workspace):
    name = start_worksheet(workspace, {"standard": "iso-4787:2021"})
    assert "does not cover" in refusal(prefilling.use_model, workspace, name, "Example", "F-100")


@pytest.mark.parametrize("way", ["scanned", "typed"])
def test_a_returning_instrument_is_judged_as_it_was_last_time(workspace, way):
    number = issued(workspace, lang="ja", **OWN_TERMS)
    issued(workspace, instrument__serial="S-2", customer__name="Other")
    if way == "scanned":
        name = returning.calibrate_again(workspace, number)
    else:
        keys = {"standard": STANDARD, "instrument.serial": "s-1", "limits.random": "9 %"}
        name = start_worksheet(workspace, keys)
        (known,) = returning.known_on(workspace, workspace.worksheets.get(name))
        returning.use_known(workspace, name, known.latest.number)
    found = fields(workspace, name)
    assert {key: found[key] for key in PIPETTE} == PIPETTE
    assert (found["decision_rule"], found["lang"], found.get("limits.random")) == ("guarded", "ja", None)
    assert not [key for key in found if key.startswith("conditions.")]
    assert verdict(workspace, name, 0.5) == "fail"


def test_the_instrument_page_has_customer_limits_result_and_drift(workspace):
    issued(workspace, instrument__asset="A/7", **OWN_TERMS)
    page = client_for(".").get("/instrument", params={"code": " a/7 "}).text
    for words in ("Example Customer", "0.3 % (Agreed)", "Guarded acceptance", "C-1", "Pass", "<svg"):
        assert words in page
    assert "has no instrument" in client_for(".").get("/instrument?code=unknown").text


def test_a_known_customer_is_offered_its_address(workspace):
    issued(workspace)
    name = start_worksheet(workspace, {"standard": STANDARD, "customer.name": "example customer"})
    returning.use_known_customer(workspace, name)
    assert fields(workspace, name)["customer.address"] == "2 Example Road"


def test_only_conditions_of_the_same_day_are_offered(workspace):
    issued(workspace)
    today = start_worksheet(workspace, PIPETTE)
    other_day = start_worksheet(workspace, PIPETTE | {"date": "2020-01-02"})
    for name in (today, other_day):
        prefilling.use_recent_conditions(workspace, name)
    assert fields(workspace, today)["conditions.water_temperature:end"] == "20.8"
    assert "conditions.water_temperature" not in fields(workspace, other_day)


def test_the_command_line_brings_an_instrument_up(workspace, cli):
    issued(workspace, **OWN_TERMS)
    shown = cli("instrument", "S-1").out
    assert "Customer: Example Customer" in shown and "±0.3 %" in shown and "Verdict: Pass" in shown
    assert cli("instrument", "S-2").code == 2


def test_a_models_limits_are_taken_as_the_list_has_them_today(workspace):
    number = issued(workspace, limits__from="model")
    name = returning.calibrate_again(workspace, number)
    assert "Limits, last time" not in client_for(".").get(f"/jobs/{name}").text
    workspace.lab_file.write_text(LAB.replace("0.4 %", "0.2 %"), encoding="utf-8")
    page = client_for(".").get(f"/jobs/{name}").text
    assert "Limits, last time" in page and "0.4 % / 0.2 %" in page
    assert verdict(workspace, name, 0.3) == "fail"
