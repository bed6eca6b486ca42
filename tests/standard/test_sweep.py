"""`standards check` tries a standard on every instrument, and what can change a verdict stops a certificate."""

import copy
import tomllib
from pathlib import Path

import pytest
import volucert
from helpers import EXAMPLES, OWN, ROOT, client_for, house, record, refusal, result_of, save
from slip_maker import SHIPPED, caught_slips
from volucert._api.authoring.standard_files import Standards

SOUND = {
    "format": 1,
    "id": "own:1",
    "revision": 1,
    "code": "SOP 7",
    "title": "Syringe check",
    "languages": ["en"],
    "extends": ["common/gravimetric", "common/error-from-setting"],
    "kinds": {"syringe": {"title": "Syringe"}},
    "coverage": {"k": 2, "probability": 95.45, "source": OWN},
    "plan": {"repetitions": 3, "settings": ["nominal", "nominal / 2"]},
    "certificate": {"tables": [["setting", "mean", "error", "systematic_limit", "expanded", "verdict"]]},
    "tables": {
        "sizes": {
            "title": "Tolerance",
            "keys": {"nominal": "band"},
            "columns": ["nominal", "tolerance"],
            "units": {"nominal": "mL", "tolerance": "%"},
            "rows": [[{"below": 5}, 2], [{"from": 5, "below": 20}, 1.5], [{"from": 20}, 1]],
            "source": OWN,
        }
    },
    "limits": {"usual": {"systematic_percent": "sizes.tolerance", "source": OWN}},
}


def written(changes):
    """The sound standard, with these dotted keys set. None removes one."""
    data = copy.deepcopy(SOUND)
    for place, value in changes.items():
        *owners, key = place.split(".")
        table = data
        for owner in owners:
            table = table.setdefault(owner, {})
        table[key] = value
        if value is None:
            del table[key]
    return save("standards/own.toml", data)


def checked(changes):
    (found,) = Standards().check([str(written(changes))])
    assert found.compared is not None, found.problems
    return found


def rule(require, each="series", **keys):
    return {
        "rules.own": {
            "title": "Own",
            "each": each,
            "require": require,
            "severity": "required",
            "source": OWN,
            **keys,
        }
    }


def rows(*tolerances):
    return {
        "tables.sizes.rows": [
            [row[0], one] for row, one in zip(SOUND["tables"]["sizes"]["rows"], tolerances, strict=True)
        ]
    }


def limits(**keys):
    return {**keys, "source": OWN}


def said(problems):
    return "\n".join(f"{one.field}: {one.message}" for one in problems).replace("\xa0", " ")


