import csv
from pathlib import Path

import pytest
import volucert
from volucert._standard import Scope


def value(standard, name, **inputs):
    return Scope(
        volucert.load_standard(standard), {key: float(number) for key, number in inputs.items()}
    ).get(name)


@pytest.mark.parametrize(
    ("standard", "temperature", "density"),
    [
        ("iso-8655:2022", 15, 999.10257),
        ("iso-8655:2022", 20, 998.20675),
        ("iso-8655:2022", 25, 997.04702),
        ("iso-8655:2002", 20, 998.20325),
    ],
)
def test_water(standard, temperature, density):
    assert value(standard, "water_density", water_temperature=temperature) == pytest.approx(density, abs=5e-6)


@pytest.mark.parametrize(("standard", "density"), [("iso-8655:2022", 1.199294), ("iso-8655:2002", 1.199270)])
def test_air(standard, density):
    assert value(standard, "air_density", air_temperature=20, pressure=1013.25, humidity=50) == pytest.approx(
        density, abs=5e-7
    )


def test_all_217_cells_of_iso_8655_6_z_table():
    header, *rows = csv.reader(Path(__file__).with_name("z-table.csv").read_text().splitlines())
    cells = [
        (row[0], name.removesuffix("_hpa"), float(z))
        for row in rows
        for name, z in zip(header[1:], row[1:], strict=True)
    ]
    assert len(cells) == 217
    for temperature, pressure, z in cells:
        assert value("iso-8655:2022", "z", water_temperature=temperature, pressure=pressure) == pytest.approx(
            z, abs=6e-5
        )


def test_all_101_values_of_jjf_k_table_against_its_formula():
    rows = volucert.load_standard("jjf-meng-083:2024").tables["k_table"].rows
    assert [row[0] for row in rows] == [tenths / 10 for tenths in range(150, 251)]
    for temperature, printed in rows:
        assert value("jjf-meng-083:2024", "k_formula", water_temperature=temperature) == pytest.approx(
            printed, abs=1.4e-6
        )
        assert value("jjf-meng-083:2024", "k_factor", water_temperature=temperature) == pytest.approx(
            printed, abs=1e-12
        )


def test_k_is_interpolated_inside_the_table_and_calculated_outside():
    assert value("jjf-meng-083:2024", "k_factor", water_temperature=19.05) == pytest.approx(
        (1.002574 + 1.002593) / 2
    )
    assert value("jjf-meng-083:2024", "k_factor", water_temperature=26) == value(
        "jjf-meng-083:2024", "k_formula", water_temperature=26
    )


@pytest.mark.parametrize(
    ("name", "change", "digits"),
    [("water_density", -9.10, 2), ("air_density", 0.0106, 4), ("weight_density", 0.0014, 4)],
)
def test_felix_and_rodrigues_table_5(name, change, digits):
    densities = {"water_density": 996, "air_density": 1.2, "weight_density": 8000}
    raised = value("syringe-pump-volume:1", "z", **densities | {name: 1.1 * densities[name]})
    assert round(100 * (raised / value("syringe-pump-volume:1", "z", **densities) - 1), digits) == change
