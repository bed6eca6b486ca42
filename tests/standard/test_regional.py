"""The regional standards' figures and grades, as their sources give them."""

import pytest
import volucert
from helpers import exact, judged, qualifications, record, statuses, summary

ROOM = {"water_in_room": 24}


def ticked(standard, **lab):
    return {"confirmed": {standard: sorted(volucert.load_standard(standard).unconfirmed)}, **lab}


def glass(standard, kind, size, error=0.0, lab=None, **attributes):
    instrument = {"kind": kind, "nominal": f"{size} mL", "expansion_coefficient": 0, **attributes}
    series = [summary(1000 * (size + error), 0.01)]
    return judged(exact(standard=standard, instrument=instrument, series=series, lab=lab or {}))


def tolerance(result):
    """With a star where it is shown, and decides nothing."""
    return " ".join(
        f"{one['limit']:g}{'' if one['decides'] else '*'}" for one in result["series"][0]["comparisons"]
    )


@pytest.mark.parametrize(
    ("standard", "kind", "attributes", "table"),
    [
        (
            "astm-e542:2012",
            "cylinder",
            "A",
            {5: "0.05", 25: "0.17", 200: "0.5", 500: "2", 900: "2", 1000: "3*", 4: ""},
        ),
        ("astm-e542:2012", "cylinder", "B", {50: "0.5", 2000: "12*"}),
        (
            "astm-e542:2012",
            "one_mark_pipette",
            "A",
            {0.5: "0.006", 2.5: "0.006", 7: "0.01", 10: "0.02", 20: "0.03*", 25: "0.03"},
        ),
        ("astm-e542:2012", "one_mark_pipette", "B", {5: "0.02", 6: "0.03", 10: "0.04*"}),
        (
            "astm-e542:2012",
            "flask",
            "A",
            {50: "0.05*", 60: "0.08", 100: "0.08", 110: "0.1*", 250: "0.12", 3000: ""},
        ),
        ("astm-e542:2012", "burette", "A", {25: "0.03*", 50: "0.05", 75: "0.05", 100: "0.1*"}),
        ("jis-r-3505:1994", "flask", "A", {5: "0.025", 300: "0.25", 2000: "0.6", 5000: ""}),
        ("jis-r-3505:1994", "flask", "B adjustment=Ex", {100: "0.4"}),
        ("jis-r-3505:1994", "flask", "A neck=wide", {100: ""}),
        (
            "jis-r-3505:1994",
            "one_mark_pipette",
            "A",
            {0.2: "0.005", 4: "0.015", 15: "0.03*", 40: "0.05", 200: "0.1"},
        ),
        ("jis-r-3505:1994", "one_mark_pipette", "B", {20: "0.06", 100: "0.15"}),
        ("jis-r-3505:1994", "graduated_pipette", "B", {0.5: "", 1: "0.015", 50: "0.4"}),
        ("jis-r-3505:1994", "burette", "A", {5: "0.01", 10: "", 25: "", 50: "0.05"}),
        ("jis-r-3505:1994", "cylinder", "A", {5: "0.1", 10: "0.2", 250: "1.5"}),
        ("jjg-196:2006", "flask", "A", {1: "0.01", 25: "0.03", 200: "0.15", 2000: "0.6", 20: ""}),
        ("jjg-196:2006", "flask", "B", {100: "0.2*"}),
        ("jjg-196:2006", "one_mark_pipette", "A", {1: "0.007*", 15: "0.025", 100: "0.08"}),
        ("jjg-196:2006", "graduated_pipette", "B", {1: "0.015*", 2: "0.025*", 5: "0.05*"}),
        ("jjg-196:2006", "graduated_pipette", "A full_outflow=no", {5: ""}),
        ("jjg-196:2006", "burette", "A", {25: "0.04*"}),
        ("jjg-196:2006", "cylinder", "A adjustment=Ex", {10: "0.2", 1000: "10"}),
        ("jjg-196:2006", "cylinder", "A adjustment=In", {100: "0.5*"}),
    ],
)
def test_tolerances_and_their_grades(standard, kind, attributes, table):
    marked = dict(pair.split("=") for pair in f"class={attributes}".split())
    assert {size: tolerance(glass(standard, kind, size, **marked)) for size in table} == table


