import pytest
import volucert
from helpers import judged
from volucert._authoring.worked_examples import run_examples
from volucert._evaluation.judge.decision import conformance_probability
from volucert._evaluation.student import coverage_factor
from volucert._standard import Catalogue


def example(standard, index, **options):
    return judged(volucert.load_standard(standard).examples[index].record | {"standard": standard}, **options)


def coefficients(result):
    return {
        term["acts_on"]: term["sensitivity"]
        for term in result["series"][0]["uncertainty"]["budget"]
        if term["standard"] is not None
    }


@pytest.mark.parametrize("standard", Catalogue(shipped_only=True).files)
def test_worked_examples_in_the_files(standard):
    trials = run_examples(volucert.load_standard(standard))
    assert trials
    assert [trial.fault for trial in trials if trial.fault] == []


def test_iso_tr_20461_example():
    result = example("iso-8655:2002", 0)
    series = result["series"][0]
    assert [
        round(1000 * series["uncertainty"][name], digits)
        for name, digits in (("system", 1), ("combined", 0), ("single", 0))
    ] == [62.5, 141, 405]
    assert (series["reported"]["mean"], series["reported"]["expanded"], result["verdict"]) == (
        "100.30",
        "0.28",
        "fail",
    )
    assert next(check["compared"] for check in result["checks"] if check["id"] == "one_third") == [
        "0.06253 µL, where less than 0.135 µL is required"
    ]


def test_iso_tr_20461_closed_form_coefficients():
    m, t, p, h, alpha, td, rho_b = 100.0165e3, 20, 1013, 50, 1e-5, 22, 8000
    a = [999.85308, 6.32693e-2, -8.523829e-3, 6.943248e-5, -3.821216e-7]
    k1, k2, k3, t0 = 0.34844, -0.00252, 0.020582, 273.15
    rho_w, rho_a = sum(a[i] * t**i for i in range(5)), (k1 * p + h * (k2 * t + k3)) / (t + t0)
    z, y = (rho_b - rho_a) / (rho_w - rho_a) / rho_b, 1 - alpha * (td - 20)
    air = m / rho_b * y * (rho_b - rho_w) / (rho_w - rho_a) ** 2
    equations = {
        "reading": 1000 * z * y,  # (11)
        "gamma": -m * z * (td - 20),  # (14)
        "device_temperature": -m * z * alpha,  # (17)
        "water_temperature": -m
        / rho_b
        * y
        / (rho_w - rho_a) ** 2
        * (rho_b - rho_a)
        * sum(i * a[i] * t ** (i - 1) for i in range(1, 5)),  # (20)
        "pressure": air * k1 / (t + t0),  # (23)
        "humidity": air * (k2 * t + k3) / (t + t0),  # (26)
        "air_temperature": air * (h * k2 * t0 - k1 * p - h * k3) / (t + t0) ** 2,  # (29)
    }
    ours = coefficients(example("iso-8655:2002", 0))
    assert {name: ours[name] for name in equations} == pytest.approx(equations, rel=1e-9)


def test_jqa_budget():
    result = example("jis-k-0970:2013", 1)
    ours = coefficients(result)
    # The slides give densities in mg/µL.
    found = [
        ours["reading"],
        1000 * ours["water_density"],
        1000 * ours["air_density"],
        ours["gamma"],
        ours["device_temperature"],
    ]
    assert found == pytest.approx([1.00, -10.0, 8.76, -24.9, -0.00299], rel=0.01)
    assert result["series"][0]["uncertainty"]["combined"] == pytest.approx(0.0505, rel=0.003)
    assert result["series"][0]["reported"]["expanded"] == "0.11"


def test_jjf_annex_d():
    assert [example("jjf-meng-083:2024", index)["series"][0]["reported"]["expanded"] for index in (0, 1)] == [
        "0.27",
        "0.69",
    ]


def test_euramet_cg_19_flask():
    series = example("iso-4787:2021", 0)["series"][0]
    assert (
        series["reported"]["mean"],
        series["reported"]["expanded"],
        round(series["uncertainty"]["dof"]),
    ) == ("999.622", "0.036", 20)


def test_felix_and_rodrigues():
    position, volume = example("syringe-pump-position:1", 0), example("syringe-pump-volume:1", 0)
    assert [round(fit["slope"], 6) for fit in position["fits"]] == [0.050116, 0.050196]
    assert round(position["fits"][0]["r_squared"], 6) == 0.999995
    assert (
        round(position["series"][3]["uncertainty"]["dof"], 2),
        position["series"][3]["reported"]["expanded"],
    ) == (18.65, "0.0045")
    assert [round(fit["slope"], 5) for fit in volume["fits"]] == [0.41971, 0.42060]
    assert example("syringe-pump-volume:1", 1)["series"][0]["reported"]["expanded"] == "3.5"


def test_jcgm_106_conformance_probability():
    assert conformance_probability(13.6, 1.8, 12.5, 16.3) == pytest.approx(0.66263, abs=5e-6)


def test_gum_g_4_1_truncates_degrees_of_freedom():
    assert coverage_factor(2.9, 95) == pytest.approx(4.303, abs=5e-4)
    assert coverage_factor(9 - 1e-13, 95) == coverage_factor(9, 95)


def test_the_probability_is_students_where_k_is():
    # Student's table: 95 % lie within ±2.262 for 9 degrees of freedom. 9.9 is truncated, as it is for k.
    assert conformance_probability(0, 1, -2.262, 2.262, 9.9) == pytest.approx(0.95, abs=1e-4)
