"""A certificate's result, by the rules of its own format."""

from dataclasses import replace

from ..._evaluation import Evaluation, evaluate
from ..._ground.errors import located
from ..._standard import from_resolved
from ..embedded import Contents
from . import format_1


def recomputed(contents: Contents) -> Evaluation:
    """Today's engine, on the embedded record and standard."""
    with located(file="standard.json"):
        standard = from_resolved(contents.json("standard.json"))
    with located(file="record.toml"):
        return evaluate(contents.record, standard)


def result_as_issued(contents: Contents) -> Evaluation:
    """For showing a certificate again, with the figures and verdicts that it has."""
    if contents.format > 1:
        return recomputed(contents)
    old = format_1.recompute(contents)
    series = [
        replace(one, verdict=then["verdict"], conformance_probability=then["conformance_probability"])
        for one, then in zip(old.figures.series, old.data["series"], strict=True)
    ]
    verdict = old.data["verdict"]
    return replace(
        old.figures,
        record=contents.record,
        verdict=verdict,
        stage_verdicts=old.stage_verdicts,
        series=tuple(series),
        reasons=old.figures.reasons if verdict == old.figures.verdict else (),
    )
