"""Corrections from the equipment's own certificates, and instruments that were repaired."""

import pytest
import volucert
from helpers import pages, record, refusal, result_of, statuses
from hypothesis import given
from hypothesis import strategies as st

THERMOMETER = [{"at": "15 °C", "correction": "0.17 K"}, {"at": "25 °C", "correction": "0.37 K"}]


def flask(nominal, water, readings, **corrections):
    equipment = {role: {"corrections": points} for role, points in corrections.items()}
    equipment.setdefault("balance", {})["accuracy"] = {"expanded": "0.4 mg", "k": 2}
    return record() | {
        "standard": "iso-4787:2021",
        "instrument": {
            "kind": "flask",
            "nominal": nominal,
            "class": "A",
            "material": "borosilicate_3.3",
            "serial": "F",
        },
        "conditions": {
            "water_temperature": [water] * 2,
            "air_temperature": [water] * 2,
            "pressure": 1004,
            "humidity": 55,
        },
        "equipment": equipment,
        "series": [{"unit": "g", "readings": readings}],
    }


def evaluated(data):
    return result_of(data).to_dict()


LITRE = [997.262, 997.271, 997.255, 997.266, 997.259]
HUNDRED = [99.6121, 99.6098, 99.6144, 99.611, 99.6132]
BALANCE = [
    {"at": "0 g", "error": "0 mg"},
    {"at": "200 g", "error": "3.2 mg"},
    {"at": "50 g", "error": "0.8 mg"},
]


def test_a_thermometers_correction_fails_a_flask_that_would_pass():
    corrected = evaluated(flask("1000 mL", 21.5, LITRE, water_thermometer=THERMOMETER))
    assert (corrected["series"][0]["mean"], corrected["verdict"]) == (
        pytest.approx(1000.4621276, abs=1e-6),
        "fail",
    )
    assert evaluated(flask("1000 mL", 21.5, LITRE))["series"][0]["verdict"] == "pass"


def test_a_balances_error_is_taken_off_each_net_reading():
    data = flask("100 mL", 21, HUNDRED, balance=BALANCE)
    assert evaluated(data)["series"][0]["mean"] == pytest.approx(99.91334557, abs=1e-7)
    data["series"] = [{"unit": "g", "before": [150] * 5, "after": [round(150 + one, 4) for one in HUNDRED]}]
    result = evaluated(data)
    assert result["series"][0]["mean"] == pytest.approx(99.91334557, abs=1e-7)
    assert statuses(result)["corrections_cover"] == "met"


@given(st.sampled_from(["water_temperature", "air_temperature", "pressure", "humidity"]), st.floats(-1, 1))
def test_a_correction_is_the_same_as_recording_the_corrected_value(name, size):
    role, unit, low, high = {
        "water_temperature": ("water_thermometer", "°C", 10, 30),
        "air_temperature": ("air_thermometer", "°C", 10, 30),
        "pressure": ("barometer", "hPa", 900, 1100),
        "humidity": ("hygrometer", "%", 10, 90),
    }[name]
    size = round(size, 3)
    with_table = flask(
        "100 mL", 21, HUNDRED, **{role: [{"at": f"{at} {unit}", "error": -size} for at in (low, high)]}
    )
    by_hand = flask("100 mL", 21, HUNDRED)
    recorded = by_hand["conditions"][name]
    by_hand["conditions"][name] = (recorded[0] if isinstance(recorded, list) else recorded) + size
    assert evaluated(with_table)["series"][0]["mean"] == pytest.approx(
        evaluated(by_hand)["series"][0]["mean"], rel=1e-12
    )


@pytest.mark.parametrize(("each", "status"), [(25, "met"), (25.1, "not_met")])
def test_beyond_the_last_point_its_correction_holds_and_nothing_passes(each, status):
    data, by_hand = (
        flask("100 mL", 24.9, HUNDRED, water_thermometer=THERMOMETER),
        flask("100 mL", 24.9, HUNDRED),
    )
    data["series"][0]["water_temperatures"], by_hand["series"][0]["water_temperatures"] = (
        [each] * 5,
        [each + 0.37] * 5,
    )
    result = evaluated(data)
    assert result["series"][0]["values"] == pytest.approx(
        evaluated(by_hand)["series"][0]["values"], rel=1e-12
    )
    assert (statuses(result)["corrections_cover"], result["verdict"] == "inconclusive") == (
        status,
        status == "not_met",
    )


