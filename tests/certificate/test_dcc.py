import importlib.util
from pathlib import Path

import pytest
import volucert
from helpers import RECORDS, evaluated, record, result_of
from lxml import etree
from volucert._standard import Catalogue

NAMES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}


@pytest.fixture(scope="module")
def schema():
    return etree.XMLSchema(
        file=str(
            Path(importlib.util.find_spec("dcclib").submodule_search_locations[0])
            / "validation/schema/dcc/v3.3.0.xsd"
        )
    )


def test_the_examples_cover_every_shipped_standard():
    assert {volucert.load_record(path).standard for path in RECORDS} == set(
        Catalogue(shipped_only=True).files
    )


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_valid_against_ptbs_schema_and_true_to_the_result(path, schema):
    result = evaluated(path)
    xml = etree.fromstring(volucert.dcc(result, "zh+en"))
    schema.assertValid(xml)
    measured = xml.xpath(
        "//*[@refType='basic_measuredValue']//si:value/text() | //*[@refType='basic_measuredValue']//si:valueExpandedMU/text()",
        namespaces=NAMES,
    )
    assert measured == [
        series["reported"][key] for series in result.to_dict()["series"] for key in ("mean", "expanded")
    ]


def test_markup_and_an_amendment(schema):
    xml = etree.fromstring(
        volucert.dcc(
            result_of(record(customer={"name": "]]><a>&"}, certificate={"replaces": "T-0", "reason": "Typo"}))
        )
    )
    schema.assertValid(xml)
    assert xml.xpath(
        "//dcc:replacedUniqueIdentifier/text() | //dcc:customer/dcc:name/*/text()", namespaces=NAMES
    ) == ["T-0", "]]><a>&"]
    xml[0].remove(xml[0][1])
    assert not schema.validate(xml)
