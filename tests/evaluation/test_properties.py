"""What must hold of any record, under every shipped standard."""

import copy
import datetime
import itertools
from functools import cache

import pytest
import volucert
from helpers import judged
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st
from volucert._authoring.trial import made_up_records
from volucert._evaluation import WORST_FIRST
from volucert._standard import Catalogue

pytestmark = pytest.mark.parametrize("standard", Catalogue(shipped_only=True).files)
few = settings(max_examples=12, phases=[Phase.generate])
ERRORS = st.floats(-2, 2)
ACCEPTED = ("conditional_pass", "pass")


@cache
def sound(standard):
    """A record that passes, with the share of its mean that the tightest limit allows."""
    made_up = made_up_records(volucert.load_standard(standard))[0]
    data = copy.deepcopy(made_up.data)
    series = made_up.result.to_dict()["series"]
    if made_up.result.verdict != "pass":  # a pump has no limits but the record's
        data["limits"] = {"random": f"{0.002 * series[0]['mean']:.9f} {series[0]['unit']}"}
    return data, min((one["limits"]["systematic"] or 0.01 * one["mean"]) / one["mean"] for one in series)


def moved(series, share):
    mean = sum(series["readings"]) / len(series["readings"])
    return series | {"readings": [round(reading + mean * share, 6) for reading in series["readings"]]}


@st.composite
def records(draw, standard, errors=ERRORS):
    """Errors of up to twice the limit, under any rule, with the faults that a lab has."""
    data, limit = sound(standard)
    data = copy.deepcopy(data)
    data["decision_rule"] = draw(st.sampled_from(["simple", "guarded", "non_binary"]))
    data["series"] = [moved(one, draw(errors) * limit) for one in data["series"]]
    reading = min(one["readings"][0] for one in data["series"])
    meter = data["equipment"][volucert.load_standard(standard).roles[0]]
    meter["accuracy"] = {"standard": round(reading * limit * draw(st.floats(0.001, 0.6)), 9)}
    for role in draw(st.sets(st.sampled_from(sorted(data["equipment"])), max_size=1)):
        data["equipment"][role]["valid_until"] = data["date"] - datetime.timedelta(1)
    for name in draw(st.sets(st.sampled_from(["air_temperature", "humidity"]), max_size=1)):
        data["conditions"][name] = [20, 29]
    return data


def rank(data):
    return WORST_FIRST.index(judged(data)["verdict"])


@few
@given(data=st.data(), further=st.floats(0, 2))
def test_moving_a_mean_away_from_its_setting_never_improves_the_verdict(standard, data, further):
    before = data.draw(records(standard))
    index = data.draw(st.integers(0, len(before["series"]) - 1))
    found = judged(before)["series"][index]
    away = 1 if found["mean"] >= found["setting"] else -1
    after = copy.deepcopy(before)
    after["series"][index] = moved(before["series"][index], away * further * sound(standard)[1])
    assert rank(after) <= rank(before)


@few
@given(data=st.data(), factor=st.floats(1, 20))
def test_widening_u_never_brings_an_instrument_nearer_to_acceptance(standard, data, factor):
    """It may soften a fail, since a wide guard band leaves a failure in doubt too."""
    before = data.draw(records(standard))
    after = copy.deepcopy(before)
    after["equipment"][volucert.load_standard(standard).roles[0]]["accuracy"]["standard"] *= factor
    narrow, wide = judged(before), judged(after)
    # A dominant term with infinite degrees of freedom lowers Student's k, and U with it.
    pairs = zip(narrow["series"], wide["series"], strict=True)
    assume(all(one["uncertainty"]["expanded"] <= other["uncertainty"]["expanded"] for one, other in pairs))
    assert wide["verdict"] not in ACCEPTED or WORST_FIRST.index(wide["verdict"]) <= WORST_FIRST.index(
        narrow["verdict"]
    )


@few
@given(data=st.data())
def test_dropping_a_retest_never_improves_the_verdict(standard, data):
    """Of retests that pass. One that fails is itself the evidence against the instrument."""
    whole = data.draw(records(standard))
    retests = [one | {"stage": "as_left"} for one in sound(standard)[0]["series"]]
    kept = data.draw(st.lists(st.booleans(), min_size=len(retests), max_size=len(retests)))
    partly = whole | {"series": whole["series"] + list(itertools.compress(retests, kept))}
    fully = whole | {"series": whole["series"] + retests}
    assume(all(one["verdict"] == "pass" for one in judged(fully)["series"][len(whole["series"]) :]))
    assert rank(partly) <= rank(fully)
    failed = [one["verdict"] == "fail" for one in judged(whole)["series"]]
    if any(was and not again for was, again in zip(failed, kept, strict=True)):
        assert judged(partly)["verdict"] == "fail"


@settings(few, max_examples=4)
@given(data=st.data())
def test_in_a_strict_lab_leaving_out_a_value_never_improves_the_verdict(standard, data):
    # Not on a limit itself, where an assumed pressure or a missing term moves the figure across it.
    whole = data.draw(records(standard, st.sampled_from([0, 0.1, -0.1, 3, -3])))
    whole["lab"]["strict"], whole["decision_rule"] = True, "simple"
    if "air_recorded" not in volucert.load_standard(standard).rules:
        # Where the air need not be recorded, leaving it out rightly takes its instruments out of use.
        for role in {"air_thermometer", "barometer", "hygrometer"} & set(whole["equipment"]):
            whole["equipment"][role]["valid_until"] = whole["date"]
    verdict = rank(whole)
    tables = [
        ("conditions",),
        ("inspections",),
        ("equipment",),
        *(("equipment", role) for role in whole["equipment"]),
    ]
    for table in tables:
        for key in reached(whole, table):
            without = copy.deepcopy(whole)
            del reached(without, table)[key]
            try:
                assert rank(without) <= verdict, (table, key)
            except volucert.InputError:
                continue  # refused, which is no improvement


def reached(data, path):
    for key in path:
        data = data[key]
    return data


@few
@given(data=st.data(), start=st.integers(0, 500), loss=st.sampled_from([0, 0.001, 0.02]))
def test_every_way_of_weighing_gives_the_same_volumes(standard, data, start, loss):
    record = data.draw(records(standard))
    series = record["series"][0]
    loss = loss if volucert.load_standard(standard).corrects_evaporation else 0
    gained = [round(delivery - loss, 6) for delivery in series["readings"]]
    lost = [round(delivery + loss, 6) for delivery in series["readings"]]
    rising = [round(total, 6) for total in itertools.accumulate(gained, initial=start)]
    falling = [round(total, 6) for total in itertools.accumulate(reversed(lost), initial=start)][::-1]
    ways = [
        {"readings": gained},
        {"readings": rising, "mode": "cumulative"},
        {"readings": falling, "mode": "withdrawal"},
        {"readings": None, "before": rising[:-1], "after": rising[1:]},
        {"readings": None, "before": falling[:-1], "after": falling[1:], "mode": "withdrawal"},
    ]
    true = judged(record)["series"][0]["values"]
    for way in ways:
        for correction in ({"evaporation": loss}, {"blank": [2 * loss, loss, 0]}):
            weighed = {key: value for key, value in (series | way | correction).items() if value is not None}
            values = judged(record | {"series": [weighed, *record["series"][1:]]})["series"][0]["values"]
            assert values == pytest.approx(true, rel=1e-9)
