"""A fail must not come from our own measurement."""

import pytest
from helpers import OWN, exact, house, judged, qualifications, record, result_of, statuses, summary
from volucert import InputError, load_standard
from volucert._record.measuring_range import upper_end

GOOD = 99.7  # mg, at 100 µL
PP_FLASK = {"kind": "flask", "nominal": "100 mL", "class": "A", "material": "PP"}
COARSE = {"resolution": "1 mg"}


def verdicts(data, **options):
    result = judged(data, **options)
    return result["verdict"], result["series"][0]["verdict"]


@pytest.mark.parametrize(
    ("check", "mass", "changes", "series"),
    [
        ("z_factor", GOOD, {"conditions": {"z_factor": 1.013}}, {}),
        (
            "thermal_inputs",
            GOOD,
            {"conditions": {"device_temperature": 2.1}, "instrument": {"expansion_coefficient": 5e-4}},
            {},
        ),
        ("evaporation_size", GOOD, {}, {"evaporation": "1.2 mg"}),
        (
            "water_temperature",
            99_700,
            {"standard": "astm-e542:2012", "instrument": PP_FLASK, "conditions": {"water_temperature": 2.1}},
            {},
        ),
        (
            "reference_temperature",
            99_700,
            {"standard": "jjg-196:2006", "instrument": PP_FLASK | {"reference_temperature": 27}},
            {},
        ),
        (
            "reference_temperature",
            99_700,
            {"standard": "iso-4787:2021", "instrument": PP_FLASK | {"reference_temperature": 2}},
            {},
        ),
    ],
)
def test_a_typed_value_fails_only_an_instrument_that_fails_both_ways(check, mass, changes, series):
    good = record(**changes, series=[summary(mass, **series)])
    result = judged(good)
    assert (statuses(result)[check], *verdicts(good)) == ("not_met", "inconclusive", "inconclusive")
    assert "not counted as a failure" in " ".join(result["reasons"])
    assert (
        result["series"][0]["causes"] == []
        and result["series"][0]["comparisons"][0]["verdict"] == "inconclusive"
    )
    assert verdicts(good | {"deviations": {check: "Measured"}}) == ("fail", "fail")
    bad = record(**changes, series=[summary(1.05 * mass, **series)])
    assert verdicts(bad) == ("fail", "fail") and "procedure_not_met" in qualifications(judged(bad))


def test_two_slips_that_would_each_fail_it_do_not_vouch_for_each_other():
    data = record(conditions={"z_factor": 1.013}, series=[summary(GOOD, evaporation="1.2 mg")])
    assert verdicts(data) == ("inconclusive", "inconclusive")


def test_a_coefficient_with_no_material_has_nothing_to_be_held_against():
    data = record(instrument={"expansion_coefficient": 6e-4, "reference_temperature": 27})
    assert "thermal_inputs" not in statuses(judged(data))


@pytest.mark.parametrize(
    ("balance", "mean", "sd", "verdict"),
    [
        (COARSE, 102.7, 0.1, "inconclusive"),
        (COARSE, 102.9, 0.1, "fail"),
        (COARSE, 100, 1.2, "inconclusive"),
        (COARSE, 100, 1.4, "fail"),
        ({"accuracy": {"standard": "0.5 mg"}}, 101.7, 0.1, "inconclusive"),
        ({"accuracy": {"standard": "0.5 mg"}}, 101.9, 0.1, "fail"),
        ({"range": "50 mg"}, 150, 0.1, "inconclusive"),
        ({}, 100.9, 0.1, "fail"),
    ],
)
def test_a_poor_balance_fails_only_what_is_beyond_its_reach(balance, mean, sd, verdict):
    assert verdicts(exact(equipment={"balance": balance}, series=[summary(mean, sd)])) == (verdict, verdict)


@pytest.mark.parametrize(
    ("changes", "readings", "document"),
    [
        ({"conditions": {"z_factor": 1.02}}, [99.7] * 5 + [100.9], "calibration"),
        ({"conditions": {"z_factor": 1.02}}, [99.7] * 5 + [102.5], "verification_notice"),
        ({"equipment": {"balance": {"resolution": "3 mg"}}}, [99] * 5 + [102], "calibration"),
        ({"equipment": {"balance": {"resolution": "3 mg"}}}, [99] * 5 + [111], "verification_notice"),
    ],
)
def test_no_legal_rejection_comes_from_the_measurement(changes, readings, document):
    lab = {
        "authority": "No. 1",
        "confirmed": {"jjg-646:2006": sorted(load_standard("jjg-646:2006").unconfirmed)},
    }
    result = judged(
        record(standard="jjg-646:2006", lab=lab, series=[{"unit": "mg", "readings": readings}], **changes)
    )
    assert (statuses(result)["each_delivery"], result["document"]["id"]) == ("not_met", document)