@pytest.mark.parametrize(
    ("points", "said"),
    [
        ([{"at": "20 °C"}], "either the correction or the error"),
        ([{"at": "20 °C", "error": 0, "correction": 0}], "either the correction or the error"),
        ([{"at": 20, "error": 0}, {"at": 20, "error": 0.1}], "each point once"),
        ([{"at": "20 g", "error": 0}], "corrections"),
        ([{"at": 20, "correction": 120}], "with its correction this is"),
    ],
)
def test_what_is_no_table_of_corrections(points, said):
    assert said in refusal(result_of, flask("100 mL", 21, HUNDRED, water_thermometer=points))


def test_the_certificate_says_so_and_the_raw_record_has_both_values():
    result = result_of(flask("100 mL", 21.5, HUNDRED, water_thermometer=THERMOMETER, balance=BALANCE))
    pdf = volucert.certify(result)
    certificate, raw = " ".join(pages(pdf)), " ".join(pages(volucert.raw_record(result)))
    assert "were applied: Balance, Water thermometer" in certificate and "21.8 °C" in certificate
    assert all(text in raw for text in ("21.5 °C", "21.8 °C", "99.6121 99.61051")) and volucert.verify(pdf).ok


def serviced(*series, **service):
    data = record() | {"service": service}
    return data | {"series": [data["series"][0] | one for one in series]}


@pytest.mark.parametrize("standard", ["iso-8655:2022", "jis-k-0970:2013", "jjg-646:2006", "routine-check:1"])
def test_an_inoperable_instrument_gets_a_service_report(standard):
    data = serviced(as_received="inoperable", work="Piston seized") | {
        "standard": standard,
        "conditions": {},
        "equipment": {},
    }
    data["lab"] |= {"accreditation": "Accredited as no. 1", "authority": "Authority"}
    result = result_of(data)
    assert (result.verdict, result.to_dict()["as_found_verdict"]) == ("fail", "fail")
    pdf = volucert.certify(result)
    text = " ".join(pages(pdf))
    assert (
        all(words in text for words in ("Service Report", "Do not use", "Piston seized"))
        and volucert.verify(pdf).ok
    )
    assert "Accredited" not in text and "traceable" not in text and volucert.raw_record(result)


def test_a_repaired_instrument_passes_with_its_failure_as_found():
    result = result_of(
        serviced({"stage": "as_left"}, as_received="inoperable", work="Seal replaced", parts="Seal 4711")
    )
    found = result.to_dict()
    assert (found["verdict"], found["as_found_verdict"]) == ("pass", "fail")
    assert "failed_as_found" in [one["id"] for one in found["qualifications"]]
    for form in ("full", "compact"):
        pdf = volucert.certify(result, form=form)
        assert all(
            words in " ".join(pages(pdf)) for words in ("Seal replaced", "Seal 4711", "As found: Fail")
        )
        assert volucert.verify(pdf).ok
    assert b"Seal 4711" in volucert.dcc(result)
    assert "no readings as found" in refusal(result_of, serviced({}, as_received="inoperable"))
    assert "mark it as inoperable" in refusal(result_of, serviced(work="Cleaned"))


def test_a_pass_does_not_carry_over_a_second_adjustment():
    low = {"stage": "as_left", "readings": [97.0, 97.1] * 5}
    half = {"stage": "as_left", "setting": "50 µL", "readings": [49.8, 49.9] * 5}
    again = {"stage": "as_left", "attempt": 2}
    whole = evaluated(serviced(half | again, again, low, half))
    assert whole["verdict"] == "pass" and "passed_on_repeat" not in str(whole["qualifications"])
    partly = evaluated(serviced(low, half, again))
    assert (partly["verdict"], statuses(partly)["as_left_complete"]) == ("inconclusive", "not_met")
    assert "only a series as left" in refusal(result_of, serviced({"attempt": 2}))
