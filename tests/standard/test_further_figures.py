"""A standard's own decision rule, units, runs, further results and words."""

import io
import re
import statistics
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pypdf
import pytest
import volucert
from helpers import (
    EXAMPLES,
    MASSES,
    OWN,
    client_for,
    evaluated,
    exact,
    house,
    judged,
    pages,
    record,
    refusal,
    result_of,
    save,
    statuses,
    summary,
)
from volucert._lab.calibrations.worksheet.form_sections import form_of
from volucert._lab.calibrations.worksheet.grid_layout import lay_out
from volucert._lab.calibrations.worksheet.worksheet import Worksheet
from volucert._lab.orders.order_book import save_order
from volucert._lab.workspace import Workspace
from volucert._record import Lab
from volucert._standard import Catalogue

HOUSE = EXAMPLES / "standards"


def under_house(data, folder):
    return judged({**data, "standard": "house:1"}, standards_dirs=[folder])


def verified(result, **options):
    Path("c.pdf").write_bytes(volucert.certify(result, **options))
    return volucert.verify("c.pdf")


def test_a_default_decision_rule_gives_way_to_the_records():
    folder = house(decision={"rule": "guarded", "guard_band": 2, "source": OWN})
    near = exact(series=[summary(100.76)])
    usual = under_house(near, folder)
    assert (usual["decision_rule"], usual["guard_band"]) == ("guarded", 2)
    assert usual["verdict"] == usual["series"][0]["verdict"] == "fail"
    own = result_of({**near, "standard": "house:1", "decision_rule": "simple"}, standards_dirs=[folder])
    assert own.verdict == "pass" and verified(own).ok


def test_a_required_decision_rule_can_only_be_made_stricter():
    folder = house(decision={"rule": "guarded", "required": True, "source": OWN})
    assert "decision_rule: House requires this decision rule: Guarded" in refusal(
        under_house, record(decision_rule="simple"), folder
    )
    assert "at least 1 × U" in refusal(under_house, record(guard_band=0.5), folder)
    assert under_house(record(guard_band=1.5), folder)["guard_band"] == 1.5
    workspace = Workspace(Path(), standards_dirs=[folder])
    order = {"number": "o1", "standard": "house:1", "customer": {"name": "C"}}
    assert "requires this decision rule" in refusal(
        save_order, workspace, {**order, "decision_rule": "simple"}
    )
    assert save_order(workspace, order).shared_keys["decision_rule"] is None


def test_weights_have_their_errors_in_milligrams():
    result = evaluated(HOUSE / "weights-record.toml")
    (series,) = result.to_dict()["series"]
    assert (series["unit"], series["size_unit"], series["error"]) == (
        "mg",
        "g",
        pytest.approx(0.35 - 0.11 + 0.05),
    )
    terms = (
        0.03,
        0.03 / 3**0.5,
        2**0.5 * 0.005 / 3**0.5,
        statistics.stdev([0.23, 0.24, 0.23, 0.25, 0.25]) / 5**0.5,
    )
    assert series["uncertainty"]["combined"] == pytest.approx(sum(term**2 for term in terms) ** 0.5)
    assert verified(result).ok
    assert "100 100.000290 0.290 0.6 0.530 0.070 2.00 0.050 Pass" in " ".join(
        pages(Path("c.pdf").read_bytes())
    )


@pytest.mark.parametrize("lang", ["en", "zh", "ja"])
def test_nothing_about_weights_speaks_of_volumes_or_water(lang):
    result = evaluated(HOUSE / "weights-record.toml")
    client = client_for(".", standards_dirs=[HOUSE])
    data = tomllib.loads((HOUSE / "weights-record.toml").read_text("utf-8"))
    sent = {key: data[key] for key in ("standard", "instrument", "series")}
    sent["equipment"] = {"reference_weight": {"accuracy": {"standard": "0.03 mg"}}}
    answer = client.post("/api/v1/calibrations", json=sent).json()
    assert "id" in answer, answer
    name = answer["id"]
    page = client.get(f"/jobs/{name}", headers={"accept-language": lang}).text
    assert f'lang="{lang}' in page
    # The list of standards names the others.
    page = re.sub(r'<select name="standard".*?</select>|<[^>]*>', " ", page, flags=re.DOTALL)
    dcc = " ".join(ElementTree.fromstring(volucert.dcc(result, lang)).itertext())
    printed = pages(volucert.certify(result, lang)) + pages(volucert.raw_record(result, lang))
    for text in (page, dcc, *printed):
        assert (
            re.findall(r".{0,20}(?:volume|water|体积|体積|容量|水(?!準)).{0,20}", text, re.IGNORECASE) == []
        )


