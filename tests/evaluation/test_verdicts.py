import datetime

import pytest
from helpers import exact, judged, record, result_of, statuses, summary
from hypothesis import given
from hypothesis import strategies as st
from volucert._evaluation.judge.decision import apply_rule


@pytest.mark.parametrize(
    ("error", "verdicts"),
    [
        (0.6, "pass pass pass"),
        (0.7, "pass fail conditional_pass"),
        (-0.8, "pass fail conditional_pass"),
        (1.0, "fail fail conditional_fail"),
        (1.01, "fail fail fail"),
    ],
)
def test_ilac_g8(error, verdicts):
    assert [
        apply_rule(error, 0.8, guard, rule)
        for rule, guard in (("simple", 0), ("guarded", 0.2), ("non_binary", 0.2))
    ] == verdicts.split()


def test_own_limits_decide_each_where_given():
    def limits(own, of_series=None):
        series = summary(50, setting="50 µL", **({"limits": of_series} if of_series else {}))
        return judged(exact(limits=own, series=[series]))["series"][0]["limits"]

    assert limits({"systematic": "0.6 %"}) == pytest.approx({"systematic": 0.3, "random": 0.3})
    assert limits({"systematic": "0.6 %", "percent_of": "nominal"})["systematic"] == pytest.approx(0.6)
    assert limits({"systematic": "0.6 %", "random": "0.1 µL"}, {"systematic": "2 µL"}) == pytest.approx(
        {"systematic": 2, "random": 0.1}
    )


def test_the_last_stage_decides_and_as_found_stands_beside_it():
    result = judged(exact(series=[summary(100, stage="as_left"), summary(98)]))
    assert (result["verdict"], result["as_found_verdict"]) == ("pass", "fail")


@pytest.mark.parametrize(
    ("check", "changes"),
    [
        ("repetitions", {"series": [summary(99.7, n=9)]}),
        ("channels", {"instrument": {"channels": 2}}),
        ("test_volumes", {"instrument": {"minimum": "20 µL"}}),
        ("air_drift", {"conditions": {"air_temperature": [20.0, 21.1]}}),
        ("water_air_difference", {"conditions": {"air_temperature": 21.3}}),
        ("humidity", {"standard": "iso-8655:2002", "conditions": {"humidity": 50}}),
        (
            "balance_resolution",
            {"standard": "iso-8655:2002", "equipment": {"balance": {"resolution": "0.1 mg"}}},
        ),
        ("equipment_valid", {"equipment": {"barometer": {"valid_until": datetime.date(2026, 3, 1)}}}),
    ],
)
def test_a_required_check_rules_out_a_pass_unless_declared(check, changes):
    result = judged(record(**changes))
    assert (statuses(result)[check], result["verdict"]) == ("not_met", "inconclusive")
    assert judged(record(**changes, deviations={check: "Agreed"}))["verdict"] == "pass"


def test_a_failure_outranks_a_broken_procedure():
    assert judged(exact(series=[summary(98, n=4)]))["verdict"] == "fail"


def test_a_series_with_no_limit_does_not_spoil_the_others():
    result = judged(exact(series=[summary(100), summary(5, 0.001, setting="5 µL")]))
    assert ([one["verdict"] for one in result["series"]], result["verdict"]) == (
        ["pass", "not_assessed"],
        "pass",
    )


def test_a_deviation_withdraws_the_claim_to_part_6():
    valid = {
        "balance": {
            "resolution": 0.01,
            "accuracy": {"standard": 0.01},
            "valid_until": datetime.date(2027, 1, 1),
        }
    }
    variants = ({}, {"deviations": {"repetitions": "Agreed"}}, {"conditions": {"air_temperature": None}})
    claims = [
        " ".join(map(str, result_of(record(equipment=valid, **changes)).statements)) for changes in variants
    ]
    assert ["reference procedure" in claim for claim in claims] == [True, False, False]


def test_a_failing_value_never_prints_equal_to_its_limit():
    reported = judged(exact(standard="iso-8655:2002", series=[summary(100.8004, 0.3002)]))["series"][0][
        "reported"
    ]
    assert (reported["error"], reported["sd"]) == ("0.8004", "0.3002")


@given(st.floats(99, 101), st.floats(0.2, 0.4))
def test_the_printed_figures_give_the_verdict(mean, sd):
    series = judged(exact(standard="iso-8655:2002", series=[summary(mean, sd)]))["series"][0]
    by_eye = abs(float(series["reported"]["error"])) <= 0.8 and float(series["reported"]["sd"]) <= 0.3
    assert by_eye == (series["verdict"] == "pass")


def test_temperatures_per_delivery_are_checked_too():
    result = judged(
        record(series=[{"unit": "mg", "readings": [99.7, 99.8] * 5, "water_temperatures": [28] * 10}])
    )
    assert (statuses(result)["water_air_difference"], result["verdict"]) == ("not_met", "inconclusive")


def test_with_no_random_limit_a_very_good_instrument_passes():
    assert (
        judged(
            exact(
                instrument={"kind": "syringe"}, limits={"systematic": "0.5 µL"}, series=[summary(100, 0.001)]
            )
        )["verdict"]
        == "pass"
    )


def test_a_failed_point_that_was_not_tested_again_is_pointed_out():
    result = judged(exact(series=[summary(98), summary(50, setting="50 µL", stage="as_left")]))
    assert "100 µL, As found" in next(
        notice["text"] for notice in result["notices"] if notice["id"] == "not_retested"
    )
