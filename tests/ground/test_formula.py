import math
import pickle

import GTC
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from volucert._ground.formula import Formula, FormulaError, Missing


class Names(dict):
    def get(self, name):
        if name not in self:
            raise Missing(name)
        return self[name]

    def given(self, name):
        return name in self


def run(text, **values):
    return Formula(text)(Names(values))


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os').system('true')",
        "x.__class__",
        "(lambda: 1)()",
        "[i for i in x]",
        "open('f')",
        "x[0]",
        "f'{x}'",
        "(x := 1)",
        "2 ^ 3",
        "1 # x",
        "(" * 300 + "1" + ")" * 300,
        "-" * 1900 + "1",
        "1+" * 1500 + "1",
        "sqrt(1, 2)",
        "max(*x)",
        "1e999",
        "9" * 400,
        "\0",
        "",
    ],
)
def test_anything_but_arithmetic_is_refused(text):
    with pytest.raises(FormulaError):
        Formula(text)


@pytest.mark.parametrize(
    "text",
    [
        "9**9**9**9",
        "'a' * 1e12",
        "'a' + 'a'",
        "1 / 0",
        "sqrt(-1)",
        "(-8) ** 0.5",
        "exp(1e6)",
        "1e308 * 10",
        "1 if 2 else 3",
        "'a' < 1",
        "count([1, 2] * 1e60)",
        "[1, 2] == 1",
    ],
)
def test_what_cannot_be_calculated_stops_at_once(text):
    with pytest.raises(FormulaError):
        run(text)


@given(st.floats(0.1, 50))
def test_floats_uncertain_numbers_and_arrays_agree(x):
    text = "max(sqrt(x), abs(3 - x) ** 1.5, 1) * (exp(x / 50) if 2 < x <= 30 else log(x)) + min(x, 4)"
    uncertain = GTC.ureal(x, 1)
    assert run(text, x=uncertain).x == pytest.approx(run(text, x=x))
    assert run(text, x=np.array([x, 1.0, 40.0])) == pytest.approx(
        [run(text, x=value) for value in (x, 1.0, 40.0)]
    )


def test_abs_and_round_keep_the_derivative():
    x = GTC.ureal(-2.34, 1)
    assert run("round(abs(x), 1)", x=x).sensitivity(x) == -1


def test_floating_point_noise_is_no_difference():
    assert run("0.1 + 0.2 <= 0.3") and not run("0.3 < 0.1 + 0.2") and run("0.1 + 0.2 in [1, 0.3]")
    assert not run("0.3000001 <= 0.3")


def test_what_is_not_recorded():
    assert run("first(a, b, 3)", b=2.0) == 2
    assert run("a > 1 and b > 5", b=2.0) is False
    with pytest.raises(Missing):
        run("a > 1 and b > 1", b=2.0)


def test_class_is_a_plain_name():
    assert run("class == 'class'", **{"class": "class"})


def test_a_formula_travels_to_a_worker():
    assert pickle.loads(pickle.dumps(Formula("sqrt(2)")))(Names()) == math.sqrt(2)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("count([1, 2] * 9)", 2),
        ("max(abs([1, 5] - [4, 4]))", 3),
        ("sum(-[1, 2] / 2)", -1.5),
        ("stdev([2, 4, 4, 4, 5, 5, 7, 9]) ** 2", 32 / 7),
        ("stdev([0.1, 0.1, 0.1])", 0),
        ("first(stdev([1]), sum([1] + [1, 2]), 7)", 7),
    ],
)
def test_lists_are_worked_out_item_by_item(text, value):
    assert Formula(text)(None) == pytest.approx(value, rel=1e-12, abs=0)
