"""The shipped tables at their edges."""

import pytest
from helpers import exact, judged, record, refusal, statuses, summary


def limits(standard, nominal, setting=None, **instrument):
    series = summary(setting or nominal, 0.001, setting=f"{setting or nominal} µL")
    found = judged(
        record(standard=standard, instrument={"nominal": f"{nominal} µL", **instrument}, series=[series])
    )["series"][0]["limits"]
    return found["systematic"], found["random"]


@pytest.mark.parametrize(
    ("standard", "nominal", "setting", "instrument", "expected"),
    [
        ("iso-8655:2002", 300, 30, {}, (4, 1.5)),
        ("iso-8655:2002", 100, None, {"type": "D1"}, (0.8, 0.4)),
        ("iso-8655:2002", 200, None, {"type": "d2"}, (3, 0.8)),
        ("iso-8655:2002", 100, None, {"channels": 8}, (1.6, 0.6)),
        ("iso-8655:2002", 20000, None, {}, (None, None)),
        ("iso-8655:2002", 10000, None, {"kind": "dispenser"}, (None, None)),
        ("jis-k-0970:2013", 20000, None, {}, (120, 60)),
        ("jis-k-0970:2013", 5, None, {}, (0.12, 0.07)),
        ("iso-8655:2022", 3, None, {}, (0.075, 0.06)),
        ("iso-8655:2022", 50, None, {}, (0.5, 0.25)),
        ("iso-8655:2022", 0.5, None, {}, (None, None)),
        ("iso-8655:2022", 100, 9, {}, (None, None)),
        ("iso-8655:2022", 2, 0.2, {"channels": 8}, (0.05, 0.05)),
        ("iso-8655:2022", 100, None, {"type": "D2"}, (1.4, 0.6)),
        ("iso-8655:2022", 50000, 5000, {"kind": "burette", "type": "motor"}, (100, 25)),
        ("iso-8655:2022", 10000, None, {"kind": "burette", "type": "manual"}, (30, 10)),
        ("iso-8655:2022", 10000, None, {"kind": "burette"}, (None, None)),
        ("iso-8655:2022", 10000, None, {"kind": "dispenser", "type": "multiple_delivery"}, (None, None)),
        (
            "iso-4787:2021",
            50000,
            None,
            {"kind": "flask", "class": "A", "neck": "wide", "material": "PP"},
            (100, None),
        ),
        (
            "iso-4787:2021",
            25000,
            None,
            {"kind": "one_mark_pipette", "class": "AS", "material": "soda_lime"},
            (30, None),
        ),
        (
            "iso-4787:2021",
            15000,
            None,
            {"kind": "one_mark_pipette", "class": "A", "material": "soda_lime"},
            (None, None),
        ),
        (
            "iso-4787:2021",
            5000,
            None,
            {"kind": "graduated_pipette", "class": "B", "material": "soda_lime"},
            (None, None),
        ),
    ],
)
def test_limits(standard, nominal, setting, instrument, expected):
    assert limits(standard, nominal, setting, **instrument) == pytest.approx(expected)


def test_2022_holds_the_cv_against_its_random_limit():
    assert [judged(exact(series=[summary(mean, 0.299)]))["verdict"] for mean in (100.5, 99.5)] == [
        "pass",
        "fail",
    ]


def test_an_unconfirmed_limit_decides_once_the_lab_confirms_it():
    keys = {
        "standard": "iso-4787:2021",
        "instrument": {"kind": "cylinder", "nominal": "50 mL", "class": "A", "material": "PP"},
        "series": [summary(48000, 10)],
    }
    before = judged(record(**keys))
    assert (before["verdict"], before["series"][0]["comparisons"][0]["limit"]) == ("not_assessed", 0.5)
    assert '"tables.other_cylinder_table"' in next(
        notice["remedy"] for notice in before["notices"] if notice["id"] == "unconfirmed"
    )
    assert (
        judged(record(**keys, lab={"confirmed": {"iso-4787:2021": ["tables.other_cylinder_table"]}}))[
            "verdict"
        ]
        == "fail"
    )


def test_an_unconfirmed_rule_advises_until_confirmed():
    dry = judged(record(conditions={"humidity": 30}))
    assert (dry["verdict"], statuses(dry)["humidity"]) == ("pass", "not_met")
    assert (
        judged(record(conditions={"humidity": 30}, lab={"confirmed": {"iso-8655:2022": ["rules.humidity"]}}))[
            "verdict"
        ]
        == "inconclusive"
    )
    assert 'did you mean "rules.humidity"' in refusal(
        judged, record(lab={"confirmed": {"iso-8655:2022": ["humidity"]}})
    )


def test_jjf_table_1_decides_once_adopted():
    keys = {"standard": "jjf-meng-083:2024", "instrument": {"kind": "syringe"}, "series": [summary(97.73)]}
    assert judged(record(**keys))["verdict"] == "not_assessed"
    adopted = judged(record(**keys, limits={"adopt": True}))
    # 1.98 µL is within 2 % of the setting, but not within 2 % of the mean.
    assert (round(adopted["series"][0]["error"], 2), adopted["verdict"]) == (1.99, "fail")


def test_glassware_needs_its_material_and_follows_the_reference_temperature():
    flask = {"kind": "flask", "nominal": "100 mL", "class": "A"}
    assert "instrument.expansion_coefficient / instrument.material" in refusal(
        judged, record(standard="iso-4787:2021", instrument=flask, series=[summary(99700)])
    )
    means = [
        judged(
            record(
                standard="iso-4787:2021",
                instrument=flask | {"material": "soda_lime", "reference_temperature": t},
                series=[summary(99700)],
            )
        )["series"][0]["mean"]
        for t in (20, 27)
    ]
    assert means[1] / means[0] == pytest.approx(1 + 7 * 27e-6, abs=1e-8)
