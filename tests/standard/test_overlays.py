"""What an overlay inherits, and what it may not claim."""

import pytest
import volucert
from helpers import OWN, house, notices, qualifications, record, refusal, result_of, save, statuses, summary
from volucert._presentation.results.basis import deciding_limits

SOP = {"document": "SOP 12", "grade": "own"}
VALID = {"certificate": "C-1", "valid_until": "2027-01-01"}
METERS = dict.fromkeys(("water_thermometer", "air_thermometer", "barometer", "hygrometer"), VALID)
BALANCE = {"resolution": 0.01, "accuracy": {"standard": 0.01}}
SOUND = record(
    standard="house:1", equipment={"balance": BALANCE | VALID, **METERS}, conditions={"deliveries_per_tip": 5}
)
WIDE_TABLE = {"single_channel_table": {"rows": [["A", {"from": 1}, 5, 2]], "source": SOP}}


def under(data=SOUND, **keys):
    return result_of(data, standards_dirs=[house(**keys)])


@pytest.mark.parametrize(
    ("keys", "cited"),
    [
        ({}, ["Limits: ISO 8655-2:2022."]),
        ({"tables": WIDE_TABLE}, ["Limits: SOP 12."]),
        (
            {"tables": {"multichannel_table": WIDE_TABLE["single_channel_table"]}},
            ["Limits: ISO 8655-2:2022."],
        ),
        (
            {"limits": {"house": {"systematic_percent": 5, "source": SOP}}},
            ["Systematic error — Limits: SOP 12.", "Random error — Limits: ISO 8655-2:2022."],
        ),
    ],
)
def test_the_entry_that_decided_is_cited(keys, cited):
    assert list(map(str, deciding_limits(under(**keys)))) == cited


@pytest.mark.parametrize(
    ("own", "limits"),
    [
        ({"systematic_percent": 5}, {"systematic": 5, "random": 0.3}),
        ({"random": 0.1}, {"systematic": 0.8, "random": 0.1}),
    ],
)
def test_an_overlay_that_sets_one_limit_keeps_the_other(own, limits):
    assert under(limits={"house": own | {"source": SOP}}).series[0].limits == pytest.approx(limits)


def test_within_one_standard_a_set_is_used_whole_and_says_so():
    sets = {
        "first": {"systematic": 1, "source": OWN},
        "second": {"systematic": 2, "random": 1, "source": OWN},
    }
    result = under(remove=["limits.single_channel"], limits=sets).to_dict()
    assert result["series"][0]["limits"]["random"] is None and "random_not_assessed" in qualifications(result)


@pytest.mark.parametrize(
    ("keys", "claimed"),
    [
        ({}, True),
        ({"tables": WIDE_TABLE}, True),
        ({"rules": {"repetitions": {"title": "Deliveries"}}}, True),
        (
            {
                "rules": {
                    "more": {"title": "More", "require": "nominal > 1", "severity": "required", "source": SOP}
                }
            },
            True,
        ),
        ({"remove": ["rules.repetitions"]}, False),
        ({"rules": {"repetitions": {"require": "n >= 4", "source": SOP}}}, False),
        ({"rules": {"air_drift": {"severity": "advisory", "source": SOP}}}, False),
        ({"rules": {"air_drift": {"source": SOP | {"grade": "unconfirmed"}}}}, False),
        ({"formulas": {"least_repetitions": {"formula": "4", "source": SOP}}}, False),
    ],
)
def test_the_procedure_is_claimed_only_while_its_rules_are_untouched(keys, claimed):
    result = under(**keys)
    assert ("reference procedure" in " ".join(map(str, result.statements))) is claimed
    assert ("claim_withheld" in notices(result.to_dict())) is not claimed


def test_a_departure_is_still_stated():
    result = under(SOUND | {"series": [summary(99.7, n=4)]}, remove=["rules.air_drift"])
    assert "departs from ISO 8655-6" in " ".join(map(str, result.statements))


@pytest.mark.parametrize(
    ("keys", "document"),
    [
        ({}, "verification_certificate"),
        ({"limits": {"house": {"systematic": 500, "source": SOP}}}, "calibration"),
        ({"remove": ["rules.reference_temperature"]}, "calibration"),
        ({"formulas": {"error": {"formula": "(mean - setting) / 10", "source": SOP}}}, "calibration"),
        ({"formulas": {"validity_months": {"formula": "60", "source": SOP}}}, "calibration"),
        ({"classes": {"a": {"require": "has_classes", "source": SOP}}}, "calibration"),
    ],
)
def test_an_overlay_that_changes_a_regulation_gives_no_legal_verification(keys, document):
    flask = {"kind": "flask", "nominal": "100 mL", "class": "A", "material": "soda_lime"}
    data = record(standard="house:1", lab={"authority": "No. 1"}, instrument=flask, series=[summary(99_700)])
    result = under(data, extends="jjg-196:2006", **keys)
    assert (result.verdict, result.document.id) == ("pass", document)


@pytest.mark.parametrize(
    "keys",
    [
        {"remove": ["rules.equipment_valid"]},
        {"remove": ["rules.equipment_valid.waivable"]},
        {"rules": {"equipment_valid": {"severity": "advisory", "source": SOP}}},
        {"rules": {"equipment_valid": {"when": "nominal > 1000", "source": SOP}}},
        {"rules": {"equipment_valid": {"require": "valid_until >= date - 9999", "source": SOP}}},
        {"rules": {"equipment_valid": {"source": SOP | {"grade": "unconfirmed"}}}},
    ],
)
def test_a_safeguard_that_cannot_be_waived_stays_in_force(keys):
    expired = {"equipment": SOUND["equipment"] | {"barometer": {"valid_until": "2020-01-01"}}}
    result = under(SOUND | expired | {"deviations": {"equipment_valid": "Agreed"}}, **keys).to_dict()
    assert result["verdict"] == "inconclusive" and "safeguard_kept" in notices(result)


def test_a_safeguard_that_an_overlay_tightens_holds_as_tightened():
    tighter = {"uncertainty_within_limit": {"require": "expanded <= systematic_limit / 100", "source": SOP}}
    assert statuses(under(rules=tighter).to_dict())["uncertainty_within_limit"] == "not_met"


def test_an_overlay_may_remove_what_a_safeguard_would_read():
    places = ["conditions.z_factor", "budget.z_factor", "kinds.burette"]
    result = under(remove=places, formulas={"factor": {"formula": "z * y", "source": SOP}})
    assert result.verdict == "pass" and "z_factor_effect" not in result.standard.rules


def test_a_file_cannot_write_its_own_history():
    path = save(
        "s.toml",
        {
            "format": 1,
            "id": "x:1",
            "revision": 1,
            "code": "X",
            "title": "X",
            "extends": "iso-8655:2022",
            "overlays": [],
        },
    )
    assert "overlays: Volucert writes this itself" in refusal(volucert.load_standard, path)
