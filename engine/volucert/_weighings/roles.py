"""The roles that a cell can have. Records and profiles store these ids, so none is ever renamed."""

from typing import NamedTuple

from .._ground.messages import Message, say

CONDITIONS = ("water_temperature", "air_temperature", "pressure", "humidity")
WEIGHED = ("reading", "before", "after")
KEYS = ("serial", "nominal", "setting", "setting_from", "setting_to", "channel", "stage", "direction")

FAMILIES = {
    "reading": say("Reading"),
    "setting": say("Setting"),
    "label": say("Label"),
    "condition": say("Condition"),
    "derived": say("Worked out"),
    "decoration": say("Set aside"),
}


class Role(NamedTuple):
    family: str
    words: Message


COLUMN_ROLES = {
    "reading": Role("reading", say("readings")),
    "before": Role("reading", say("readings before")),
    "after": Role("reading", say("readings after")),
    "setting": Role("setting", say("setting")),
    "setting_from": Role("setting", say("scale reading before")),
    "setting_to": Role("setting", say("scale reading after")),
    "nominal": Role("setting", say("nominal volume")),
    "channel": Role("label", say("channel")),
    "stage": Role("label", say("stage")),
    "direction": Role("label", say("direction")),
    "serial": Role("label", say("serial number")),
    "unit": Role("label", say("unit")),
    "index": Role("label", say("running number")),
    "tip": Role("label", say("tip")),
    "time": Role("label", say("time")),
    "label": Role("label", say("label")),
    "stable": Role("label", say("marks stable readings")),
    "unstable": Role("label", say("marks unstable readings")),
    "exclude": Role("label", say("reason for exclusion")),
    "water_temperature": Role("condition", say("water temperature")),
    "air_temperature": Role("condition", say("air temperature")),
    "pressure": Role("condition", say("air pressure")),
    "humidity": Role("condition", say("humidity")),
    "evaporation": Role("condition", say("evaporation")),
    "liquid": Role("condition", say("liquid")),
    "observation": Role("condition", say("an observation")),
    "net": Role("derived", say("difference of the pair, checked")),
    "derived": Role("derived", say("worked out from the readings")),
    "note": Role("decoration", say("remarks")),
    "ignore": Role("decoration", say("not used")),
}

# Cells outside the columns that were read.
LINE_ROLES = {
    "heading": Role("label", say("heading")),
    "section": Role("setting", say("heads the rows below it")),
    "value": Role("condition", say("a labelled value")),
}

REASONS = {
    "text": Role("decoration", say("text")),
    "summary": Role("derived", say("worked out from the readings")),
    "requested": Role("decoration", say("left out on request")),
    "hidden": Role("decoration", say("hidden in the workbook")),
    "outside": Role("decoration", say("outside the named cells")),
    "repeated_heading": Role("label", say("repeated heading")),
    "empty": Role("decoration", say("no reading")),
    "unstable_reading": Role("decoration", say("unstable")),
    "tare": Role("decoration", say("tare or zero")),
    "gross": Role("decoration", say("tare or gross weight")),
    "prewet": Role("decoration", say("pre-wetting")),
    "blank": Role("decoration", say("blank")),
    "repeat": Role("decoration", say("the same weight again")),
    "message": Role("decoration", say("a message of the balance")),
}

ALL_ROLES = COLUMN_ROLES | LINE_ROLES | REASONS
