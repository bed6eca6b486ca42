"""The small types that every section of a standard's file is made of."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, PlainSerializer, PlainValidator, WithJsonSchema

from .._ground.errors import InputError
from .._ground.formula import Formula, FormulaError
from .._ground.messages import Label
from .._ground.quantities import size_of, units_like
from .._ground.validation import NUMBER_OR_TEXT, WORDINGS_SCHEMA, Model, String, Unit, parse_wordings


def _label(value: object) -> Label:
    wordings = parse_wordings(value)
    return Label({"en": wordings} if isinstance(wordings, str) else wordings)


def _formula(value: object) -> Formula:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError("expected a formula in quotes, or a number")
    try:
        return Formula(str(value))
    except (FormulaError, ValueError) as error:
        raise InputError(str(error)) from None


def _name(name: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,60}", name):
        raise InputError("a name has small letters, digits and underscores, and starts with a letter")
    return name


def _base_unit(unit: str) -> str:
    if size_of(unit) != 1:
        raise InputError(f"formulas work in {units_like(unit)[0]}; state this in that unit, not in {unit}")
    return unit


Words = Annotated[Label, PlainValidator(_label), PlainSerializer(dict), WORDINGS_SCHEMA]
Expression = Annotated[
    Formula, PlainValidator(_formula), PlainSerializer(lambda f: f.text), WithJsonSchema(NUMBER_OR_TEXT)
]
Name = Annotated[str, AfterValidator(_name)]
BaseUnit = Annotated[Unit, AfterValidator(_base_unit)]
Grade = Literal["primary", "secondary", "unconfirmed", "own"]


class Source(Model):
    """Where a figure comes from, and how far that is confirmed."""

    document: String = Field(min_length=1)
    clause: String = ""
    grade: Grade
    note: String = ""

    def __str__(self) -> str:
        return f"{self.document} §{self.clause}" if self.clause else self.document


class Sourced(Model):
    source: Source


class Titled(Sourced):
    title: Words


class Conditional(Model):
    """An entry of a shared part, which a standard that lacks its inputs does not inherit."""

    needs: list[String] = Field(
        [], description="The entry is left out where one of these names, or entries, is not declared."
    )
