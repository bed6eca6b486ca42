import math

import pytest
import volucert
from helpers import OWN, exact, house, judged, record, summary


def trial(data, **options):
    series = judged(data, monte_carlo=True, **options)["series"][0]
    return series["monte_carlo"], series["uncertainty"]


def test_iso_tr_20461_once_the_wider_spread_of_t_is_allowed_for():
    found, gum = trial(
        volucert.load_standard("iso-8655:2002").examples[0].record | {"standard": "iso-8655:2002"}
    )
    assert found["standard"] == pytest.approx(
        math.hypot(gum["system"], 0.4 / math.sqrt(10) * math.sqrt(9 / 7)), rel=3e-3
    )


def test_k_2_is_too_wide_for_one_dominant_rectangular_term():
    found, _ = trial(
        exact(
            standard="iso-8655:2002",
            equipment={"balance": {"accuracy": {"half_width": 1}}},
            series=[summary(100, 0.01)],
        )
    )
    assert found["interval"] == pytest.approx([100 - 0.9545, 100 + 0.9545], abs=2e-3)
    assert not found["agrees"]


def test_a_normal_budget_agrees():
    assert trial(exact(series=[summary(100, 0.001)]))[0]["agrees"]


@pytest.mark.parametrize("distribution", ["rectangular", "triangular", "arcsine"])
def test_each_distribution_has_its_variance(distribution):
    data = record(
        instrument={"nominal": "0.1 mL"},
        uncertainty={"handling": {"half_width": "1 µL", "distribution": distribution}},
    )
    found, gum = trial(data, trials=100_000)
    assert found["standard"] == pytest.approx(gum["combined"], rel=0.01)


def test_the_seed_fixes_the_result():
    first, again, other = (trial(record(), trials=10_000, seed=seed)[0] for seed in (1, 1, 2))
    assert first == again and first["interval"] != other["interval"]


def test_a_users_table_and_conditional():
    folder = house(
        tables={
            "t": {
                "title": "T",
                "keys": {"water_temperature": "interpolated"},
                "columns": ["water_temperature", "y"],
                "rows": [[15, 0.99], [25, 1.01]],
                "source": OWN,
            }
        },
        formulas={"y": {"formula": "t.y if water_temperature > 0 else 1", "source": OWN}},
    )
    found, gum = trial(
        record(standard="house:1", uncertainty={"water_temperature": {"half_width": 2}}),
        standards_dirs=[folder],
        trials=100_000,
    )
    assert found["standard"] == pytest.approx(gum["combined"], rel=0.01) and gum["combined"] > 0.2
