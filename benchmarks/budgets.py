"""ISO/TR 20461's example, beside Suncal."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import tomli_w
import volucert

from .measuring import VOLUCERT, duration, process, row, side_by_side

STANDARD = "iso-8655:2002"
READINGS = [100.42, 99.45, 100.08, 99.71, 100.61, 99.88, 100.29, 99.49, 100.33, 99.91]


def _record() -> dict[str, Any]:
    return volucert.load_standard(STANDARD).examples[0].record | {
        "standard": STANDARD,
        "series": [{"unit": "mg", "readings": READINGS}],
    }


def _suncal(series: dict[str, Any]) -> Any:
    """The same model, with the same terms."""
    import suncal

    water = "(999.85308 + 6.32693e-2*tw - 8.523829e-3*tw**2 + 6.943248e-5*tw**3 - 3.821216e-7*tw**4)"
    air = "((0.34844*p + h*(-0.00252*ta + 0.020582))/(273.15 + ta))"
    model = suncal.Model(f"V = (m + ev)*1000*(1 - {air}/8000)/({water} - {air})*(1 - g*(td - 20)) + r")
    names = {
        "reading": "m",
        "evaporation": "ev",
        "water_temperature": "tw",
        "air_temperature": "ta",
        "pressure": "p",
        "humidity": "h",
        "gamma": "g",
        "device_temperature": "td",
        "value": "r",
    }
    for name, symbol in names.items():
        variable = model.var(symbol).measure(0.0 if name == "value" else series["steps"][name])
        for term in series["uncertainty"]["budget"]:
            for count in range(term["count"] if term["acts_on"] == name and term["standard"] else 0):
                shape = (
                    {"dist": "t", "std": term["standard"], "df": term["dof"]}
                    if term["dof"]
                    else {"dist": "uniform", "a": term["standard"] * math.sqrt(3)}
                )
                variable.typeb(name=f"{term['id']}{count}", **shape)
    return model


def budget() -> Iterator[str]:
    record = volucert.parse_record(_record())
    series = volucert.evaluate(record).to_dict()["series"][0]
    model = _suncal(series)
    assert math.isclose(
        model.calculate_gum().uncertainty["V"], series["uncertainty"]["combined"], rel_tol=1e-6
    )
    hundred, theirs = side_by_side(
        15, lambda _: [volucert.evaluate(record) for _ in range(100)], lambda _: model.calculate_gum()
    )
    yield row(
        "One series, with all its checks",
        duration(hundred / 100),
        f"one Suncal budget, {duration(theirs)}",
        100 * theirs / hundred,
        least=50,
    )


def monte_carlo() -> Iterator[str]:
    record = volucert.parse_record(_record())
    model = _suncal(volucert.evaluate(record).to_dict()["series"][0])
    ours, theirs = side_by_side(
        9,
        lambda _: volucert.evaluate(record, monte_carlo=True),
        lambda _: model.monte_carlo(samples=1_000_000),
    )
    yield row(
        "10⁶ Monte Carlo trials", duration(ours), f"Suncal, {duration(theirs)}", theirs / ours, least=1.5
    )
    Path("r.toml").write_text(tomli_w.dumps(_record() | {"limits": {"random": "1 µL"}}), encoding="utf-8")
    megabytes = process(*VOLUCERT, "evaluate", "r.toml", "--monte-carlo")[1]
    yield row("Their whole process", f"{megabytes:.0f} MB", "300 MB", megabytes / 300, most=1)
