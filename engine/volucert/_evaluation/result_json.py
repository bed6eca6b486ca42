"""An evaluation as the JSON that docs/result.md describes."""

import json
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from .._ground.messages import english
from .result_contents import ResultContents
from .result_types import (
    Assessment,
    Budget,
    Check,
    Component,
    FurtherTable,
    SeriesResult,
)

FORMAT = 1
_Translate = Callable[[object], str]


def as_json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False, indent=1, allow_nan=False)


def as_dict(result: ResultContents, language: _Translate) -> dict[str, Any]:
    def translate(words: object) -> str:
        return language(words).replace("\xa0", " ")

    standard, record = result.standard, result.record
    last = result.line_figures[list(result.stage_verdicts)[-1]]
    return {
        "format": FORMAT,
        "standard": {"id": standard.id, "revision": standard.revision, "sha256": standard.sha256},
        "verdict": result.verdict,
        "as_found_verdict": result.stage_verdicts.get("as_found"),
        "decision_rule": record.decision_rule,
        "guard_band": None if record.decision_rule == "simple" else record.guard_band,
        "qualifications": [{"id": one.id, "text": translate(one.message)} for one in result.qualifications],
        "reasons": [translate(reason) for reason in result.reasons],
        "notices": [
            {"id": n.id, "text": translate(n.message), "remedy": n.remedy and translate(n.remedy)}
            for n in result.notices
        ],
        "document": {
            "id": result.document.id,
            "title": result.document.title and translate(result.document.title),
            "valid_until": result.document.valid_until and result.document.valid_until.isoformat(),
        },
        "accredited": result.accredited,
        "assigned_class": result.assigned_class and english(result.assigned_class),
        "inspections": [{"id": one.id, "passed": one.passed} for one in result.inspections],
        "checks": [_check(check, translate) for check in result.checks],
        "series": [_series(series, translate) for series in result.series],
        "fits": [
            asdict(line) | {"series": list(line.series), "residuals": list(line.residuals)}
            for line in result.fits
        ],
        "further": [_further(table, translate) for table in result.further],
        "linearity": last.get("linearity"),
        "reversal": last.get("reversal"),
    }


def _check(check: Check, translate: _Translate) -> dict[str, Any]:
    return {
        **{
            name: getattr(check, name)
            for name in ("id", "status", "severity", "series", "stage", "channel", "equipment")
        },
        "clause": str(check.source),
        "waivable": check.waivable,
        "grade": check.source.grade,
        "unconfirmed": list(check.unconfirmed),
        "title": translate(check.title),
        "compared": [translate(comparison) for comparison in check.comparisons],
        "deviation": check.deviation and translate(check.deviation),
        "advice": check.advice and translate(check.advice),
    }


def _series(series: SeriesResult, translate: _Translate) -> dict[str, Any]:
    plain = (
        "stage",
        "channel",
        "direction",
        "unit",
        "setting",
        "setting_unit",
        "size_unit",
        "run",
        "n",
        "mean",
        "error",
        "error_percent",
        "sd",
        "cv_percent",
    )
    trial = series.monte_carlo
    return {
        **{name: getattr(series, name) for name in plain},
        "values": list(series.values),
        "outliers": list(series.outliers),
        "excluded": [{"delivery": number, "reason": reason} for number, reason in series.excluded.items()],
        "steps": {**series.inputs, **series.steps},
        "limits": dict(series.limits),
        "comparisons": [
            _assessment(kind, assessment, series.unit, decides, translate)
            for decides, assessments in ((True, series.deciding), (False, series.beside))
            for kind, assessment in assessments.items()
        ],
        "uncertainty": series.uncertainty and _budget(series.uncertainty, translate),
        "monte_carlo": trial
        and asdict(trial) | {"interval": list(trial.interval), "gum_interval": list(trial.gum_interval)},
        "reported": {
            name: series.reported.get(name) and str(series.reported[name])
            for name in ("mean", "expanded", "error", "sd")
        },
        "conformance_probability": series.conformance_probability,
        "verdict": series.verdict,
        "superseded": series.superseded,
        "columns": dict(series.columns),
        "causes": [translate(cause) for cause in series.causes],
    }


def _further(table: FurtherTable, translate: _Translate) -> dict[str, Any]:
    rows = [
        {
            "stage": row.stage,
            "series": list(row.series),
            "figures": dict(row.figures),
            "reported": {name: str(figure) for name, figure in row.reported.items()},
            "uncertainty": row.budget and _budget(row.budget, translate),
            "verdict": row.verdict,
        }
        for row in table.rows
    ]
    return {
        "id": table.id,
        "sort": table.sort,
        "title": translate(table.title),
        "clause": table.clause,
        "units": {column.id: column.unit for column in table.columns},
        "rows": rows,
    }


def _assessment(
    kind: str, assessment: Assessment, unit: str, decides: bool, translate: _Translate
) -> dict[str, Any]:
    limit = assessment.limit
    return {
        "id": kind,
        "found": assessment.found,
        "limit": assessment.bound,
        "acceptance_limit": assessment.acceptance,
        "unit": unit if limit.percent is None else "%",
        "origin": limit.origin,
        "clause": translate(limit.clause),
        "decides": decides,
        "verdict": assessment.verdict,
    }


def _budget(budget: Budget, translate: _Translate) -> dict[str, Any]:
    figures = (
        "system",
        "combined",
        "single",
        "dof",
        "k",
        "probability",
        "attained_probability",
        "expanded",
        "cmc",
    )
    found = {name: getattr(budget, name) for name in figures}
    found["budget"] = [_component(component, translate) for component in budget.components]
    return found


def _component(component: Component, translate: _Translate) -> dict[str, Any]:
    always = ("id", "acts_on", "unit", "standard", "distribution", "dof", "count")
    found = {name: getattr(component, name) for name in always}
    for name in ("sensitivity", "contribution", "share"):
        found[name] = None if component.standard is None else getattr(component, name)
    found["unconfirmed"] = list(component.unconfirmed)
    found["title"] = translate(component.title)
    return found
