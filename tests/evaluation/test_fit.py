import json
import math
import tomllib

import numpy as np
import pytest
from helpers import EXAMPLES, judged, save


def position(**changes):
    data = tomllib.loads((EXAMPLES / "pump-position.toml").read_text(encoding="utf-8"))
    return (
        data
        | {
            "lab": {},
            "equipment": {"length_gauge": {"accuracy": {"standard": 1e-9}}},
            "uncertainty": {},
            "limits": {},
        }
        | changes
    )


def test_the_line_and_its_uncertainties_are_those_of_least_squares():
    result = judged(position())
    line = result["fits"][0]
    x, y = ([result["series"][index][key] for index in line["series"]] for key in ("setting", "mean"))
    (slope, intercept), covariance = np.polyfit(x, y, 1, cov=True)
    assert (line["slope"], line["intercept"]) == pytest.approx((slope, intercept))
    assert (line["slope_uncertainty"], line["intercept_uncertainty"]) == pytest.approx(
        np.sqrt(np.diag(covariance))
    )
    assert line["residuals"] == pytest.approx(y - np.polyval((slope, intercept), x))


def test_homing_moves_the_intercept_and_does_not_average_away():
    without, homed = (
        judged(position(uncertainty=terms))["fits"][0] for terms in ({}, {"homing": {"standard": 0.5}})
    )
    assert homed["slope_uncertainty"] == pytest.approx(without["slope_uncertainty"])
    assert homed["intercept_uncertainty"] == pytest.approx(math.hypot(without["intercept_uncertainty"], 0.5))


def test_points_exactly_on_a_line_keep_their_own_uncertainty():
    series = [
        {"setting": steps, "unit": "mm", "summary": {"mean": steps / 20, "sd": 0.1, "n": 4}}
        for steps in (0, 100, 200)
    ]
    assert judged(position(series=series))["fits"][0]["slope_uncertainty"] == pytest.approx(
        0.05 / math.sqrt(20_000)
    )


@pytest.mark.parametrize(
    ("limits", "verdict"),
    [
        ({}, "not_assessed"),
        ({"reversal": "0.083 mm"}, "not_assessed"),
        ({"reversal": "82 µm"}, "fail"),
        ({"linearity": 0.1}, "not_assessed"),
        ({"linearity": 0.05}, "fail"),
        ({"random": "0.004 mm"}, "fail"),
        ({"random": "0.005 mm", "linearity": 0.1}, "pass"),
    ],
)
def test_own_limits_give_a_verdict(limits, verdict):
    result = judged(position(limits=limits))
    assert result["reversal"] == pytest.approx(83.5179 - 83.43586)
    assert result["verdict"] == verdict


def test_a_limit_that_cannot_be_worked_out_is_no_pass():
    limits = {"reversal": 1, "linearity": 1, "random": "0.005 mm"}
    assert judged(position(limits=limits, series=position()["series"][:7]))["verdict"] == "inconclusive"


def test_two_records_give_the_steps_for_a_volume(cli):
    files = EXAMPLES / "pump-volume.toml", EXAMPLES / "pump-position.toml"
    found = json.loads(cli("pump", *files, "--volume", "0.25 mL", "--volume", "600 uL", "--json").out)
    assert found["volume_per_length"][0]["ratio"]["value"] == pytest.approx(0.41971 / 0.050116, rel=2e-4)
    inside, _, outside, _ = found["commands"]
    assert (inside["whole_steps"], inside["in_range"], outside["in_range"]) == (589, True, False)
    assert inside["volume"]["standard"] == pytest.approx(inside["steps"]["standard"] * 0.41971, rel=1e-3)
    assert outside["volume"]["standard"] > inside["volume"]["standard"] > 1
    assert "extrapolation" in cli("pump", *files, "--volume", "600 uL").out
    other = save(
        "other.toml", position(instrument={"kind": "syringe_pump", "nominal": "500 µL", "serial": "X"})
    )
    assert "different instruments" in cli("pump", files[0], other).err
