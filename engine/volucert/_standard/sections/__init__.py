"""The entries of a standard's file, section by section. docs/standard-format.md explains each key."""

from .calculation import Coverage, Definition, Fit, Rounding, Term, TypedInput
from .document_entries import COLUMNS, DocumentKind, Example, Expectation, Layout, Plan, Statement
from .inputs import (
    Attribute,
    Condition,
    Declared,
    EquipmentRole,
    Input,
    InspectionItem,
    Kind,
    MeasuredQuantity,
    Observation,
)
from .judgement import AccuracyClass, Cause, DecisionRule, FurtherResult, Intended, LimitSet, Rule, Summary

__all__ = [
    "COLUMNS", "AccuracyClass", "Attribute", "Cause", "Condition", "Coverage", "DecisionRule", "Declared", "Definition", "DocumentKind",
    "EquipmentRole", "Example", "Expectation", "Fit", "FurtherResult", "Input", "InspectionItem", "Intended", "Kind", "Layout", "LimitSet",
    "MeasuredQuantity", "Observation", "Plan", "Rounding", "Rule", "Statement", "Summary", "Term", "TypedInput",
]  # fmt: skip
