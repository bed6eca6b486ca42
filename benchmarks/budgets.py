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
SYMBOLS = {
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
_WATER = "(999.85308 + 6.32693e-2*{tw} - 8.523829e-3*{tw}**2 + 6.943248e-5*{tw}**3 - 3.821216e-7*{tw}**4)"
_AIR = "((0.34844*{p} + {h}*(-0.00252*{ta} + 0.020582))/(273.15 + {ta}))"
MODEL = (
    "V = ({m} + {ev})*1000*(1 - "
    + _AIR
    + "/8000)/("
    + _WATER
    + " - "
    + _AIR
    + ")*(1 - {g}*({td} - 20)) + {r}"
)


def _record() -> dict[str, Any]:
    return volucert.load_standard(STANDARD).examples[0].record | {
        "standard": STANDARD,
        "series": [{"unit": "mg", "readings": READINGS}],
    }


def _suncal(series: dict[str, Any], *, input_per_term: bool = False) -> Any:
    """The same model and terms: each term attached to its quantity, or as an input of its own."""
    import suncal

    terms = [
        term for term in series["uncertainty"]["budget"] if term["standard"] for _ in range(term["count"])
    ]
    # Each quantity's first term goes with its value.
    inputs: dict[str, list[str]] = {name: [] for name in SYMBOLS}
    for term in terms:
        own = inputs[term["acts_on"]]
        own.append(SYMBOLS[term["acts_on"]] + (f"_{len(own)}" if input_per_term and own else ""))
    model = suncal.Model(
        MODEL.format(**{SYMBOLS[name]: f"({' + '.join(dict.fromkeys(own))})" for name, own in inputs.items()})
    )
    for name, own in inputs.items():
        for symbol in set(own):
            model.var(symbol).measure(series["steps"][name] if symbol == own[0] and name != "value" else 0.0)
    for number, term in enumerate(terms):
        shape = (
            {"dist": "t", "std": term["standard"], "df": term["dof"]}
            if term["dof"]
            else {"dist": "uniform", "a": term["standard"] * math.sqrt(3)}
        )
        model.var(inputs[term["acts_on"]].pop(0)).typeb(name=str(number), **shape)
    return model


def budget() -> Iterator[str]:
    record = volucert.parse_record(_record())
    series = volucert.evaluate(record).to_dict()["series"][0]
    apart, joined = _suncal(series, input_per_term=True), _suncal(series)
    for model in (apart, joined):
        assert math.isclose(
            model.calculate_gum().uncertainty["V"], series["uncertainty"]["combined"], rel_tol=1e-6
        )

    def fifty(_: int) -> None:
        for _ in range(50):
            volucert.evaluate(record)

    total, *theirs = side_by_side(
        21, fifty, lambda _: apart.calculate_gum(), lambda _: joined.calculate_gum()
    )
    for seconds, inputs in zip(theirs, ("an input per term", "an input per quantity"), strict=True):
        yield row(
            "One series, with all its checks",
            duration(total / 50),
            f"one Suncal budget, {inputs}, {duration(seconds)}",
            50 * seconds / total,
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
    Path("r.toml").write_text(
        tomli_w.dumps(
            _record() | {"limits": {"random": "1 µL"}, "deviations": {"humidity": "The report's own"}}
        ),
        encoding="utf-8",
    )
    megabytes = process(*VOLUCERT, "evaluate", "r.toml", "--monte-carlo")[1]
    yield row("Their whole process", f"{megabytes:.0f} MB", "300 MB", megabytes / 300, most=1)
