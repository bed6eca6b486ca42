"""A result at a glance: its tables, checks and verdict."""

from .._evaluation import Result, words
from .._messages import say
from .._presentation import budgets, findings, particulars
from .._presentation.tables import result_tables
from .console import STYLES, line, t, table
from .show_steps import show_monte_carlo, show_steps

_MARKS = {"met": "✓", "not_met": "✗", "unknown": "?"}


def show_result(result: Result, *, explain: bool) -> None:
    instrument = result.record.instrument
    line(
        " · ".join(
            t(part)
            for part in (
                result.standard.code,
                particulars.item_name(result),
                instrument.nominal.shown(),
                instrument.model,
                instrument.serial or instrument.asset,
            )
            if part
        ),
        style="bold",
    )
    for one in result_tables(result, merged=True, without=() if explain else ("k", "probability")):
        line()
        if one.title:
            line(one.title, style="bold")
        table(
            [f"{t(column.label)}\n{t(column.unit)}" for column in one.columns],
            [row.cells for row in one.rows],
            left=[i for i, column in enumerate(one.columns) if column.id == "verdict"],
        )
    if result.fits:
        line()
        table(budgets.LINE_HEADINGS, budgets.line_rows(result), left=[0])
        for figure in budgets.line_figures(result):
            line(figure)
    for series in result.series:
        if explain:
            show_steps(result, series)
        if series.monte_carlo:
            show_monte_carlo(series)
    _checks(result, everything=explain)
    line()
    for statement in [
        *findings.specification(result),
        *(
            [findings.decision_rule(result)]
            if (explain or result.record.decision_rule != "simple") and result.verdict != "not_assessed"
            else []
        ),
    ]:
        line(statement)
    for notice in [one for one in result.notices if explain or one.at_a_glance]:
        line(say("Note: {text}", text=notice.message))
        if notice.remedy:
            line(notice.remedy, indent=2)
    line()
    if len(result.stage_verdicts) > 1:
        line(
            say(
                "{label}: {value}",
                label=words.STAGES["as_found"],
                value=words.VERDICTS[result.stage_verdicts["as_found"]],
            )
        )
    line(
        say("{label}: {value}", label=say("Verdict"), value=t(words.VERDICTS[result.verdict]).upper()),
        style=STYLES.get(result.verdict, "bold yellow"),
    )
    for reason in result.reasons:
        line(reason, indent=2)
    for qualification in result.qualifications:
        line(f"! {t(qualification.message)}", indent=2)


def _checks(result: Result, *, everything: bool) -> None:
    shown = [one for one in findings.findings(result) if everything or one.check.status == "not_met"]
    unknown = (
        []
        if everything
        else [one.check.title for one in findings.findings(result) if one.check.status == "unknown"]
    )
    if shown or unknown:
        line()
    for one in shown:
        check = one.check
        status = say(
            "{title} ({details})",
            title=words.STATUSES[check.status],
            details=[*one.standing, str(check.source)],
        )
        line(f"{_MARKS[check.status]} {t(say('{label}: {value}', label=check.title, value=status))}")
        for detail in filter(None, [*one.details, check.advice]):
            line(detail, indent=4)
        if check.deviation:
            line(say("Declared deviation: {reason}", reason=check.deviation), indent=4)
        elif check.status == "not_met" and check.severity == "required" and not check.fails_instrument:
            line(
                say("If this was agreed, declare it under [deviations]: {line}", line=f'{check.id} = "…"'),
                indent=4,
            )
    if unknown:
        line(f"? {t(say('Not recorded, so not checked: {checks}.', checks=unknown))}")
