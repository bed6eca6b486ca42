"""The standard's own sentences about the method."""

from collections.abc import Sequence

from .._formula import Missing
from .._messages import Message, placeholders
from .._rounding import brief
from .._standard import Scope
from .inputs import Job
from .result_types import Check


def statements(job: Job, checks: Sequence[Check]) -> tuple[Message, ...]:
    """Those that apply, with their figures filled in."""
    procedure = [(check.status, check.severity) for check in checks if not check.fails_instrument]
    unmet = procedure.count(("not_met", "required"))
    doubtful = procedure.count(("not_met", "advisory")) + procedure.count(("unknown", "required"))
    scope = Scope(
        job.standard, job.values | {"unmet_checks": float(unmet), "open_checks": float(unmet + doubtful)}
    )
    found = []
    for name, statement in job.standard.statements.items():
        if scope.applies(statement.when, f"statements.{name}"):
            try:
                values = {
                    key: scope.get(key) for text in statement.text.values() for key in placeholders(text)
                }
            except Missing:
                continue
            found.append(
                Message(
                    statement.text,
                    {
                        key: brief(value) if isinstance(value, float) else value
                        for key, value in values.items()
                    },
                )
            )
    return tuple(found)
