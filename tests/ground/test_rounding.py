from decimal import ROUND_UP

import pytest
from hypothesis import given
from hypothesis import strategies as st
from volucert._ground.rounding import figure, significant, to_place


@pytest.mark.parametrize(
    ("value", "place", "printed"),
    [
        (12.25, -1, "12.2"),
        (12.35, -1, "12.4"),
        (12.251, -1, "12.3"),
        (-0.0365, -3, "-0.036"),
        (0.99627, -2, "1.00"),
        (-0.001, -2, "0.00"),
        (1234.0, 1, "1230"),
    ],
)
def test_half_to_even_in_one_step(value, place, printed):
    assert figure(to_place(value, place)) == printed


def test_two_significant_digits():
    assert [
        figure(number)
        for number in (
            significant(0.0996, 2),
            significant(0.07, 2, ROUND_UP),
            significant(0.101, 2, ROUND_UP),
        )
    ] == ["0.10", "0.070", "0.11"]


@given(st.floats(1e-9, 1e9))
def test_rounding_up_never_lowers(value):
    rounded = significant(value, 2, ROUND_UP)
    assert len(rounded.as_tuple().digits) == 2
    assert value * (1 - 1e-12) <= rounded <= value * 1.1000001