def test_a_failed_inspection_stands_whatever_the_balance():
    data = record(
        standard="jjg-646:2006", inspections={"appearance": "fail"}, equipment={"balance": {"range": "1 mg"}}
    )
    assert judged(data)["verdict"] == "fail"


def test_a_users_standard_names_its_own_typed_input():
    folder = house(
        conditions={"density": {"title": "Density", "unit": "kg/m³"}},
        formulas={"factor": {"formula": "1000 / first(density, water_density)", "source": OWN}},
        typed_inputs={"density": {"replaces": "water_density", "source": OWN}},
    )

    def verdict(density, mass):
        data = record(standard="house:1", conditions={"density": density}, series=[summary(mass)])
        return result_of(data, standards_dirs=[folder]).verdict

    assert [verdict(998, 99.8), verdict(988, 99.8), verdict(988, 98.8), verdict(988, 90)] == [
        "pass",
        "inconclusive",
        "inconclusive",
        "fail",
    ]


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ({"readings": [99.7] * 10}, "met"),
        ({"readings": [5000, 5099.7], "mode": "cumulative"}, "not_met"),
        ({"before": [5000], "after": [5099.7]}, "not_met"),
        ({"readings": [99.7] * 9 + [997], "exclude": [{"delivery": 10, "reason": "Typing slip"}]}, "met"),
    ],
)
def test_every_load_is_held_against_the_range(keys, status):
    data = record(equipment={"balance": {"range": "0.5 g"}}, series=[{"unit": "mg", **keys}])
    assert statuses(judged(data))["balance_load"] == status


@pytest.mark.parametrize(
    ("text", "grams"),
    [
        *(
            (text, 220)
            for text in (
                "220 g",
                "220g",
                "0–220 g",
                "(0.01～220) g",
                "1 mg to 220 g",
                "220/82 g",
                "82 g / 220 g",
            )
        ),
        *(
            (text, 220)
            for text in ("Max 220 g, d = 0.1 mg", "XP205 220 g", "0-220克", "0.22 kg", "220 G x 0,01 mg")
        ),
        *((text, 1200) for text in ("1,200 g", "1 200 g", "1,2 kg")),
        *(
            (text, None)
            for text in ("", "220", "d = 0.1 mg", "Min. 10 mg", "min. weight 20 mg", "15–30 °C", "1" * 5000)
        ),
    ],
)
def test_a_range_as_people_write_it(text, grams):
    assert upper_end(text, "g") == (grams and pytest.approx(grams))


def verified_flask(mass, lab=(), **changes):
    flask = {"kind": "flask", "nominal": "100 mL", "class": "A", "material": "soda_lime"}
    lab = {"authority": "No. 1", **dict(lab)}
    result = judged(
        record(standard="jjg-196:2006", lab=lab, instrument=flask, series=[summary(mass)], **changes)
    )
    return result["verdict"], result["document"]["id"]


def test_no_legal_rejection_while_class_b_is_not_assessed():
    assert verified_flask(99_850) == ("fail", "calibration")
    assert verified_flask(100_100) == ("fail", "verification_notice")


def test_no_legal_rejection_with_expired_equipment():
    expired = {"balance": {"valid_until": "2020-01-01"}}
    assert verified_flask(100_100, equipment=expired) == ("fail", "calibration")


def test_water_far_from_the_air_rejects_no_flask():
    warm = {"water_temperature": 28, "air_temperature": 21}
    assert verified_flask(99_700, conditions=warm) == ("inconclusive", "calibration")


def test_one_slip_among_the_temperatures_of_a_series_is_refused():
    series = {"unit": "mg", "readings": [GOOD] * 3, "water_temperatures": [20.7, 2.07, 20.7]}
    with pytest.raises(InputError, match=r"2.07 and 20.7.°C are too far apart"):
        result_of(record(series=[series]))