STOPPING = {
    "key has no unit": ({"tables.sizes.units": {"tolerance": "%"}}, "tables.sizes.keys: the key nominal has no unit"),
    "key in grams": ({"tables.sizes.units.nominal": "g"}, "cannot be in g"),
    "misspelt unit": ({"tables.sizes.units.nominal": "mLL"}, '"mLL" is not a unit'),
    "volume as percentage": ({"tables.sizes.units.tolerance": "µL"}, "sizes.tolerance (µL) does not suit"),
    "percentage as volume": ({"limits.usual": limits(systematic="sizes.tolerance")}, "sizes.tolerance (%) does not suit"),
    "not divided": ({"limits.usual": limits(systematic="sizes.tolerance * setting")}, "200 % of the nominal"),
    "divided twice": ({"limits.usual": limits(systematic_percent="sizes.tolerance / 100")}, "does not suit"),
    "percentage against a volume": (rule("sd <= sizes.tolerance"), "rules.own.require: the unit of sizes.tolerance"),
    "row times ten": (rows(2, 15, 1), "rows[2]: the limit of the systematic error goes from"),
    "first row times ten": (rows(20, 1.5, 1), "goes from 999 µL at 4.995 mL to 75 µL at 5 mL"),
    "last row times ten": (rows(2, 1.5, 10), "rows[3]"),
    "last row over ten": (rows(2, 1.5, 0.1), "rows[3]"),
    "all rows too small": (rows(0.002, 0.0015, 0.001), "0.002 % of the nominal"),
    "gap": ({"tables.sizes.rows": [[{"below": 5}, 2], [{"above": 5}, 1]]}, "leave a gap"),
    "empty cell": (rows(2, "-", 1), "missing between two that are given; check the edges. Example: Syringe, 5 mL"),
    "planned setting": ({"limits.usual.when": "setting > nominal / 2"}, "missing at a setting that the plan tests"),
    "edge of a when": ({"limits.usual.when": "nominal < 2000 or nominal > 2000"}, "Example: Syringe, 2 mL"),
    "hidden set": ({"limits.small": limits(when="nominal < 1000", systematic_percent="3")}, "limits.small: no instrument gets"),
    "row not used": ({"limits.usual.when": "nominal < 20000"}, "rows[3]: this row is never used"),
    "cannot fail": (rule("sd >= -50"), "can never fail"),
    "cannot fail, by or": (rule("air_temperature > 17 or air_temperature < 23", "record"), "can never fail"),
    "beyond the plausible": (rule("humidity <= 800", "record"), "can never fail"),
    "cannot be met": (rule("23 <= air_temperature <= 17", "record"), "can never be met"),
    "pressure in kPa": (rule("pressure <= 106", "record"), "can never be met"),
    "never applies": (rule("n >= 3", when="nominal < 0"), "rules.own.when: this rule never applies"),
    "scatter reversed": (rule("sd >= 50"), "a poor value of sd meets"),
    "count reversed": (rule("n <= 10"), "a poor value of n meets"),
    "error reversed": (rule("abs(error) >= 5"), "a poor value of mean meets"),
    "overall scatter reversed": (rule("stdev(values) >= 5", "setting", fails_instrument=True), "a faultless instrument"),
    "class reversed": ({"classes.a": {"title": "A", "require": "abs(error) >= 5", "source": OWN}}, "a faultless instrument"),
    "crossed range": (rule("15 <= air_temperature >= 30", "record"), "point both ways"),
    "channels by default": ({"attributes.channels": {"title": "Channels", "default": 96}}, "channels.default: this key has no effect"),
    "key that needs another": (rule("sd <= 50", fail_stands_if="sd > 99"), "without can_cause_fail"),
    "misspelt need": (rule("sd <= 50", needs=["humidty"]), "this entry is left out"),
    "misspelt replacement": (
        {"formulas.water_densty": {"title": "Density", "formula": "1100", "source": OWN}},
        'to replace the inherited "water_density"',
    ),
}  # fmt: skip
OTHER = {
    "list compared": (rule("means - 1 <= 5", "stage"), "will stop the evaluation of a record"),
    "no comparison": (rule("sd + 1"), "expected a comparison"),
    "division by zero": ({"limits.usual.random": "20 * setting / (nominal - setting)"}, "division by zero"),
    "table ends inside the plan": (
        {"tables.sizes.keys": {"setting": "band"}, "tables.sizes.columns": ["setting", "tolerance"],
         "tables.sizes.units": {"setting": "mL", "tolerance": "%"}, "tables.sizes.rows": [[{"from": 1, "to": 5}, 2], [{"above": 5}, 1]]},
        "do not reach this size or setting",
    ),
    "kind without limits": (
        {"kinds.dropper": {"title": "Dropper"}, "limits.usual.when": "kind == 'syringe'"},
        "at any size; add one. Example: Dropper",
    ),
    "no abs": ({"classes.a": {"title": "A", "require": "error_percent <= 0.5", "source": OWN}}, "write abs(error_percent)"),
    "hidden class": ({f"classes.{name}": {"title": name, "source": OWN} for name in "ab"}, "classes.a: every pass gets"),
    "result with no term": (
        {"observations.residue": {"title": "Residue", "per": "series", "unit": "mg"},
         "formulas.dead": {"title": "Dead space", "formula": "residue * factor", "unit": "µL", "source": OWN},
         "results.dead": {"title": "Dead space", "of": "dead", "source": OWN}},
        "no term of the budget acts on residue",
    ),
    "advisory rule": (rule("sd >= -50", severity="advisory"), "can never fail"),
    "no translation": ({"languages": ["en", "zh"]}, "no translation into zh"),
    "guard band as a rule": (rule("abs(error) <= systematic_limit - expanded", fails_instrument=True), "use [decision]"),
}  # fmt: skip
SOUND_RULES = [
    ("abs(water_temperature - air_temperature) <= 0.05 and 19.9 <= air_temperature <= 20.1", "series"),
    ("abs(error_percent - 3) < 0.001", "series"),
    ("n == 7", "series"),
    ("sd > 0", "series"),
    ("nominal / 3 in settings and count(settings) >= 12", "channel"),
    ("stdev(means - settings) <= max(systematic_limits) / 5", "stage"),
    ("count(values) >= 300", "stage"),
    ("maker == 'Example'", "record"),
    ("valid_until - date >= 30", "equipment"),
    ("given(pressure.end)", "record"),
]


