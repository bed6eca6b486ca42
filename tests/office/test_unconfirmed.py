"""Unconfirmed figures, as a lab reads them."""

import pytest
from volucert._ground.formula import Formula
from volucert._ground.messages import english
from volucert._lab.settings.lab_file.formula_words import in_words
from volucert._lab.settings.lab_settings import Lab, standards_of
from volucert._lab.settings.unconfirmed import unconfirmed_figures
from volucert._standard import Catalogue


def test_an_unconfirmed_rule_reads_as_a_sentence():
    figures = {one.place: one for one in unconfirmed_figures(Lab(), Catalogue().get("iso-8655:2022"))}
    sentence = english(figures["rules.humidity"].lines[-1][1]).replace("\xa0", " ")
    assert sentence == "Relative humidity (lowest) ≥ 45 %, and Relative humidity (highest) ≤ 80 %"


@pytest.mark.parametrize("standard", standards_of(Catalogue(shipped_only=True)), ids=lambda one: one.id)
def test_every_unconfirmed_figure_is_shown(standard):
    figures = unconfirmed_figures(Lab(), standard)
    assert {one.place for one in figures} == standard.unconfirmed
    assert [one.place for one in figures if not (one.lines or one.table or one.source.note)] == []


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("a - (b - c) / (d * e)", "a − (b − c) / (d × e)"),
        ("a - (b + c)", "a − (b + c)"),
        ("-(a + b) ** 2", "−(a + b) ^ 2"),
        ("(a ** b) ** c", "(a ^ b) ^ c"),
        ("a < 1 and (b > 2 or not c)", "a < 1, and (b > 2, or not (c))"),
        ("2 * (1 if nominal <= 20 else 3)", "2 × (1 where Nominal volume ≤ 20 µL; otherwise 3)"),
    ],
)
def test_the_words_keep_the_formulas_brackets(formula, words):
    worded = in_words(Formula(formula), Catalogue().get("iso-8655:2022"))
    assert english(worded).replace("\xa0", " ") == words
