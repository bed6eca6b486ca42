"""The words that stand with a verdict, kept in each language so that a list need not recompute them."""

import json
from collections.abc import Sequence
from functools import cache

from ...._certificate.embedded import Contents
from ...._certificate.verification import reassess, result_as_issued
from ...._evaluation import Evaluation
from ...._ground.language import Language, available, language
from ...._ground.messages import Message
from ...._presentation.issued.certificate_entry import CORRECTED


def wording_of(result: Evaluation, own_languages: Sequence[Language] = ()) -> str:
    qualifications = [(one.id, one.message) for one in result.qualifications]
    return _wording(result, result.verdict, qualifications, own_languages)


def wording_from(contents: Contents) -> str:
    """A certificate from before qualifications gets today's, and first of all any correction."""
    if contents.format > 1:
        return wording_of(result_as_issued(contents))
    today = reassess(contents)
    if today is None:
        return "{}"
    qualifications = [(CORRECTED, today.headline)] if today.headline else []
    if today.result:
        qualifications += [(one.id, one.message) for one in today.result.qualifications]
    return _wording(today.result, today.issued_verdict, qualifications, ())


def _wording(
    result: Evaluation | None,
    verdict: str,
    qualifications: list[tuple[str, Message]],
    own_languages: Sequence[Language],
) -> str:
    data: dict[str, object] = {
        "qualifications": [
            {"id": name, "text": {one.code: one(message) for one in (*_shipped(), *own_languages)}}
            for name, message in qualifications
        ]
    }
    if result:
        data["label"] = result.document.verdict_labels.get(verdict)
        data["assigned_class"] = result.assigned_class
        data["standard_code"] = result.standard.code
        data["activity"] = result.document.activity
        data["makes_decision"] = result.makes_decision
        data["as_found_today"] = result.stage_verdicts.get("as_found")
    return json.dumps(data, ensure_ascii=False)


@cache
def _shipped() -> list[Language]:
    return [language(code) for code in available()]
