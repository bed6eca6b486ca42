import numpy as np
import pytest
from helpers import OWN, refusal
from volucert._ground.formula import Missing
from volucert._ground.validation import validated
from volucert._standard.tables import Table


def table(keys, rows, **more):
    return validated(
        Table, {"title": "T", "source": OWN, "keys": keys, "columns": [*keys, "y"], "rows": rows, **more}
    )


@pytest.mark.parametrize(
    ("lookup", "cells", "expected"),
    [
        ("exact", [10, 20], [None, 1, None, 2, None]),
        ("next_larger", [20, 10], [2, 2, 1, 1, None]),
        ("interpolated", [10, 20], [None, 1, 1.5, 2, None]),
        ("band", [{"from": 10, "below": 20}, {"from": 20}], [None, 1, 1, 2, 2]),
    ],
)
def test_look_ups_on_numbers_and_arrays(lookup, cells, expected):
    found, keys = table({"x": lookup}, [[cells[0], 1], [cells[1], 2]]), [5.0, 10.0, 15.0, 20.0, 25.0]
    for key, wanted in zip(keys, expected, strict=True):
        if wanted is None:
            with pytest.raises(Missing):
                found.look_up("y", [key])
        else:
            assert found.look_up("y", [key]) == wanted
    np.testing.assert_array_equal(found.look_up("y", [np.array(keys)]), np.array(expected, float))


def test_interpolation_in_two_keys_and_in_other_units():
    found = table(
        {"a": "interpolated", "b": "interpolated"},
        [[0, 0, 0], [0, 1, 1], [1, 0, 2], [1, 1, 3]],
        units={"a": "mL", "y": "g"},
    )
    assert found.look_up("y", [500.0, 0.25]) == 1250


def test_overlaps_and_repeats_are_refused_and_gaps_are_found():
    assert "overlap" in refusal(table, {"x": "band"}, [[{"to": 5}, 1], [{"from": 5}, 2]])
    assert "same keys" in refusal(table, {"x": "exact"}, [[["A", "B"], 1], ["B", 2]])
    assert len(list(table({"x": "band"}, [[{"below": 5}, 1], [{"above": 5}, 2]]).band_gaps())) == 1
