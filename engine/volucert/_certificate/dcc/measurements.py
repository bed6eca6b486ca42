"""The method, the equipment, the conditions and the results."""

from xml.etree.ElementTree import Element

from ..._evaluation.result_types import SeriesResult
from ..._messages import say
from ..._presentation import particulars
from ..._presentation.tables import label
from ..._rounding import brief
from .writer import CONFORMITY, Writer, add


def measurements(xml: Writer, root: Element) -> None:
    result, standard = xml.result, xml.result.standard
    measurement = xml.named(root, "measurementResults/measurementResult", standard.measurement.title)
    method = xml.named(measurement, "usedMethods/usedMethod", standard.title)
    if result.statements:
        xml.text(method, "description", *result.statements)
    add(method, "norm", standard.code or standard.id)
    used = particulars.used_equipment(result)
    holder = add(measurement, "measuringEquipments") if used else measurement
    for name, equipment, unit in used:
        xml.text(
            piece := xml.named(holder, "measuringEquipment", name),
            "description",
            particulars.accuracy(equipment, unit),
        )
        xml.identified(
            piece, equipment.model, {"manufacturer": equipment.serial, "other": equipment.certificate}
        )
    recorded = [
        (condition, xml.record.conditions[name])
        for name, condition in standard.conditions.items()
        if name in xml.record.conditions
    ]
    holder = add(measurement, "influenceConditions") if recorded else measurement
    for condition, values in recorded:
        data = add(xml.named(holder, "influenceCondition", condition.title), "data")
        for name, value in zip(
            [say("Start"), say("End")] if values[1:] else [condition.title], values, strict=False
        ):
            xml.quantity(
                data,
                name,
                brief(value.to(condition.unit, absolute=condition.unit == "°C"), 9),
                condition.unit,
            )
    results = add(measurement, "results")
    for series in result.series:
        _series(xml, add(xml.named(results, "result", series.label), "data"), series)
    for line in result.fits:
        data = add(
            xml.named(
                results,
                "result",
                [
                    standard.fit and standard.fit.title,
                    *([standard.fit.directions[line.direction]] if standard.fit and line.direction else []),
                ],
            ),
            "data",
        )
        for name, estimate, u in (
            (say("Slope"), line.slope, line.slope_uncertainty),
            (say("Intercept"), line.intercept, line.intercept_uncertainty),
        ):
            add(
                xml.quantity(data, name, brief(estimate, 9), result.series[0].unit)[-1],
                "si:measurementUncertaintyUnivariate/si:standardMU/si:valueStandardMU",
                brief(u, 3),
            )


def _series(xml: Writer, data: Element, series: SeriesResult) -> None:
    xml.quantity(
        data,
        label(xml.result, "setting"),
        brief(series.setting, 9),
        series.setting_unit,
        "basic_nominalValue",
    )
    for name, kind, limit in (
        ("mean", "basic_measuredValue", ""),
        ("error", "basic_measurementError", "systematic"),
        ("sd", "", "random"),
    ):
        if name not in series.reported:
            continue
        quantity = xml.quantity(data, label(xml.result, name), series.reported[name], series.unit, kind)
        if name != "sd" and series.uncertainty:
            expanded = add(quantity[-1], "si:measurementUncertaintyUnivariate/si:expandedMU")
            add(expanded, "si:valueExpandedMU", series.reported["expanded"])
            add(expanded, "si:coverageFactor", series.reported["k"])
            add(expanded, "si:coverageProbability", brief(series.uncertainty.probability / 100))
        if held := series.deciding.get(limit):
            meta = add(quantity, "measurementMetaData/metaData", refType="basic_conformity")
            add(meta, "conformity", CONFORMITY[held.verdict])
            bounds = add(meta, "data")
            for side, sign in (("Lower", -1), ("Upper", 1))[name == "sd" :]:
                xml.quantity(
                    bounds,
                    say("Limit"),
                    brief(sign * held.bound, 9),
                    series.unit if held.limit.percent is None else "%",
                    f"basic_toleranceLimit{side}",
                )
