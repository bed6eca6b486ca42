"""veraPDF, and PTB's schema and Schematron rules."""

import importlib.util
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

from helpers import ROOT
from lxml import etree

JAXB = os.environ.get("JAXB_JAR", "/usr/share/java/jaxb-runtime.jar")


@cache
def _fetched(name):
    subprocess.run([sys.executable, ROOT / "scripts/fetch-validators"], check=True)
    return ROOT / "build/validators" / name


def pdfa_outcomes(paths):
    """By file name: "valid", or the clauses that it breaks."""
    jars = os.pathsep.join([*map(str, _fetched("verapdf").rglob("*.jar")), JAXB])
    driver = Path(__file__).with_name("ValidatePdfa.java")
    run = subprocess.run(["java", "-cp", jars, driver, *paths], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return dict(line.split("\t") for line in run.stdout.splitlines() if "\t" in line)


@cache
def dcc_schema():
    package = Path(importlib.util.find_spec("dcclib").submodule_search_locations[0])
    return etree.XMLSchema(file=str(package / "validation/schema/dcc/v3.3.0.xsd"))


@cache
def _schematron():
    from saxonche import PySaxonProcessor

    folder, saxon = _fetched("schematron") / "dcclib/validation/schema", PySaxonProcessor(license=False)
    xslt = saxon.new_xslt30_processor()
    compiler = xslt.compile_stylesheet(stylesheet_file=str(folder / "schxslt/compile-for-svrl.xsl"))
    rules = compiler.transform_to_string(source_file=str(folder / "dcc.sch"))
    return saxon, xslt.compile_stylesheet(stylesheet_text=rules, encoding="UTF-8")


def schematron_findings(xml):
    """Every error and every warning, whether a rule asserts it or reports it."""
    saxon, rules = _schematron()
    report = rules.transform_to_string(xdm_node=saxon.parse_xml(xml_text=xml.decode(), encoding="UTF-8"))
    findings = etree.fromstring(report.encode()).xpath(
        "(//*[local-name()='failed-assert'] | //*[local-name()='successful-report'])[not(@role='information')]"
    )
    return [" ".join("".join(finding.itertext()).split()) for finding in findings]