def test_jis_takes_the_actual_volume_from_the_indicated_one():
    result = glass("jis-r-3505:1994", "flask", 100, 0.05, **{"class": "A"})
    assert result["series"][0]["error"] == pytest.approx(-0.05)


@pytest.mark.parametrize(
    ("error", "is_ticked", "outcome"),
    [
        (0.09, False, ("pass", "A")),
        (0.15, False, ("fail", None)),
        (0.15, True, ("pass", "B")),
        (0.21, True, ("fail", None)),
    ],
)
def test_class_a_is_passed_down_only_once_the_lab_has_confirmed_that(error, is_ticked, outcome):
    result = glass(
        "jjg-196:2006", "flask", 100, error, ticked("jjg-196:2006") if is_ticked else {}, **{"class": "A"}
    )
    assert (result["verdict"], result["assigned_class"]) == outcome


def pipette(readings=(99.7, 99.8, 99.6, 99.7, 99.9, 99.7), **changes):
    keys = {"inspections": {"appearance": "pass", "tightness": "pass"}, "conditions": ROOM}
    return judged(
        record(standard="jjg-646:2006", series=[{"unit": "mg", "readings": list(readings)}], **keys | changes)
    )


def test_jjg_646_decides_nothing_until_its_model_is_ticked():
    assert (pipette()["verdict"], tolerance(pipette())) == ("not_assessed", "2* 1*")
    model = {
        "confirmed": {
            "jjg-646:2006": [
                f"formulas.{name}" for name in ("air_density", "gamma", "error", "error_percent")
            ]
        }
    }
    assert (tolerance(pipette(lab=model)), "random_not_assessed" in qualifications(pipette(lab=model))) == (
        "2 1*",
        True,
    )
    assert pipette(lab=ticked("jjg-646:2006"))["verdict"] == "pass"


def test_jjg_646_fails_on_one_delivery_though_the_mean_and_the_scatter_pass():
    result = pipette([101.0, 101.0, 101.1, 100.9, 101.0, 101.9], lab=ticked("jjg-646:2006"))
    assert (result["series"][0]["verdict"], statuses(result)["each_delivery"], result["verdict"]) == (
        "pass",
        "not_met",
        "fail",
    )


@pytest.mark.parametrize(
    ("authority", "changes", "document"),
    [
        ("No. 1", {}, ("verification_certificate", "2027-03-01")),
        ("No. 1", {"inspections": {"appearance": "fail"}}, ("verification_notice", None)),
        ("No. 1", {"inspections": {"appearance": "pass"}}, ("calibration", None)),
        ("No. 1", {"limits": {"systematic": "5 %"}}, ("calibration", None)),
        ("", {}, ("calibration", None)),
        ("", {"inspections": {"appearance": "fail"}}, ("calibration", None)),
    ],
)
def test_only_a_lab_with_authority_verifies(authority, changes, document):
    found = pipette(lab=ticked("jjg-646:2006", authority=authority), **changes)["document"]
    assert (found["id"], found["valid_until"]) == document


def test_a_point_with_no_limit_gets_no_verification_certificate():
    series = [
        {"unit": "mg", "readings": [mass] * 6, "setting": setting}
        for mass, setting in ((99.7, 100), (20, 30))
    ]
    keys = {"inspections": {"appearance": "pass", "tightness": "pass"}, "conditions": ROOM, "series": series}
    result = judged(record(standard="jjg-646:2006", lab=ticked("jjg-646:2006", authority="No. 1"), **keys))
    assert (result["verdict"], result["document"]["id"]) == ("pass", "calibration")


def test_an_unconfirmed_period_of_validity_is_not_printed():
    flask = {"kind": "flask", "nominal": "100 mL", "class": "A", "material": "soda_lime"}
    data = record(
        standard="jjg-196:2006", lab={"authority": "No. 1"}, instrument=flask, series=[summary(99_700)]
    )
    found = judged(data)["document"]
    assert (found["id"], found["valid_until"]) == ("verification_certificate", None)


def test_a_2002_dispenser_between_two_rows_takes_the_larger_ones_absolute_limits():
    data = exact(
        standard="iso-8655:2002", instrument={"kind": "dispenser", "nominal": "300 µL"}, series=[summary(300)]
    )
    assert tolerance(judged(data)) == "5* 1*"