def test_a_field_is_labelled_with_the_unit_in_which_a_bare_number_is_read():
    def unit(standard, nominal, key):
        worksheet = Worksheet(fields={"standard": standard, "instrument.nominal": nominal})
        form = form_of(worksheet, Catalogue([HOUSE]), Lab())
        return next(one.unit for one in (*form.fields, *form.per_series) if one.key == key)

    assert unit("iso-4787:2021", "100 mL", "uncertainty.meniscus") == "mL"
    assert unit("weights-example:1", "100 g", "observations.reference_error") == "mg"


def test_metres_are_read_shown_and_looked_up_as_metres():
    table = {
        "title": "T",
        "keys": {"altitude": "next_larger"},
        "columns": ["altitude", "reach"],
        "source": OWN,
    }
    keys = {
        "conditions": {"altitude": {"title": "Altitude", "unit": "m"}},
        "tables": {
            "heights": {
                **table,
                "units": {"altitude": "m", "reach": "cm"},
                "rows": [[100, 5000], [2000, 90_000]],
            }
        },
        "rules": {
            "high": {
                "title": "High",
                "require": "altitude <= heights.reach",
                "unit": "m",
                "severity": "advisory",
                "source": OWN,
            }
        },
    }
    for given, compared in ((800, "800 m, where at most 900 m"), ("8000 cm", "80 m, where at most 50 m")):
        checks = under_house(record(conditions={"altitude": given}), house(**keys))["checks"]
        assert compared in next(check["compared"][0] for check in checks if check["id"] == "high")


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"observations": {"rest": {"title": "R", "per": "series", "unit": "mL"}}}, "formulas work in µL"),
        ({"conditions": {"pressure": {"unit": "kPa"}}}, "the inherited formulas read this in hPa"),
        ({"measurement": {"error_unit": "mg"}}, "measurement.error_unit"),
    ],
)
def test_two_units_of_one_dimension_are_refused(keys, expected):
    assert expected in refusal(under_house, record(), house(**keys))


def handler(series, channels=2):
    instrument = {"kind": "liquid_handler", "channels": channels}
    data = exact(standard="liquid-handler-example:1", instrument=instrument, series=series)
    return judged({**data, "uncertainty": {"repeatability": {"standard": "0.1 µL"}}}, standards_dirs=[HOUSE])


def runs(*means):
    """For each run, the means of its channels."""
    return [
        {"channel": channel, "unit": "mg", "readings": [mean - 0.1, mean, mean + 0.1]}
        for run in means
        for channel, mean in enumerate(run, 1)
    ]


def column(result, table, name):
    rows = next(one["rows"] for one in result["further"] if one["id"] == table)
    return [row.get(name) or row["figures"][name] for row in rows]


def test_every_run_counts():
    result = handler(runs((97, 100), (100, 100), (100, 100)))
    assert result["verdict"] == "fail" and [one["run"] for one in result["series"]] == [1, 1, 2, 2, 3, 3]
    assert not any(one["superseded"] for one in result["series"])
    assert column(result, "by_run", "verdict") == ["fail", "pass", "pass"]
    assert column(result, "by_channel", "group_mean") == pytest.approx([99, 100])


def test_a_run_that_is_named_again_is_a_repeat():
    series = [*runs((97, 100), (100, 100), (100, 100)), {**runs((100,))[0], "run": 1}]
    series[0]["run"] = 1
    result = handler(series)
    assert result["verdict"] == "pass" and "passed_on_repeat" in str(result["qualifications"])
    assert column(result, "overall", "group_mean") == pytest.approx([100])


def test_a_missing_run_rules_out_a_pass():
    complete = runs((100, 100), (100, 100), (100, 100))
    assert handler(complete)["verdict"] == "pass"
    short = handler(complete[:-1])
    assert (short["verdict"], statuses(short)["runs_complete"]) == ("inconclusive", "not_met")
    assert "series[1].run: not used under" in refusal(
        judged, record(series=[{"unit": "mg", "readings": MASSES, "run": 2}])
    )


