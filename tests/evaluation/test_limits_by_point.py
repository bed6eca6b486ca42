import pytest
import volucert
from helpers import exact, judged, notices, qualifications, refusal, result_of, statuses, summary
from volucert._record import resolved_data

POINTS = [
    {"setting": "0.1 mL", "systematic": "0.6 %", "random": "0.2 %"},
    {"setting": "10 µL", "systematic": "3 %"},
]
MODEL = {
    "maker": "Acme Labs",
    "model": "X-1",
    "kind": "pipette",
    "nominal": "100 µL",
    "source": "Sheet",
    "points": POINTS,
}
SERIES = [summary(100), summary(50, setting="50 µL"), summary(10, setting="10 µL")]
LIMITS = [(0.6, 0.2), (0.8, 0.3), (0.3, 0.3)]


def limits(result):
    return [pytest.approx(tuple(one["limits"].values())) for one in result["series"]]


def of_model(model=MODEL, **instrument):
    named = {"kind": None, "nominal": None, "maker": "ACME  labs", "model": "x - 1"}
    return exact(
        lab={"models": [model]}, instrument=named | instrument, limits={"from": "model"}, series=SERIES
    )


def test_a_setting_or_a_limit_that_is_not_listed_keeps_the_standards():
    assert limits(judged(exact(limits={"points": POINTS}, series=SERIES))) == LIMITS


def test_a_model_fills_in_the_instrument_and_gives_its_limits_whatever_the_case_and_spacing():
    assert limits(judged(of_model())) == LIMITS


def test_the_record_that_a_certificate_embeds_needs_no_list_of_models():
    embedded = resolved_data(volucert.parse_record(of_model()))
    assert "models" not in embedded["lab"] and embedded["limits"]["source"] == "Sheet"
    assert limits(judged(embedded)) == LIMITS


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (of_model(model=MODEL | {"model": "X-10"}), "nearest are: Acme Labs X-10"),
        (of_model(maker="Other"), "is not among"),
        (of_model(nominal="200 µL"), "its limits do not apply"),
        (of_model(model=MODEL | {"points": [*POINTS, {"setting": "100 µL"}]}), "listed twice"),
        (of_model(model=MODEL | {"points": [{"setting": 100}]}), "give the unit"),
        (exact(lab={"models": [MODEL, MODEL | {"maker": "acmelabs"}]}), "listed twice"),
        (exact(series=[summary(100, limits={"from": "model"})]), "move it to [limits]"),
    ],
)
def test_what_would_take_the_wrong_limits_is_refused(data, words):
    assert words in refusal(judged, data)


def test_a_model_with_no_limits_says_that_the_standards_decide():
    result = result_of(of_model(model=MODEL | {"points": []}))
    assert "the standard's decide" in str(result.record.remarks[0])


def test_a_listed_setting_that_was_not_tested_is_pointed_out():
    assert "points_not_tested" in notices(judged(exact(limits={"points": POINTS})))


def test_a_looser_point_qualifies_the_verdict():
    wide = {"points": [{"setting": "100 µL", "systematic": "0.81 %"}]}
    assert "looser_limits" in qualifications(judged(exact(limits=wide)))
    assert "looser_limits" not in qualifications(judged(exact(limits={"points": POINTS[:1]})))


def test_a_routine_check_needs_four_deliveries_at_the_nominal_volume_and_no_room():
    def check(series):
        room = {"air_temperature": [30, 34], "humidity": 15}
        return judged(
            exact(standard="routine-check:1", instrument={"minimum": "10 µL"}, conditions=room, series=series)
        )

    passed = check([summary(100, n=4)])
    assert (passed["verdict"], passed["document"]["id"]) == ("pass", "check_report")
    assert "8655-6" not in str([(one["clause"], one["title"]) for one in passed["checks"]])
    assert statuses(check([summary(100, n=3)]))["repetitions"] == "not_met"
    assert statuses(check([summary(50, n=4, setting="50 µL")]))["test_volumes"] == "not_met"