@pytest.mark.parametrize("name", STOPPING)
def test_a_mistake_that_can_change_a_verdict(name):
    changes, expected = STOPPING[name]
    assert expected in said(checked(changes).stopping)


@pytest.mark.parametrize("name", OTHER)
def test_a_finding_that_stops_nothing(name):
    changes, expected = OTHER[name]
    found = checked(changes)
    assert expected in said(found.problems) and not found.stopping


@pytest.mark.parametrize(("require", "each"), SOUND_RULES)
def test_a_sound_rule_raises_no_alarm(require, each):
    assert checked(rule(require, each)).problems == []


def test_sound_tables_raise_no_alarm():
    assert checked({}).problems == []
    fixed = {"tables.sizes.units.tolerance": "mL", "limits.usual": limits(systematic="sizes.tolerance")}
    assert checked({**fixed, **rows(0.02, 0.1, 1)}).problems == []
    halved = limits(systematic="sizes.tolerance * nominal / 200")
    assert checked({"limits.usual": halved}).problems == []


@pytest.mark.parametrize("required", [True, False])
def test_a_limit_may_be_worked_out_from_a_number_of_the_instrument(cli, required):
    def with_limit(formula):
        division = {"title": "Division", "unit": "µL", "required": required}
        own = limits(when="given(division)", systematic=formula)
        return {"attributes.division": division, "tables": None, "limits.usual": own}

    assert not checked(with_limit("division / 2")).stopping
    Path("old.toml").write_bytes(written(with_limit("division / 2")).read_bytes())
    assert (
        "Limits that differ" in cli("standards", "diff", "old.toml", written(with_limit("division * 2"))).out
    )


def test_bands_of_whole_numbers_leave_no_gap():
    by_channels = {"title": "T", "keys": {"channels": "band"}, "columns": ["channels", "tolerance"], "units": {"tolerance": "%"},
                   "rows": [[{"from": 1, "to": 1}, 1], [{"from": 2, "to": 12}, 2]], "source": OWN}  # fmt: skip
    changes = {"attributes.channels": {"title": "Channels"}, "tables.sizes": by_channels}
    assert not checked(changes).stopping
    by_channels["rows"][1][0]["from"] = 3
    assert "leave a gap" in said(checked(changes).stopping)


def test_a_makers_limits_need_not_be_like_the_inherited_ones():
    table = {"title": "T", "keys": {"nominal": "exact", "setting": "exact"}, "columns": ["nominal", "setting", "most"],
             "units": {"nominal": "µL", "setting": "µL", "most": "%"},
             "rows": [[200, 20, 2.5], [200, 100, 0.8], [200, 200, 0.8]], "source": OWN}  # fmt: skip
    folder = house(tables={"makers": table}, limits={"makers": limits(systematic_percent="makers.most")})
    (found,) = Standards().check(list(map(str, Path(folder).glob("*.toml"))))
    assert found.compared is not None and not found.stopping


def test_the_end_of_a_table_is_told_and_is_no_fault(cli):
    done = cli("standards", "check", written({"tables.sizes.rows": [[{"to": 5}, 2]]}))
    assert done.code == 0 and "Example: Syringe, 5.005 mL" in done.out