def test_the_liquid_handlers_certificate():
    result = evaluated(HOUSE / "liquid-handler-record.toml")
    data = result.to_dict()
    values = [value for series in data["series"] for value in series["values"]]
    assert (data["verdict"], len(values)) == ("pass", 96 * 3 * 3)
    assert column(data, "overall", "group_cv") == [
        pytest.approx(100 * statistics.stdev(values) / statistics.fmean(values))
    ]
    assert verified(result, form="compact").ok
    assert "50 µL, run 2 49.949 −0.10 0.27 1.00 Pass" in " ".join(pages(Path("c.pdf").read_bytes()))


def test_the_workbench_lays_out_each_run():
    standard = Catalogue([HOUSE]).get("liquid-handler-example:1")
    fields = {"instrument.kind": "liquid_handler", "instrument.nominal": "50 µL", "instrument.channels": "96"}
    worksheet = Worksheet(fields=fields)
    lay_out(worksheet, standard)
    assert [(table[0].run, len(table)) for table in worksheet.tables()] == [(1, 96), (2, 96), (3, 96)]


def with_dead_space(grade="own"):
    return house(
        observations={"residue": {"title": "Residue", "per": "series", "unit": "mg"}},
        formulas={"dead_space": {"title": "Dead space", "formula": "residue * factor", "unit": "µL", "source": OWN}},
        budget={"residue": {"title": "Residue", "acts_on": "residue", "stated_in": "balance.accuracy", "essential": True, "source": OWN}},
        results={"dead": {"title": "Dead space", "of": "dead_space", "limit": "nominal / 50", "source": {**OWN, "grade": grade}}},
    )  # fmt: skip


def dead_space(*residues, **changes):
    series = [summary(100, observations={"residue": one} if one else {}) for one in residues]
    return exact(standard="house:1", series=series, **changes)


@pytest.mark.parametrize(
    ("residues", "rule", "verdict"),
    [
        ((1.99,), "simple", "pass"),
        ((1.99,), "guarded", "fail"),
        ((1.99,), "non_binary", "conditional_pass"),
        ((2.5,), "simple", "fail"),
        ((None,), "simple", "inconclusive"),
        ((2.5, None), "simple", "fail"),
        ((2.5, 1.5), "simple", "pass"),
    ],
)
def test_a_further_result_is_judged(residues, rule, verdict):
    result = under_house(dead_space(*residues, decision_rule=rule), with_dead_space())
    assert result["verdict"] == verdict
    assert verdict == "pass" or "Dead space" in " ".join(result["reasons"])


def test_a_further_result_has_its_own_uncertainty_and_row():
    result = result_of(dead_space(1.5), standards_dirs=[with_dead_space()])
    data = result.to_dict()
    (row,) = data["further"][0]["rows"]
    assert row["uncertainty"]["combined"] == pytest.approx(0.015)
    assert "residue" not in {term["id"] for term in data["series"][0]["uncertainty"]["budget"]}
    assert verified(result).ok and b"volucert_result volucert_dead" in volucert.dcc(result)
    assert "100 µL 1.500 0.030 2 2 Pass" in " ".join(pages(Path("c.pdf").read_bytes()))


def test_a_further_result_that_passes_on_a_repeat_says_so():
    result = result_of(dead_space(2.5, 1.5), standards_dirs=[with_dead_space()])
    assert "passed_on_repeat" in [one.id for one in result.qualifications]
    assert verified(result).ok
    assert "† 100 µL 2.500" in " ".join(pages(Path("c.pdf").read_bytes())).replace("\xa0", " ")


def test_a_guarded_further_result_shows_its_acceptance_limit():
    result = result_of(dead_space(1.99, decision_rule="guarded"), standards_dirs=[with_dead_space()])
    assert result.to_dict()["further"][0]["rows"][0]["reported"]["acceptance_limit"] == "1.970"
    assert verified(result).ok


def test_a_further_result_verifies_with_two_decimal_signs(cli):
    text = german(cli, "--standard", "iso-8655:2022")
    Path("locales/de.po").write_text(translate(text, {}), "utf-8")
    data = dead_space(1.5)
    data["lab"] = {**data.get("lab", {}), "locales_dir": "locales"}
    save("lab.toml", data["lab"])
    save("r.toml", {**data, "lab": "lab.toml"})
    made = cli("certify", "r.toml", "--lang", "de+en", "--standards-dir", with_dead_space(), "-o", "c.pdf")
    assert made.code == 0, made.err
    assert "1,500" in " ".join(pages(Path("c.pdf").read_bytes()))
    assert volucert.verify("c.pdf").ok


