"""A verification's report, in sections."""

from typing import Any

from .._messages import Message, say


def headline(ok: bool, number: str) -> Message:
    outcome = say("No fault found") if ok else say("NOT VERIFIED")
    return say("{label}: {value}", label=number, value=outcome) if number else outcome


def sections(report: dict[str, Any]) -> list[tuple[Message, str, list[str]]]:
    titled = (
        (say("Faults"), "✗", "problems"),
        (say("Established"), "✓", "established"),
        (say("Not established"), "?", "not_established"),
    )
    return [(title, mark, report[key]) for title, mark, key in titled if report[key]]
