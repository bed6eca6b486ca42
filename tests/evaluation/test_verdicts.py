import datetime
from pathlib import Path

import pytest
from helpers import (
    MASSES,
    exact,
    judged,
    notices,
    qualifications,
    record,
    refusal,
    result_of,
    statuses,
    summary,
)
from hypothesis import given
from hypothesis import strategies as st
from volucert._evaluation.judge.decision import apply_rule

VALID = {"certificate": "C-1", "valid_until": datetime.date(2027, 1, 1)}
EXPIRED = VALID | {"valid_until": datetime.date(2026, 3, 1)}
BALANCE = {"resolution": 0.01, "accuracy": {"standard": 0.01}}
EQUIPMENT = {
    "balance": BALANCE | VALID,
    **dict.fromkeys(("water_thermometer", "air_thermometer", "barometer", "hygrometer"), VALID),
}


def excluded(count):
    return [{"delivery": number, "reason": "Air in the tip"} for number in range(1, count + 1)]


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
        ("z_factor", {"conditions": {"z_factor": 1.0041}}),
        ("evaporation_size", {"series": [summary(99.0, evaporation="0.8 mg")]}),
        ("exclusions", {"series": [{"unit": "mg", "readings": MASSES + MASSES[:3], "exclude": excluded(3)}]}),
        (
            "as_left_complete",
            {"series": [summary(99.7), summary(49.9, setting=50), summary(99.7, stage="as_left")]},
        ),
        (
            "thermal_inputs",
            {"instrument": {"expansion_coefficient": 2.4e-4}, "conditions": {"device_temperature": 2.1}},
        ),
        ("test_volumes", {"series": [summary(49.9, setting="50 µL")]}),
        (
            "test_volumes",
            {"instrument": {"kind": "burette", "type": "manual"}, "series": [summary(99.7, 0.09)]},
        ),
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


@pytest.mark.parametrize(
    "changes",
    [
        {"deviations": {"repetitions": "Agreed"}},
        {"conditions": {"air_temperature": None}},
        {"conditions": {"humidity": None}},
        {"conditions": {"deliveries_per_tip": None}},
        {"equipment": {"barometer": None}},
    ],
)
def test_part_6_is_claimed_only_on_full_evidence(changes):
    def claims(changes):
        data = record(equipment=EQUIPMENT, conditions={"deliveries_per_tip": 5})
        for table, keys in changes.items():
            data[table] = {key: value for key, value in (data.get(table, {}) | keys).items() if value}
        return "reference procedure" in " ".join(map(str, result_of(data).statements))

    assert (claims({}), claims(changes)) == (True, False)


@pytest.mark.parametrize(
    ("barometer", "traceable"),
    [
        (VALID, True),
        (EXPIRED, False),
        (None, False),
        ({"certificate": "C-1"}, False),
        (VALID | {"certificate": ""}, False),
    ],
)
def test_traceability_needs_a_valid_certificate_for_all_that_was_used(barometer, traceable):
    assert result_of(record(equipment=EQUIPMENT | {"barometer": barometer})).traceable is traceable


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


def test_a_failed_point_stays_failed_until_it_is_tested_again():
    failed = summary(48, setting="50 µL")
    result = judged(exact(series=[failed, summary(100, stage="as_left")]))
    assert result["verdict"] == "fail" and "the earlier result stands: 50 µL" in " ".join(result["reasons"])
    retested = [failed, summary(100, stage="as_left"), summary(50, setting="0.05 mL", stage="as_left")]
    assert judged(exact(series=retested))["verdict"] == "pass"


def test_a_failed_channel_stays_failed_though_its_omission_is_declared():
    series = [summary(100), summary(97, channel=2), summary(100, stage="as_left")]
    data = exact(instrument={"channels": 2}, series=series, deviations={"channels": "Only one was adjusted"})
    assert judged(data)["verdict"] == "fail"


def test_a_retest_that_no_limit_decides_clears_nothing():
    series = [summary(90, limits={"systematic": "1 %"}), summary(90, stage="as_left")]
    assert judged(exact(instrument={"kind": "dilutor"}, series=series))["verdict"] == "fail"


def test_a_short_as_found_series_counts_only_while_it_stands():
    short, left = summary(50, n=4, setting="50 µL"), summary(100, stage="as_left")
    assert judged(exact(series=[summary(100), short, left]))["verdict"] == "inconclusive"
    result = judged(exact(series=[summary(100, n=4), left]))
    assert (result["as_found_verdict"], result["verdict"]) == ("inconclusive", "pass")


def test_a_fault_of_the_instrument_stands_until_all_its_points_are_tested_again():
    def verdict(*as_left):
        found = [summary(100_400, 10, setting="100 mL"), summary(49_600, 10, setting="50 mL")]
        left = [summary(1000 * size, 10, setting=f"{size} mL", stage="as_left") for size in as_left]
        cylinder = {"kind": "cylinder", "nominal": "100 mL", "class": "A", "expansion_coefficient": 0}
        return judged(exact(standard="iso-4787:2021", instrument=cylinder, series=found + left))["verdict"]

    assert (verdict(), verdict(100), verdict(100, 50)) == ("fail", "fail", "pass")