@pytest.mark.parametrize("name", ["liquid-handler", "weights"])
def test_the_example_standards_are_shown_and_compared(cli, name):
    assert cli("standards", "show", HOUSE / f"{name}.toml").code == 0
    assert "entries differ" in cli("standards", "diff", "iso-8655:2022", HOUSE / f"{name}.toml").out


def test_an_unconfirmed_limit_of_a_further_result_decides_nothing():
    result = under_house(dead_space(2.5), with_dead_space("unconfirmed"))
    assert result["verdict"] == "pass" and "further_not_assessed" in str(result["qualifications"])


def test_a_changed_further_row_does_not_verify():
    pdf = volucert.certify(result_of(dead_space(2.5), standards_dirs=[with_dead_space()]))
    other = volucert.certify(result_of(dead_space(2.6), standards_dirs=[with_dead_space()]))
    writer = pypdf.PdfWriter()
    writer.append(io.BytesIO(pdf))
    ours, theirs = (pypdf.PdfReader(io.BytesIO(one)).attachments for one in (pdf, other))
    for name in ours:
        writer.add_attachment(name, (ours if name == "document.json" else theirs)[name][0])
    writer.write("c.pdf")
    assert "The printed table “Dead space”" in str(volucert.verify("c.pdf").to_dict())


def german(cli, *flags):
    Path("locales").mkdir(exist_ok=True)
    assert cli("new", "--language", "de", *flags, "-o", "locales/de.po", "--force").code == 0
    return Path("locales/de.po").read_text("utf-8")


def translate(text, words):
    """Every text becomes itself, but for these."""
    return re.sub(
        r'msgid (".+")\nmsgstr ""\n(?!")',
        lambda found: f"msgid {found[1]}\nmsgstr {words.get(found[1], found[1])}\n",
        text,
    )


def test_a_fourth_language_needs_only_a_certificates_texts(cli):
    text = german(cli, "--standard", "iso-8655:2022")
    assert 80 < text.count("msgid ") < 160 and "Calibration Certificate" in text and "Log in" not in text
    long_word = "Kalibrierungsdurchführungsverantwortlichenunterschriftsleistung"
    Path("locales/de.po").write_text(
        translate(text, {'"Customer"': f'"{long_word}"', '"Piston pipette"': '"Kolbenpipette"'}), "utf-8"
    )
    save("lab.toml", {"name": "Labor", "locales_dir": "locales"})
    tried = cli("standards", "try", "iso-8655:2022", "--lang", "de", "--lab", "lab.toml")
    assert tried.code == 0 and "Kolbenpipette" in tried.out and "no translation" not in tried.err
    first_page = pages(Path("trial/iso-8655_2022.passing.pdf").read_bytes())[0]
    broken = re.search(r"Kalibrierungs.*?tung", first_page)[0].split()
    assert len(broken) > 1 and all(part.endswith("\u2010") for part in broken[:-1])

    save("r.toml", record(lab=None, decision_rule="guarded") | {"lab": "lab.toml"})
    assert "no translation into de" in cli("certify", "r.toml", "--lang", "de").err
    topped_up = german(cli, "--record", "r.toml", "--lab", "lab.toml")
    Path("locales/de.po").write_text(translate(topped_up, {}), "utf-8")
    done = cli("certify", "r.toml", "--lang", "de", "-o", "de.pdf", "--raw")
    assert "Kolbenpipette" in topped_up and "no translation" not in done.err and volucert.verify("de.pdf").ok


def test_check_takes_translations_from_the_labs_catalogue(cli):
    path = house(languages=["en", "de"]) / "house.toml"
    save("lab.toml", {"name": "Labor", "locales_dir": "locales"})
    assert cli("standards", "check", path).err.count("no translation into de") == 1
    Path("locales").mkdir()
    Path("locales/de.po").write_text('msgid "House"\nmsgstr "Haus"\n', "utf-8")
    assert cli("standards", "check", path, "--lab", "lab.toml").code == 0
