import math

import pytest
from helpers import MASSES, OWN, exact, house, judged, notices, record, refusal, statuses, summary
from hypothesis import given
from hypothesis import strategies as st


def budget(data, index=0):
    return judged(data)["series"][index]["uncertainty"]


def terms(data, index=0):
    return {term["id"]: term for term in budget(data, index)["budget"]}


def test_a_term_of_zero_keeps_its_coefficient_and_an_absent_one_is_listed():
    found = terms(record(uncertainty={"water_density": {"standard": 0}}))
    assert (found["water_density"]["contribution"], found["water_density"]["sensitivity"]) == (
        0,
        pytest.approx(-0.1003, rel=1e-3),
    )
    assert found["air_density"]["standard"] is None


def test_no_balance_has_an_uncertainty_of_zero():
    data = record(equipment={"balance": {"accuracy": {"standard": 0}}})
    assert "equipment.balance.accuracy: no equipment has an uncertainty of 0" in refusal(judged, data)
    data = record(equipment={"barometer": {"accuracy": {"standard": 0}}})
    assert "zero_uncertainty" in notices(judged(data))


@pytest.mark.parametrize(
    ("role", "unit"),
    [("water_thermometer", "K"), ("air_thermometer", "K"), ("barometer", "hPa"), ("hygrometer", "%")],
)
def test_every_stated_resolution_and_drift_enters(role, unit):
    stated = {"accuracy": {"standard": f"1 {unit}"}, "resolution": f"0.6 {unit}", "drift": {"standard": 0.2}}
    terms = {one["id"]: one for one in budget(record(equipment={role: stated}))["budget"]}
    for name, size in ((f"{role}_resolution", 0.3 / 3**0.5), (f"{role}_drift", 0.2)):
        assert terms[name]["contribution"] == pytest.approx(size * terms[role]["contribution"])


def test_a_prescribed_budget_and_unused_equipment_get_no_further_terms():
    coarse = {"resolution": 0.5}
    syringe = record(
        standard="jjf-meng-083:2024", instrument={"kind": "syringe"}, equipment={"water_thermometer": coarse}
    )
    for data in (syringe, record(equipment={"barometer": coarse}, conditions={"pressure": None})):
        assert not [one for one in budget(data)["budget"] if one["id"].endswith("meter_resolution")]


def test_a_term_that_an_overlay_has_already_is_not_counted_twice():
    own = {
        "title": "Digit",
        "acts_on": "water_temperature",
        "half_width": "water_thermometer.resolution",
        "source": OWN,
    }
    data = record(standard="house:1", equipment={"water_thermometer": {"resolution": 0.5}})
    found = judged(data, standards_dirs=[house(budget={"digit": own})])["series"][0]["uncertainty"]
    assert {"digit", "water_thermometer_resolution"} & {one["id"] for one in found["budget"]} == {"digit"}


@pytest.mark.parametrize(
    ("n", "sd", "pooled", "size", "dof"),
    [
        (2, 0.05, "0.1 µL", 0.1, 30),
        (3, 0.25, "0.1 µL", 0.25, 30),
        (3, 0.31, "0.1 µL", 0.31, 2),
        (4, 0.05, "0.1 µL", 0.05, 3),
        (2, 0.16, "0.1 %", 0.16, 1),  # of the setting, 50 µL
    ],
)
def test_a_pooled_repeatability_serves_up_to_three_deliveries(n, sd, pooled, size, dof):
    data = exact(
        series=[summary(50, sd, n, setting="50 µL")],
        uncertainty={"repeatability": {"standard": pooled, "dof": 30}},
    )
    (term,) = (one for one in budget(data)["budget"] if one["acts_on"] == "value" and one["standard"])
    assert (term["standard"], term["dof"]) == (pytest.approx(size / n**0.5), dof)


def test_the_waters_temperature_is_one_input_where_it_stands_for_the_devices():
    keys = {
        "instrument": {"expansion_coefficient": 2e-4},
        "uncertainty": {name: {"standard": 1} for name in ("water_temperature", "device_temperature")},
    }
    shared = terms(record(**keys))
    apart = terms(record(**keys, conditions={"device_temperature": 20.7}))
    assert shared["water_temperature"]["sensitivity"] == pytest.approx(
        apart["water_temperature"]["sensitivity"] + apart["device_temperature"]["sensitivity"]
    )


