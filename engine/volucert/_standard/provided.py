"""The names that the engine gives to formulas, by the place where a formula stands."""

CONDITION_PARTS = ("start", "end", "min", "max", "change")
EQUIPMENT_TERMS = ("accuracy", "linearity", "repeatability", "drift")
OBSERVATION_PARTS = ("min", "max", "range", "mean")
# Keys of every record's [instrument], which hold text.
IDENTITY = ("maker", "model", "serial", "asset", "tip", "name", "condition")

RECORD = frozenset(
    {
        "kind",
        "date",
        "deviations",
        "maker",
        "model",
        "channels",
        "strict",
        "authorised",
        "setting_is_result",
        "fallback_used",
    }
)
READING = RECORD | {
    "setting", "channel", "run", "stage", "direction", "reading", "evaporation", "blank_sd", "blank_n", "temperature_per_delivery",
}  # fmt: skip
STATISTICS = READING | {
    "n",
    "mean",
    "sd",
    "excluded_deliveries",
    "largest_load",
    "value.min",
    "value.max",
    "value.range",
    "value.first",
}
BUDGET = STATISTICS | {"u_system", "u_combined", "u_single", "expanded", "k"}
SERIES = BUDGET | {"systematic_limit", "random_limit", "guard_width"}
GROUP = RECORD | {
    "stage",
    "settings",
    "means",
    "errors",
    "sds",
    "systematic_limits",
    "tested_channels",
    "values",
    "runs",
}
STAGE = GROUP | {"linearity", "reversal"}
BY_SUBJECT = {
    "record": RECORD,
    "equipment": RECORD | {"valid_until", "in_service", "readings_beyond_corrections"},
    "stage": STAGE | {"points_not_retested", "series_not_run"},
    "channel": STAGE | {"channel"},
    "setting": GROUP | {"setting", "direction"},
    "run": GROUP | {"setting", "direction", "run"},
    "point": GROUP | {"setting", "direction", "channel"},
    "series": SERIES | {"mean_shift"},
    "delivery": SERIES | {"delivery"},
}
CAUSE = SERIES | {"settings", "low_settings", "low_channels"}
# An entry whose `when` reads one of these says something about the procedure.
CHECK_COUNTS = frozenset(
    {"unmet_checks", "open_checks", "unproven_checks", "waived_checks", "unmet_equipment_checks"}
)
DOCUMENT = (
    RECORD
    | CHECK_COUNTS
    | {"verdict", "assigned_class", "own_limits_used", "all_assessed", "fallback_unconfirmed"}
)
STATEMENT = DOCUMENT | {"document", "expires"}
# A rule that reads one of these is about the measured values.
MEASURED = frozenset({
    "reading", "value", "mean", "sd", "error", "error_percent", "value.min", "value.max", "value.range", "value.first",
    "means", "errors", "sds", "values", "linearity", "reversal",
})  # fmt: skip
ALL = frozenset().union(*BY_SUBJECT.values(), CAUSE, STATEMENT)

# No entry may be named like one of these. Any other gives way to an entry of its name, so that a file
# keeps its meaning when the engine learns a new word.
RESERVED = frozenset({
    "kind", "date", "deviations", "setting", "channel", "stage", "direction", "reading", "evaporation", "blank_sd", "blank_n",
    "n", "mean", "sd", "u_system", "u_combined", "u_single", "expanded", "k", "systematic_limit", "random_limit", "settings",
    "means", "errors", "systematic_limits", "tested_channels", "linearity", "reversal", "valid_until", "unmet_checks",
    "open_checks", "limits", "uncertainty",
})  # fmt: skip
