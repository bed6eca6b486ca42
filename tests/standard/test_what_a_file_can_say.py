"""The engine's vocabulary, through users' own standards."""

import datetime
import math
import tomllib
from pathlib import Path

import pytest
import volucert
from helpers import (
    OWN,
    exact,
    house,
    judged,
    pages,
    qualifications,
    record,
    refusal,
    result_of,
    statuses,
    summary,
)

PHOTOMETRIC = Path(__file__).parent / "photometric"


def rule(require, each="record", **keys):
    return {"title": "Mine", "require": require, "each": each, "severity": "required", "source": OWN, **keys}


def under(data, **entries):
    return result_of(data | {"standard": "house:1"}, standards_dirs=[house(**entries)])


def mine(data, one, **entries):
    checks = under(data, rules={"mine": one}, **entries).to_dict()["checks"]
    return [check for check in checks if check["id"] == "mine"]


def deliveries(*readings, **keys):
    return exact(series=[{"unit": "mg", "readings": list(readings), **keys}])


def photometric(**changes):
    data = tomllib.loads((PHOTOMETRIC / "record.toml").read_text(encoding="utf-8"))
    data = {key: value for key, value in (data | changes).items() if value is not None}
    return volucert.evaluate(volucert.parse_record(data, folder=PHOTOMETRIC))


@pytest.mark.parametrize("each", ["delivery", "series"])
def test_a_rule_on_a_deliverys_value_holds_for_each_one_that_was_kept(each):
    near = rule("abs(value - setting) <= 0.5", each, unit="µL")
    (check,) = mine(deliveries(100, 100.7, 99.3), near)
    assert [text.partition(":")[0] for text in check["compared"]] == ["delivery 2", "delivery 3"]
    assert (
        mine(deliveries(100, 100.7, exclude=[{"delivery": 2, "reason": "Drop"}]), near)[0]["status"] == "met"
    )
    assert mine(exact(series=[summary(100)]), near)[0]["status"] == "unknown"


def test_a_series_has_a_smallest_a_largest_and_a_range():
    extremes = rule("value.min == 99.6 and value.max == 100.3 and value.range == 0.7", "series")
    assert mine(deliveries(100, 99.6, 100.3), extremes)[0]["status"] == "met"


def test_a_rule_across_the_channels_at_one_setting():
    series = [
        summary(100),
        summary(100.9, channel=2),
        summary(50, setting=50),
        summary(50.1, setting=50, channel=2),
    ]
    alike = rule("max(means) - min(means) <= 0.005 * average(means)", "setting")
    checks = mine(exact(instrument={"channels": 2}, series=series), alike)
    assert [check["status"] for check in checks] == ["not_met", "met"]


@pytest.mark.parametrize(
    ("instrument", "require"),
    [
        ({"maker": {"en": "Acme Labs", "zh": "艾可"}}, "maker == 'acme  labs' and maker == '艾可'"),
        ({"model": "X-1"}, "model in ['x-1', 'Y']"),
        ({"tip": "Filter"}, "tip == 'filter'"),
        ({"type": "D1"}, "type == 'd1'"),
        ({"sterile": "Yes"}, "sterile"),
        ({"sterile": False}, "not sterile and sterile == 'no'"),
        ({"lot": 17}, "lot == '17'"),
        ({"marks": "10 µL; 0.1 mL"}, "[10, 100] in marks and count(marks) == 2"),
    ],
)
def test_attributes_mean_what_they_say(instrument, require):
    attributes = {
        "tip": {"title": "Tip"},
        "sterile": {"title": "Sterile", "type": "yes_no"},
        "lot": {"title": "Lot", "type": "text"},
        "marks": {"title": "Marks", "type": "list", "unit": "µL"},
    }
    assert mine(record(instrument=instrument), rule(require), attributes=attributes)[0]["status"] == "met"


def test_a_stated_term_is_its_standard_uncertainty():
    data = record(uncertainty={"evaporation": {"expanded": "0.04 mg", "k": 2}})
    assert mine(data, rule("uncertainty.evaporation == 0.02"))[0]["status"] == "met"


def test_an_assumed_value_meets_no_rule_even_through_a_formula():
    gap = {"gap": {"title": "Gap", "formula": "abs(water_temperature - air_temperature)", "source": OWN}}
    assert (
        mine(record(conditions={"air_temperature": None}), rule("gap < 1"), formulas=gap)[0]["status"]
        == "unknown"
    )


def test_in_a_strict_lab_a_rule_is_not_escaped_by_leaving_out_what_brings_it_in():
    dry = rule("n >= 20", "series", when="humidity.min < 30")
    unrecorded = {"conditions": {"humidity": None}}
    assert mine(record(**unrecorded), dry) == []
    assert mine(record(**unrecorded, lab={"strict": True}), dry)[0]["status"] == "unknown"


def test_an_entry_keeps_a_name_that_the_engine_also_has():
    own = {"model": {"title": "Model", "formula": "7", "source": OWN}}
    assert mine(record(instrument={"model": "X-1"}), rule("model == 7"), formulas=own)[0]["status"] == "met"


def test_a_file_that_drops_an_input_drops_the_safeguard_on_it():
    factor = {"factor": {"formula": "z * y", "source": OWN}}
    result = under(record(), remove=["conditions.z_factor", "budget.z_factor"], formulas=factor)
    assert result.verdict == "pass" and "z_factor" not in result.standard.rules


@pytest.mark.parametrize(
    ("recorded", "verdict"), [("pass", "pass"), ("fail", "fail"), (None, "inconclusive")]
)
def test_an_inspection_must_be_passed_and_cannot_be_waived(recorded, verdict):
    data = record(inspections={"leak": recorded}, deviations={"leak": "Agreed"})
    assert under(data, inspections={"leak": {"title": "Leak", "source": OWN}}).verdict == verdict