def test_a_relative_term_follows_each_setting():
    data = record(
        uncertainty={"handling": {"standard": "0.1 %"}},
        series=[summary(99.7), summary(9.97, setting="10 µL")],
    )
    assert [terms(data, index)["handling"]["contribution"] for index in (0, 1)] == pytest.approx([0.1, 0.01])


@pytest.mark.parametrize(("distribution", "divisor"), [("rectangular", 3), ("triangular", 6), ("arcsine", 2)])
def test_distributions(distribution, divisor):
    assert terms(record(uncertainty={"handling": {"half_width": 0.1, "distribution": distribution}}))[
        "handling"
    ]["standard"] == pytest.approx(0.1 / math.sqrt(divisor))


def test_missing_air_data_are_assumed_with_a_notice_and_prove_nothing():
    result = judged(record(conditions={"air_temperature": None, "pressure": None, "humidity": None}))
    assert "1013.25" in next(notice["text"] for notice in result["notices"] if notice["id"] == "assumed")
    assert statuses(result)["water_air_difference"] == "unknown"
    assert result["series"][0]["uncertainty"]["system"] > budget(record())["system"]


def test_one_filling_has_a_budget_only_with_a_pooled_repeatability():
    keys = {
        "standard": "iso-4787:2021",
        "instrument": {"kind": "flask", "nominal": "100 mL", "class": "A", "material": "PP"},
        "series": [{"unit": "g", "readings": [99.7]}],
    }
    assert budget(record(**keys)) is None
    assert budget(record(**keys, uncertainty={"repeatability": {"standard": 0.02, "dof": 30}}))[
        "combined"
    ] == pytest.approx(0.02, rel=1e-4)


def test_the_cmc_is_a_floor_on_u_and_on_the_guard_band():
    cmc = [{"up_to": "1 mL", "expanded": "5 µL"}, {"up_to": "100 µL", "expanded": "0.125 µL"}]
    keys = {"decision_rule": "guarded", "series": [summary(100.7)]}
    floored = judged(exact(**keys, lab={"cmc": cmc}))
    assert (
        floored["series"][0]["reported"]["expanded"],
        floored["verdict"],
        judged(exact(**keys))["verdict"],
    ) == ("0.13", "fail", "pass")


def test_a_broken_one_third_rule_says_what_to_improve():
    def one_third(size):
        return next(
            check
            for check in judged(
                record(equipment={"balance": {"resolution": 0.01, "accuracy": {"standard": size}}})
            )["checks"]
            if check["id"] == "one_third"
        )

    assert "“Balance: accuracy” from 0.20 mg to 0.10 mg" in one_third(0.2)["advice"]
    assert [one_third(size)["status"] for size in (0.10, 0.11)] == ["met", "not_met"]


def test_an_outlier_is_flagged_and_left_out_only_by_the_user():
    readings = [*MASSES, 97.0]
    kept = judged(record(series=[{"unit": "mg", "readings": readings}]))["series"][0]
    assert (kept["outliers"], kept["n"]) == ([11], 11)
    excluded = judged(
        record(
            series=[
                {"unit": "mg", "readings": readings, "exclude": [{"delivery": 11, "reason": "Air bubble"}]}
            ]
        )
    )
    assert excluded["series"][0]["mean"] == judged(record())["series"][0]["mean"]
    assert "Air bubble" in str(excluded["notices"])


@given(st.lists(st.integers(9800, 10200), min_size=2, max_size=12), st.integers(0, 10**7))
def test_every_mode_and_unit_gives_the_same_volumes(hundredths, tare):
    running = [(tare + sum(hundredths[:count])) / 100 for count in range(len(hundredths) + 1)]
    ways = [
        {"readings": [value / 100 for value in hundredths]},
        {"readings": [value / 100_000 for value in hundredths], "unit": "g"},
        {"readings": running, "mode": "cumulative"},
        {"readings": running[::-1], "mode": "withdrawal"},
        {"before": running[:-1], "after": running[1:]},
    ]
    first, *others = judged(record(series=[{"unit": "mg"} | way for way in ways]))["series"]
    for other in others:
        assert (other["mean"], other["sd"], other["uncertainty"]["expanded"]) == pytest.approx(
            (first["mean"], first["sd"], first["uncertainty"]["expanded"]), rel=1e-9, abs=1e-12
        )
    assert math.fsum(term["share"] or 0 for term in first["uncertainty"]["budget"]) == pytest.approx(1)
