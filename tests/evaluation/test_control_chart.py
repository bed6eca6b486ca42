"""Nordtest TR 569, edition 6, Table 1, and each of its rules."""

import pytest
from helpers import record, result_of
from volucert._evaluation.control_chart import ControlLimits, observed_limits, signals
from volucert._presentation.drawing.running_plot import running_plot

TABLE_1 = """
64.5 66.3 61.1 59.7 57.4 56.2 58.4 58.2 63.0 59.5 56.0 59.4 60.2 62.9 60.5 60.8 61.5 58.5 58.9 60.5
61.2 57.8 63.4 60.2 61.5 62.3 60.5 61.7 64.0 62.7 61.0 65.4 60.0 59.2 57.0 62.5 57.7 56.2 62.9 62.5
56.5 60.2 58.2 56.5 64.7 54.5 60.5 59.5 61.6 60.8 58.7 54.4 62.2 59.0 60.3 60.8 59.5 60.0 61.8 63.8
"""
VALUES = [float(text) for text in TABLE_1.split()]


def test_nordtest_table_1():
    limits = observed_limits(VALUES)
    assert (limits.centre, limits.sd) == pytest.approx((60.278, 2.598), abs=5e-4)
    assert (*limits.at(2), *limits.at(3)) == pytest.approx((55.08, 65.47, 52.48, 68.07), abs=5e-3)
    found = signals(VALUES, limits)
    assert [number for number, one in enumerate(found, 1) if one == "warning"] == [2, 46, 52]
    assert "out_of_control" not in found


def test_the_limits_start_from_25_values_and_are_fixed_from_60():
    assert observed_limits(VALUES[:24]) is None and observed_limits(VALUES[:25]).is_provisional
    assert observed_limits([*VALUES, 90.0]) == observed_limits(VALUES) and observed_limits([1.0] * 30) is None


@pytest.mark.parametrize(
    ("values", "last"),
    [
        ([2.0], None),
        ([3.0], "warning"),
        ([-3.01], "out_of_control"),
        ([2.1, 0, 2.1], "out_of_control"),
        ([2.1, 0, 0, 2.1], "warning"),
        ([-2.1, 2.1], "warning"),
        ([-3, -0.2, -0.1, 0, 0.1, 0.2], None),
        ([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3], "investigate"),
        ([1] * 5 + [-1] + [1] * 5, "investigate"),
        ([1] * 5 + [-1] * 2 + [1] * 4, None),
    ],
)
def test_each_rule(values, last):
    assert signals(values, ControlLimits(0, 1))[-1] == last


def test_an_outlier_leaves_no_labels_on_top_of_each_other():
    data = record()
    for readings, count in (([99.7, 99.8], 3), ([99.7, 99.8, 60.2], 1)):
        data["series"][0]["readings"] = readings
        assert running_plot(result_of(data).series[0], 10, str).count('text-anchor="end"') == count
