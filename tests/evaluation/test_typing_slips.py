"""One slip in a typed number never turns a clear verdict into its opposite unseen, under any shipped standard."""

import copy
import re
from decimal import Decimal
from functools import cache

import pytest
import volucert
from helpers import result_of
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from volucert._authoring.trial import made_up_records
from volucert._ground.quantities import parse_quantity, units_like
from volucert._standard import Catalogue

STANDARDS = list(Catalogue(shipped_only=True).files)
OPPOSITE = {"pass": ("fail", "conditional_fail"), "fail": ("pass", "conditional_pass")}
# Each verdict's errors, in multiples of the limit.
ERRORS = {"pass": (0, 0.4, -0.4), "fail": (1.6, -1.6, 3, -3)}
GLASS = {"kind": "flask", "nominal": "1000 mL", "class": "A"}
LARGE = {"nominal": "1000 µL", "minimum": None}
# The largest sizes and the most expansive materials are where a slip matters most.
INSTRUMENTS = {
    "iso-4787:2021": [GLASS | {"material": "borosilicate_3.3"}, GLASS | {"material": "PP"}],
    "astm-e542:2012": [GLASS | {"material": "soda_lime"}],
    "jis-r-3505:1994": [GLASS | {"material": "soda_lime"}],
    "jjg-196:2006": [GLASS | {"material": "soda_lime"}],
    "iso-8655:2022": [
        LARGE | {"kind": "pipette"},
        {"kind": "burette", "type": "motor", "nominal": "50 mL", "minimum": "50 mL"},
    ],
    "jjg-646:2006": [LARGE],
}


def in_own_unit(value, unit):
    return f"{value:.9g} {unit}" if "e" not in f"{value:.9g}" else f"{value:.12f} {unit}"


def centred(data):
    """With readings whose mean is the setting, and which scatter by a twentieth of the limit."""
    result = result_of(data).to_dict()
    for series, found in zip(data["series"], result["series"], strict=True):
        mean = sum(series["readings"]) / len(series["readings"])
        mean *= found["setting"] / found["mean"]
        spread = mean * min(filter(None, found["limits"].values())) / found["mean"] / 20
        series["readings"] = [
            round(mean + spread * (-1) ** index, 6) for index in range(len(series["readings"]))
        ]
    return data


def resized(data, instrument):
    data = copy.deepcopy(data)
    data["instrument"] = {key: value for key, value in (data["instrument"] | instrument).items() if value}
    if instrument.get("kind") == "flask":
        data["instrument"].pop("subdivision", None)
    size = parse_quantity(instrument["nominal"]).to("µL")
    count = len(data["series"][0]["readings"])
    data["series"] = [{"unit": "mg", "readings": [size / 1.003] * count}]
    return data


def with_every_input(data, standard):
    """The inputs that a record may leave out, each with a value that is right."""
    data = copy.deepcopy(data)
    first = result_of(data).to_dict()["series"][0]
    steps, unit = first["steps"], first["unit"]
    small = min(filter(None, first["limits"].values())) / 50
    if "z_factor" in standard.conditions:
        data["conditions"]["z_factor"] = round(steps["z"], 5)
        data["conditions"]["device_temperature"] = steps["water_temperature"]
        data["instrument"]["expansion_coefficient"] = steps["gamma"] or 2.4e-4
        data["instrument"]["reference_temperature"] = 20
        data["uncertainty"] = data.get("uncertainty", {}) | {
            "handling": {"standard": in_own_unit(small, unit)}
        }
    if "balance" in data["equipment"]:
        data["equipment"]["balance"] |= {"range": "1200 g", "drift": {"half_width": "0.001 mg"}}
        data["equipment"]["water_thermometer"]["resolution"] = "0.01 K"
        for series in data["series"]:
            series["evaporation"] = in_own_unit(parse_quantity(in_own_unit(small, unit)).to("µL"), "mg")
    return data


@cache
def sound_records(name):
    """Records that pass in a strict lab, which has confirmed all of the standard."""
    standard = volucert.load_standard(name)
    made_up = made_up_records(standard)[0]
    data = copy.deepcopy(made_up.data)
    data["lab"]["strict"] = True
    if "duration" in standard.conditions:
        data["conditions"]["duration"] = 1
    if standard.fit:  # a pump has no limits but the record's
        first = made_up.result.to_dict()["series"][0]
        data["limits"] = {"random": in_own_unit(0.002 * first["mean"], first["unit"])}
        return [data]
    records = [centred(one) for one in (data, *(resized(data, other) for other in INSTRUMENTS.get(name, ())))]
    records += [with_every_input(one, standard) for one in records]
    own = result_of(data).to_dict()["series"][0]
    records.append(
        records[0] | {"limits": {"systematic": in_own_unit(own["limits"]["systematic"], own["unit"])}}
    )
    return [*records, guarded(records[0]), *map(with_one_water_temperature, records[:3])]