def test_a_file_can_say_that_it_is_meant():
    meant = {"finding": "no_limit", "when": "setting < nominal", "source": OWN}
    changes = {"limits.usual.when": "setting == nominal", "intended.only_full": meant}
    assert checked(changes).problems == []
    assert "missing between" in said(checked({**changes, **rows(2, "-", 1)}).stopping)
    steep = {"finding": "out_of_line", "entries": ["tables.sizes"], "source": OWN}
    assert checked({**rows(2, 1.5, 0.1), "intended.steep": steep}).problems == []


def syringe():
    data = record(standard="own:1", instrument={"kind": "syringe"})
    return save("r.toml", {**data, "lab": {**data["lab"], "standards_dir": "standards"}})


def test_only_what_can_change_a_verdict_stops_a_certificate(cli):
    path = written({"tables.sizes.units.nominal": "mLL"})
    line = next(
        number for number, text in enumerate(path.read_text("utf-8").split("\n"), 1) if "sizes.units" in text
    )
    assert cli("evaluate", syringe()).code == 0
    for command in (("certify",), ("issue", "--register", "R")):
        done = cli(command[0], "r.toml", *command[1:])
        assert done.code == 2 and f"own.toml:{line}: tables.sizes.units" in done.err
    assert not list(Path().glob("*.pdf"))
    assert (
        "until these mistakes are corrected"
        in client_for(".", standards_dirs=[Path("standards")]).get("/standards?id=own:1").text
    )
    written(OTHER["advisory rule"][0])
    checking = cli("standards", "check", path)
    assert checking.code == 1 and "do not stop a certificate" in checking.err
    assert cli("certify", "r.toml").code == 0


def test_a_draft_is_still_printed():
    folder = written(rule("sd >= -50")).parent
    result = result_of(record(standard="own:1", instrument={"kind": "syringe"}), standards_dirs=[folder])
    assert "can never fail" in refusal(volucert.certify, result)
    assert volucert.certify(result, draft=True).startswith(b"%PDF")


def test_removing_an_inherited_kind_is_no_fault():
    for parent, kind in (
        ("iso-8655:2022", "burette"),
        ("jjg-196:2006", "cylinder"),
        ("astm-e542:2012", "flask"),
    ):
        (found,) = Standards([house(extends=parent, remove=[f"kinds.{kind}"])]).check(["house:1"])
        assert found.problems == []


def test_the_standards_of_earlier_releases_still_issue():
    for found in Standards([ROOT / "tests/formats/1/standards", EXAMPLES / "standards"]).check():
        assert found.compared is not None and found.stopping == []


def test_most_slips_in_the_shipped_standards_are_caught():
    caught_today = {"comparison": 6, "edge": 6, "factor 10": 8, "factor 100": 8, "unit": 7}
    outcomes = caught_slips(SHIPPED, per_sort=8, seed=26)
    assert {sort: sum(caught) for sort, caught in outcomes.items()} == caught_today


def test_a_slipped_row_shows_in_the_picture(cli):
    path = written(rows(2, 15, 1))
    drawn = cli("standards", "show", path).out.partition("Limits by size")[2]
    assert [line.count("█") for line in drawn.split("\n") if "█" in line] == [3, 10, 1]
    assert cli("standards", "show", path, "--picture", "limits.svg").code == 0
    assert Path("limits.svg").read_text("utf-8").count("<svg") == 2
    assert "Limit, in % of the nominal value" in client_for(".").get("/standards?id=iso-8655:2022").text


def test_diff_shows_the_revisions_and_the_limits_that_really_differ(cli):
    old = save("old.toml", tomllib.loads(written({}).read_text("utf-8")))
    rewritten = {"revision": 2, "limits.usual": limits(systematic="sizes.tolerance * setting / 100")}
    same = cli("standards", "diff", old, written(rewritten)).out
    assert "- own:1, revision 1\n+ own:1, revision 2" in same and "The limits are the same" in same
    tighter = cli("standards", "diff", old, written(rows(2, 1.2, 1))).out
    lines = [" ".join(line.split()) for line in tighter.split("\n") if "Systematic error" in line]
    assert "the same revision" in tighter
    assert lines == [
        "Syringe 5 mL – 19.98 mL 19.98 mL Systematic error 299.7 µL 239.76 µL",
        "Syringe 5 mL – 19.98 mL 9.99 mL Systematic error 149.85 µL 119.88 µL",
    ]