def test_the_same_point_twice_is_decided_by_the_later_and_says_so():
    result = judged(exact(series=[summary(98), summary(100)]))
    assert result["verdict"] == "pass"
    assert "repeated_point" in notices(result) and "passed_on_repeat" in qualifications(result)
    assert judged(exact(series=[summary(100), summary(98)]))["verdict"] == "fail"


@pytest.mark.parametrize(
    ("check", "changes"),
    [
        ("equipment_valid", {"equipment": {"barometer": EXPIRED}}),
        ("digit_within_limit", {"equipment": {"balance": {"resolution": "1 mg"}}}),
        ("balance_load", {"equipment": {"balance": BALANCE | {"range": "0.05 g"}}}),
        ("limit_size", {"limits": {"systematic": "0.8 mL"}}),
        ("limit_size", {"limits": {"random": "0.3 mL"}}),
        ("uncertainty_within_limit", {"uncertainty": {"handling": {"standard": "0.5 %"}}}),
    ],
)
def test_some_checks_cannot_be_waived(check, changes):
    result = judged(record(**changes, deviations={check: "Agreed"}))
    assert (statuses(result)[check], result["verdict"]) == ("not_met", "inconclusive")
    assert "not_waivable" in notices(result)


def test_equipment_that_measured_nothing_does_not_count():
    result = judged(record(equipment=EQUIPMENT | {"barometer": EXPIRED}, conditions={"pressure": None}))
    assert (statuses(result)["equipment_valid"], result["verdict"]) == ("met", "pass")


@pytest.mark.parametrize(("error", "verdict"), [(0, "inconclusive"), (0.8, "inconclusive"), (0.81, "fail")])
@pytest.mark.parametrize("guard", [0.8, 2])
def test_a_guard_band_as_wide_as_the_limit_says_nothing_against_the_instrument(error, verdict, guard):
    assert apply_rule(error, 0.8, guard, "guarded") == verdict


def test_a_guard_band_that_no_rule_uses_gets_a_notice():
    assert "guard_band_unused" in notices(judged(record(guard_band=2)))
    assert "guard_band_unused" not in notices(judged(record(guard_band=2, decision_rule="guarded")))


@pytest.mark.parametrize(
    "keys",
    [
        {"readings": [1000, 900, 800], "evaporation": 0.1},
        {"before": [1000, 500], "after": [900, 400], "evaporation": 0.1},
        {"readings": [1000, 900, 800], "blank": [50, 49.9, 49.8]},
    ],
)
def test_evaporation_is_taken_off_in_withdrawal_and_printed(keys):
    result = result_of(exact(series=[{"unit": "mg", "mode": "withdrawal", **keys}]))
    assert result.to_dict()["series"][0]["values"] == pytest.approx([99.9, 99.9])
    printed = " ".join(map(str, result.statements))
    assert "evaporation by -0.1" in printed and "own Z factor of 1 µL/mg" in printed


def test_a_blank_may_rise_by_its_noise_and_no_more():
    def mean(blank):
        return judged(exact(series=[summary(100, blank=blank)]))["series"][0]["mean"]

    assert mean([0, 0.02, 0, 0.03]) == pytest.approx(99.99)
    assert mean([0, 0.01]) == pytest.approx(99.99)
    assert all("rise" in refusal(mean, blank) for blank in ([0, 0.02, 0.03, 0.05], [0, 0.02]))


def test_a_glassware_budget_takes_in_the_waters_change():
    def term(**changes):
        flask = {"kind": "flask", "nominal": "100 mL", "class": "A", "material": "PP"}
        result = judged(
            record(standard="iso-4787:2021", instrument=flask, series=[summary(99_700)], **changes)
        )
        budget = result["series"][0]["uncertainty"]["budget"]
        return [
            one["standard"] for one in budget if one["id"].startswith("water_temperature") and one["standard"]
        ]

    assert term() == pytest.approx([0.1 / 3**0.5])
    assert term(uncertainty={"water_temperature": {"standard": 0.3}}) == [0.3]
    assert term(conditions={"water_temperature": 20.7}) == []


def test_qualifications_stand_with_the_verdict_in_the_terminal_and_the_exports(cli, examples):
    run = cli("evaluate", examples / "pipette.toml", "--csv", "r.csv")
    assert "failed as found" in run.out.partition("Verdict: PASS")[2]
    assert "failed as found" in Path("r.csv").read_text(encoding="utf-8").splitlines()[-1]


def test_a_retest_takes_over_from_a_pass_whatever_its_limits():
    series = [summary(100, limits={"systematic": "1 %"}), summary(80, stage="as_left")]
    assert judged(exact(instrument={"kind": "dilutor"}, series=series))["verdict"] == "not_assessed"


def test_a_retest_of_the_scatter_alone_clears_no_systematic_failure():
    series = [
        summary(80, limits={"systematic": "1 %"}),
        summary(80, stage="as_left", limits={"random": "1 %"}),
    ]
    assert judged(exact(instrument={"kind": "dilutor"}, series=series))["verdict"] == "fail"


def test_a_misspelt_kind_does_not_escape_the_cmc():
    cmc = [{"up_to": "1 mL", "expanded": "1 %", "kind": "pipete"}]
    assert 'cmc[1].kind: "pipete" is not known' in refusal(judged, record(lab={"cmc": cmc}))