def test_an_inspection_is_not_true_or_false():
    assert "pass, fail" in refusal(volucert.parse_record, record(inspections={"leak": True}))


def test_an_unconfirmed_inspection_that_fails_qualifies_the_verdict():
    leak = {"title": "Leak", "source": OWN | {"grade": "unconfirmed"}}
    result = under(record(inspections={"leak": "fail"}), inspections={"leak": leak}).to_dict()
    assert result["verdict"] == "pass" and "unconfirmed_not_met" in qualifications(result)


@pytest.mark.parametrize(
    ("date", "months", "expires"),
    [((2026, 3, 2), 12, "2027-03-01"), ((2026, 3, 1), 12, "2027-02-28"), ((2025, 8, 31), 6, "2026-02-28")],
)
def test_a_period_of_validity_ends_the_day_before_its_anniversary(date, months, expires):
    document = {"title": "Approval", "valid_months": months, "source": OWN}
    result = under(record(date=datetime.date(*date)), documents={"approval": document})
    assert result.to_dict()["document"]["valid_until"] == expires


def test_a_photometric_method_gives_its_volumes_budget_and_columns():
    result = photometric().to_dict()
    (series,) = result["series"]
    assert series["values"] == pytest.approx([10.02, 10.05, 9.99, 10.04], abs=1e-4)
    assert series["columns"]["expectable_error"] == pytest.approx(0.025 + 2 * 0.026458, abs=1e-4)
    term = next(one for one in series["uncertainty"]["budget"] if one["id"] == "before_520")
    assert (term["distribution"], term["standard"]) == ("triangular", pytest.approx(0.0003 / math.sqrt(6)))
    assert term["sensitivity"] == pytest.approx(-5000 / 120 / 1.08, rel=0.01)
    assert (result["verdict"], result["assigned_class"], statuses(result)["agreed_volumes"]) == (
        "pass",
        "Fine",
        "met",
    )


@pytest.mark.parametrize(
    ("observations", "words"),
    [
        ({"before_520": [0.02]}, "1 values for 4 deliveries"),
        ({"start_520": [0.02, 0.02]}, "one value, not a list"),
        ({"start_502": 0.02}, 'did you mean "start_520"'),
        ({}, "observations.start_730: missing"),
    ],
)
def test_observations_that_do_not_fit_are_refused(observations, words):
    series = {"unit": "AU", "readings": [0.28, 0.54, 0.79, 1.05], "observations": observations}
    assert words in refusal(photometric, series=[series])


@pytest.mark.parametrize("form", ["full", "compact"])
def test_all_that_a_file_declares_reaches_the_certificate_and_verifies(form):
    pdf = volucert.certify(photometric(), form=form)
    printed = " ".join(pages(pdf))
    wanted = (
        "Certificate of Approval", "Approved as Fine until 1 September 2026", "Dye lot L 26-7 was used on 2 March 2026",
        "Leak test", "Expectable error", "A730 at the start", "Filter tips",
    )  # fmt: skip
    assert [text for text in wanted if text not in printed] == []
    assert volucert.verify(pdf).to_dict()["problems"] == []


def test_a_failed_inspection_needs_no_readings_and_nothing_else_does():
    failed = photometric(inspections={"leak": "fail"}, series=None, conditions=None)
    assert (failed.verdict, failed.to_dict()["document"]["id"]) == ("fail", "calibration")
    assert volucert.verify(volucert.certify(failed)).ok
    assert "series: there are no readings yet" in refusal(photometric, series=None)


def test_a_failed_series_has_likely_causes_by_its_pattern():
    def causes(*means, **keys):
        settings = zip(means, (100, 50, 10), strict=False)
        result = judged(exact(series=[summary(mean, setting=setting, **keys) for mean, setting in settings]))
        return " ".join(cause for series in result["series"] for cause in series["causes"])

    assert "O-ring" in causes(98, 49, 9) and "warmer" not in causes(98, 49, 9)
    assert "warmer" in causes(100, 50, 9) and "O-ring" not in causes(100, 50, 9)
    assert "scatter" in causes(100, sd=0.5)
    assert causes(100, 50, 10) == ""


def test_the_error_in_a_rule_on_each_delivery_is_that_deliverys():
    assert mine(deliveries(100.6, 99.4), rule("abs(error) <= 0.3", "delivery"))[0]["status"] == "not_met"
    assert mine(deliveries(100.6, 99.4), rule("abs(error) <= 0.3", "series"))[0]["status"] == "met"


def test_a_class_cannot_quietly_take_the_mean_for_a_delivery():
    best = {"title": "Best", "require": "abs(value - setting) < 1", "source": OWN}
    assert "is of one delivery" in refusal(under, record(), classes={"best": best})


def test_in_a_strict_lab_a_limit_is_not_escaped_by_leaving_out_what_brings_it_in():
    tight = {"mine": {"when": "maker == 'Acme'", "systematic_percent": "0.2", "source": OWN}}
    verdicts = [
        under(record(series=[summary(100.2)], **keys), limits=tight).series[0].verdict
        for keys in ({"instrument": {"maker": "Acme"}}, {}, {"lab": {"strict": True}})
    ]
    assert verdicts == ["fail", "pass", "not_assessed"]


def test_an_untested_channel_counts_under_a_standard_that_says_nothing_of_channels():
    data = record(standard="jjg-646:2006", instrument={"channels": 2})
    assert statuses(judged(data))["channels"] == "not_met"
