import json
import tomllib
from pathlib import Path

import pytest
import tomli_w
import volucert
from helpers import MASSES, evaluated, judged, record, refusal, save
from hypothesis import given
from hypothesis import strategies as st
from volucert._record import record_toml, resolved_data


def series(**keys):
    return [{"unit": "mg", "readings": MASSES} | keys]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"conditions": {"water_temperature": 293}}, '"293 K"'),
        ({"conditions": {"pressure": 101}}, '"101 kPa"'),
        ({"conditions": {"humidity": 0.55}}, '"55 %"'),
        ({"conditions": {"water_temperature": 45}}, "outside the range of the formula"),
        ({"conditions": {"water_temperature": [20, 5]}}, "too far apart"),
        ({"instrument": {"nominal": 100}}, "instrument.nominal: give the unit"),
        ({"instrument": {"nominal": "100 mg"}}, "does not fit"),
        ({"instrument": {"serail": "1"}}, 'did you mean "serial"'),
        ({"instrument": {"type": "motor"}}, "A, D1, D2"),
        ({"instrument": {"minimum": "1 mL"}}, "instrument.minimum"),
        ({"customer": {"name": "a\x1b[2Jb"}}, "U+001B"),
        ({"date": "01/02/2026"}, "year-month-day"),
        ({"format": 2}, "upgrade"),
        ({"limits": {"systematic": 0.6}}, "limits.systematic: give the unit"),
        ({"deviations": {"repetition": "x"}}, 'did you mean "repetitions"'),
        ({"deviations": {"repetitions": ""}}, "give the reason"),
        ({"uncertainty": {"handling": {"expanded": "1 %"}}}, "k = "),
        ({"uncertainty": {"evaporation": {"standard": "1 K"}}}, "uncertainty.evaporation: the unit"),
        ({"equipment": {"balance": "nowhere"}}, "not in the lab file"),
        ({"equipment": None, "decision_rule": "guarded"}, "equipment.balance.accuracy"),
        ({"series": []}, "series: there are no readings yet"),
        ({"series": series(unit="g")}, "probably mg"),
        ({"series": series(readings=[99.7, True])}, "series[1].readings[2]"),
        ({"series": series(readings=[*MASSES, 9971])}, "delivery 11"),
        ({"series": series(readings=[*MASSES, 0.0997])}, "delivery 11"),
        ({"series": series(readings=[0, 99.7, 199.5, 299.1])}, 'mode = "cumulative"'),
        ({"series": series(mode="cumulative", readings=[300, 200, 100])}, 'mode = "withdrawal"'),
        ({"series": series(channel=2)}, "instrument.channels"),
        ({"series": series(setting="1 mL")}, "series[1].setting"),
        ({"series": series(water_temperatures=[20])}, "1 temperatures for 10"),
        ({"series": series(blank=[0.004, 0.005, 0.007])}, "running readings"),
        ({"series": series(exclude=[{"delivery": 11, "reason": "x"}])}, "from 1 to 10"),
        ({"series": series(exclude=[{"delivery": 1}])}, "reason: missing"),
        ({"series": series(file="x.csv")}, "cannot be named"),
        ({"lab": {"logo": "x.png"}}, "cannot be named"),
    ],
)
def test_bad_input_is_named_with_its_remedy(changes, words):
    assert words in refusal(judged, record(**changes))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gbk", "cp932"])
def test_a_record_as_notepad_and_an_input_method_leave_it(encoding):
    text = tomli_w.dumps(record())
    for clean, typed in {
        "100 µL": "１００ μl",
        "0.03 mg": "0,03 MG",
        "[instrument]": "[Instrument]",
        '"pipette"': '"Pipette"',
        "iso-8655": "ISO-8655",
        "humidity = 56": "humidity ＝ ５６",
        "20.6": '"20,6 ℃"',
        "\n": "\r\n",
    }.items():
        assert clean in text
        text = text.replace(clean, typed)
    Path("r.toml").write_bytes(text.encode(encoding))
    assert evaluated("r.toml").to_dict() == judged(record())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("readings = [99,71, 99,80]", "decimal commas"),
        ("a = " + "[" * 5000, "nested"),
        ("a" + ".a" * 20000 + " = 1", "nested"),
        ("\nnominal = 100 µL", "line 2"),
        ("a = " + "9" * 5000, "line 1"),
    ],
)
def test_text_that_is_no_record(text, words):
    assert words in refusal(volucert.parse_record, text)


def test_one_and_one_point_zero_agree():
    assert judged(record(series=series(readings=[100, 99, 100]))) == judged(
        record(series=series(readings=[100.0, 99.0, 100.0]))
    )


def test_a_resolved_record_stands_alone(examples):
    loaded = volucert.load_record(examples / "flask.toml")
    text = record_toml(resolved_data(loaded))
    assert "PB-1203" in text
    assert not any(word in text for word in ("AB-205", "logo", str(examples)))
    assert judged(text) == volucert.evaluate(loaded).to_dict()


def test_a_fault_in_the_lab_file_is_placed_there():
    save("lab.toml", {"name": "L", "adress": "x"})
    assert refusal(volucert.load_record, save("r.toml", record(lab="lab.toml"))).startswith(
        "lab.toml: adress:"
    )


def test_a_wrong_unit_in_the_labs_equipment_is_placed_there():
    save("lab.toml", {"equipment": {"b1": {"resolution": "0.01 mL"}}})
    loaded = volucert.load_record(save("r.toml", record(lab="lab.toml", equipment={"balance": "b1"})))
    assert refusal(volucert.evaluate, loaded).startswith("lab.toml: equipment.b1.resolution:")


def test_series_from_a_file():
    rows = [f"{setting},{mass * setting / 100:.3f}" for mass in MASSES for setting in (100, 50)]
    Path("w.csv").write_text("\n".join(["setting (uL),mass (mg)", *rows]))
    whole = volucert.load_record(save("r.toml", record(series=[{"file": "w.csv"}])))
    part = volucert.load_record(
        save("r.toml", record(series=[{"file": "w.csv", "setting": "0.1 mL", "stage": "as_left"}]))
    )
    assert [str(one.setting) for one in whole.series] == ["100 µL", "50 µL"]
    assert [(one.readings, one.stage) for one in part.series] == [(MASSES, "as_left")]


ANYTHING = st.recursive(
    st.booleans()
    | st.integers()
    | st.floats()
    | st.text(max_size=8)
    | st.sampled_from(["0 µL", "1e-90 mg", "-1 K", "1e14 %", 0, 1e14]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=4), inner, max_size=2),
    max_leaves=4,
)


def places(data, path=()):
    for key, value in (
        data.items() if isinstance(data, dict) else enumerate(data[:2]) if isinstance(data, list) else ()
    ):
        yield (*path, key)
        yield from places(value, (*path, key))


FULL = record(
    limits={"systematic": "1 %"},
    uncertainty={"handling": {"standard": "0.1 %", "dof": 4}},
    series=series(setting="100 µL", evaporation="0.01 mg", channel=1),
    guard_band=1,
    decision_rule="guarded",
)


@pytest.mark.parametrize("place", list(places(FULL)), ids=str)
@given(value=ANYTHING)
def test_any_value_anywhere_gives_a_result_or_a_clear_error(place, value):
    data = table = tomllib.loads(tomli_w.dumps(FULL))
    for key in place[:-1]:
        table = table[key]
    table[place[-1]] = value
    try:
        assert json.loads(volucert.evaluate(volucert.parse_record(data)).to_json())["verdict"]
    except volucert.InputError as error:
        assert all(problem.field for problem in error.problems)