def guarded(data):
    """With a U of a twelfth of the limit, so that ten times as much still leaves an acceptance zone."""
    data = copy.deepcopy(data) | {"decision_rule": "guarded", "guard_band": 1}
    first = result_of(data).to_dict()["series"][-1]
    limit = parse_quantity(in_own_unit(first["limits"]["systematic"], first["unit"])).to("µL")
    data["equipment"]["balance"]["accuracy"] = {"expanded": in_own_unit(limit / 14, "mg"), "k": 2}
    return data


def with_one_water_temperature(data):
    """A start and an end would check each other."""
    return data | {"conditions": data["conditions"] | {"water_temperature": 20}}


@cache
def clear_record(name, index, error):
    data = copy.deepcopy(sound_records(name)[index])
    if abs(error) > 1 and any(limits.fallback for limits in volucert.load_standard(name).limits.values()):
        error *= 2  # beyond the lower class too
    for series, found in zip(data["series"], result_of(data).to_dict()["series"], strict=True):
        mean = sum(series["readings"]) / len(series["readings"])
        if found["limits"]["systematic"]:
            shifts = [error * found["limits"]["systematic"]] * len(series["readings"])
        else:
            shifts = [
                error * found["limits"]["random"] * (-1) ** step for step in range(len(series["readings"]))
            ]
        scale = mean / found["mean"]
        series["readings"] = [
            round(one + shift * scale, 6) for one, shift in zip(series["readings"], shifts, strict=True)
        ]
    return data, result_of(data)


def typed_numbers(data, path=()):
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            if key not in ("readings", "lab", "certificate", "format"):
                yield from typed_numbers(value, (*path, key))
    elif type(data) in (int, float) or (isinstance(data, str) and re.fullmatch(r"[-\d.]+ \D+", data)):
        yield path, data


def slips_of(value, bare_unit):
    quantity = parse_quantity(value)
    factors = map(Decimal, ("10", "0.1", "1000", "0.001", "-1"))
    slips = [(quantity.number * factor, quantity.unit) for factor in factors]
    unit = quantity.unit or bare_unit
    slips += [(quantity.number, other) for other in units_like(unit) if other != unit]
    return [f"{number:f} {unit}" if unit else float(number) for number, unit in slips]


def all_slips(name, data):
    standard = volucert.load_standard(name)
    for path, value in typed_numbers(data):
        if path[0] == "limits" and not standard.limits:
            continue  # nothing else says what a record's own limit should be
        bare = standard.conditions[path[1]].unit if path[0] == "conditions" else ""
        yield from ((path, slip) for slip in slips_of(value, bare))


def with_slip(data, path, slip):
    data = table = copy.deepcopy(data)
    for key in path[:-1]:
        table = table[key]
    table[path[-1]] = slip
    return data


def warnings_of(result):
    return {one.id for one in result.qualifications} | {
        one.id for one in result.notices if one.on_certificate
    }


def is_silently_reversed(data, true, path, slip):
    try:
        slipped = result_of(with_slip(data, path, slip))
    except volucert.InputError:
        return False
    return slipped.verdict in OPPOSITE[true.verdict] and warnings_of(slipped) <= warnings_of(true)


@pytest.mark.parametrize("name", STANDARDS)
@pytest.mark.parametrize("verdict", ERRORS)
@settings(max_examples=10, phases=[Phase.generate])
@given(drawn=st.data())
def test_a_slip_never_gives_the_opposite_verdict_unseen(name, verdict, drawn):
    index = drawn.draw(st.integers(0, len(sound_records(name)) - 1))
    data, true = clear_record(name, index, drawn.draw(st.sampled_from(ERRORS[verdict])))
    assert true.verdict == verdict
    chosen = drawn.draw(st.randoms(use_true_random=True)).sample(list(all_slips(name, data)), 40)
    assert [(path, slip) for path, slip in chosen if is_silently_reversed(data, true, path, slip)] == []
