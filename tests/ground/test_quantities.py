import pytest
from helpers import refusal
from volucert._ground.quantities import parse_quantity


@pytest.mark.parametrize(
    "typed",
    [
        "100 µL",
        "100 μl",
        "100uL",
        "100 UL",
        "１００ μＬ",
        "0,1 mL",
        "0.1 ML",
        "100\xa0µl",
        "1e2 µL",
        "100 微升",
        "0.1 ㎖",
    ],
)
def test_spellings_of_one_volume(typed):
    assert parse_quantity(typed).to("µL") == 100


def test_a_temperature_has_a_zero_point_and_a_difference_has_none():
    assert [
        parse_quantity(typed).to("°C", absolute=True) for typed in ("20 ℃", "293.15 K", "68 °F")
    ] == pytest.approx([20, 20, 20])
    assert parse_quantity("0.1 K").to("°C") == 0.1


@pytest.mark.parametrize(
    "typed",
    ["10² µL", "1 000 µL", "1.2.3", "nan", "", True, float("inf"), "1e999", 10**400, "1,000.5 µL", "20-21"],
)
def test_what_is_not_one_number_is_refused(typed):
    assert refusal(lambda: parse_quantity(typed).to("µL"))


def test_an_ambiguous_comma_is_refused_with_both_readings():
    assert "1.002 or 1002" in refusal(parse_quantity, "1,002 mg")
