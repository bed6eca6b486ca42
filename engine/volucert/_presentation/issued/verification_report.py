"""A verification's report, in sections."""

from typing import Any

from ..._ground.messages import Message, say


def headline(report: dict[str, Any]) -> Message:
    outcome = say("No fault found") if report["ok"] else say("NOT VERIFIED")
    if report["ok"] and report["corrections"]:
        outcome = say("No fault found, but today's rules give another result")
    return say("{label}: {value}", label=report["number"], value=outcome) if report["number"] else outcome


def answers(report: dict[str, Any]) -> list[tuple[str, Message]]:
    """Each of the three questions with its answer, and a mark for it."""
    questions = {
        "issued_by_lab": say("Is it what the laboratory issued?"),
        "pages_agree": say("Do its pages agree with the data that it embeds?"),
        "engine_agrees": say("Does today's calculation agree with it?"),
    }
    words = {True: ("✓", say("Yes")), False: ("✗", say("No")), None: ("?", say("Not established"))}
    answered = [(question, *words[report[key]]) for key, question in questions.items()]
    return [(mark, Message("{a} {b}", {"a": question, "b": word})) for question, mark, word in answered]


def sections(report: dict[str, Any]) -> list[tuple[Message, str, list[str]]]:
    titled = (
        (say("Faults"), "✗", "problems"),
        (say("Under today's rules"), "!", "corrections"),
        (say("Established"), "✓", "established"),
        (say("Not established"), "?", "not_established"),
    )
    return [(title, mark, report[key]) for title, mark, key in titled if report[key]]


def recall_summary(too_kind: list[bool]) -> Message:
    """`too_kind` has one item for each certificate that a recheck lists."""
    if not too_kind:
        return say("Today's rules agree with every certificate that has not been replaced.")
    return say(
        "Certificates to investigate: {count}. With a verdict that is more favourable than today's: {too_kind}. Tell their customers, and replace each by an amendment or a new calibration.",
        count=len(too_kind),
        too_kind=sum(too_kind),
    )
