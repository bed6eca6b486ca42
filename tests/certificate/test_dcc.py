import dataclasses

import pytest
import volucert
from certificate.validators import dcc_schema, schematron_findings
from helpers import EXAMPLES, RECORDS, evaluated, exact, record, result_of, save, summary
from lxml import etree
from volucert._standard import Catalogue

NAMES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}


def dcc_of(result, lang="en"):
    """Valid by the schema and by the Schematron rules, which want the lab's country."""
    lab = result.record.lab.model_copy(update={"country": "JP"})
    xml = volucert.dcc(
        dataclasses.replace(result, record=result.record.model_copy(update={"lab": lab})), lang
    )
    dcc_schema().assertValid(etree.fromstring(xml))
    assert schematron_findings(xml) == []
    return etree.fromstring(xml)


def found(element, path):
    return element.xpath(path, namespaces=NAMES)


def test_the_examples_cover_every_shipped_standard():
    assert {volucert.load_record(path).standard for path in RECORDS} == set(
        Catalogue(shipped_only=True).files
    )


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_valid_by_ptbs_rules_and_true_to_the_result(path):
    result = evaluated(path)
    xml = dcc_of(result, "zh+en")
    by_stage = sorted(result.to_dict()["series"], key=lambda series: series["stage"])
    for tag, key in (("value", "mean"), ("valueExpandedMU", "expanded")):
        stated = found(xml, f"//*[@refType='basic_measuredValue']//si:{tag}/text()")
        assert stated == [series["reported"][key] for series in by_stage if series["reported"][key]]
    assert found(xml, "//dcc:quantity[not(@refType)]") == []


def test_the_validators_can_fail():
    xml = volucert.dcc(result_of(record()))
    assert ["country code" in finding for finding in schematron_findings(xml)] == [True]
    tree = etree.fromstring(xml)
    tree[0].remove(found(tree, "//dcc:coreData")[0])
    assert not dcc_schema().validate(tree)


def test_a_missing_country_is_said_once_in_a_batch(cli):
    records = [save(f"{name}.toml", record()) for name in "ab"]
    assert cli("certify", *records, "--form", "compact", "--jobs", "1").err.count("names no country") == 1


def test_a_program_tells_as_found_from_as_left():
    xml = dcc_of(evaluated(EXAMPLES / "pipette.toml"))
    stages = {
        found(stage, "string(.//dcc:status)"): (
            found(stage, "string(dcc:measurementMetaData//dcc:conformity)"),
            found(stage, "string(.//*[@refType='basic_measuredValue']//si:value)"),
        )
        for stage in found(xml, "//dcc:measurementResult")
    }
    assert stages == {"beforeAdjustment": ("fail", "98.98"), "afterAdjustment": ("pass", "100.12")}


def test_limits_are_in_the_unit_of_the_error_that_they_bound():
    data = exact(
        instrument={"minimum": "10 µL"}, series=[summary(50.1, setting="50 µL")], decision_rule="guarded"
    )
    xml = dcc_of(result_of(data))
    limits = {}
    for quantity in found(xml, "//dcc:result/dcc:data/dcc:quantity[dcc:measurementMetaData]"):
        assert len(set(found(quantity, ".//si:unit/text()"))) == 1
        limits[quantity.get("refType")] = found(
            quantity, ".//*[contains(@refType, 'tolerance')]//si:value/text()"
        )
    assert limits == {
        "basic_measurementError": ["-0.8", "0.8"],
        "volucert_relativeError": ["-1.6", "1.6"],
        "volucert_standardDeviation": ["0.3"],
        "volucert_coefficientOfVariation": ["0.6"],
    }
    error = found(xml, "//*[@refType='basic_measurementError']")[0]
    acceptance = found(error, "number(.//*[@refType='basic_acceptanceLimitUpper']//si:value)")
    assert acceptance == pytest.approx(0.8 - found(error, "number(.//si:valueExpandedMU)"), abs=0.001)


def test_a_specimen_says_so():
    for specimen in (False, True):
        xml = dcc_of(result_of(record(certificate={"specimen": specimen, "order": "PO-7"})))
        assert found(xml, "count(//dcc:statement[@refType='volucert_specimen'])") == specimen


def test_markup_and_an_amendment():
    data = record(customer={"name": "]]><a>&"}, certificate={"replaces": "T-0", "reason": "Typo"})
    texts = found(
        dcc_of(result_of(data)), "//dcc:replacedUniqueIdentifier/text() | //dcc:customer/dcc:name/*/text()"
    )
    assert texts == ["T-0", "]]><a>&"]


def test_the_names_that_other_tools_read_stand_beside_the_earlier_ones():
    xml = dcc_of(
        result_of(
            record(certificate={"order": "PO-7"}, lab={"email": "lab@example.invalid", "telephone": "1"})
        )
    )
    names = {name for names in found(xml, "//@refType") for name in names.split()}
    assert {"basic_serialNumber", "basic_serialNo", "basic_orderNumber", "basic_orderNo"} <= names
    assert {"basic_temperature", "volucert_air_temperature", "basic_humidityRelative"} <= names
    assert {name.partition("_")[0] for name in names} == set(found(xml, "//dcc:namespace/text()"))


@pytest.mark.parametrize(
    ("place", "rooms", "location"),
    [
        ("", ["Room 2"], "laboratory"),
        ("Volume room", [], "laboratory"),
        ("room 2, north wing", ["Room 2"], "laboratory"),
        ("Ward 5, Example Customer", [], "customer"),
        ("Ward 5", ["Room 2"], "other"),
    ],
)
def test_the_place_of_the_work(place, rooms, location):
    xml = dcc_of(result_of(record(certificate={"place": place}, lab={"rooms": rooms})))
    assert found(xml, "//dcc:performanceLocation/text()") == [location]


@pytest.mark.parametrize("weighed", [False, True])
def test_an_inoperable_instruments_dcc_is_valid(weighed):
    data = record() | {"service": {"as_received": "inoperable", "work": "Seal replaced"}}
    data["series"] = [data["series"][0] | {"stage": "as_left"}] if weighed else []
    stated = found(dcc_of(result_of(data), "en"), "//*[@refType='volucert_service']//dcc:content/text()")
    assert stated == ["As received: Inoperable", "Work done: Seal replaced"]
