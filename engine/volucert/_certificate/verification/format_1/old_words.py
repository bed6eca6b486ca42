"""The words, figures and dates of format 1's pages."""

import datetime
from collections.abc import Mapping

from babel.dates import format_date
from babel.numbers import get_decimal_symbol

from ...._ground.language import locale_of
from ...._ground.messages import english

_VERDICT_LINE = "Overall result: {verdict}"
_VERDICTS = {
    "pass": "Pass",
    "conditional_pass": "Conditional pass",
    "inconclusive": "Inconclusive",
    "conditional_fail": "Conditional fail",
    "fail": "Fail",
    "not_assessed": "Not assessed",
}
_SHIPPED = {
    "zh": {
        _VERDICT_LINE: "总体结论：{verdict}",
        "Pass": "合格",
        "Conditional pass": "有条件合格",
        "Inconclusive": "待定",
        "Conditional fail": "有条件不合格",
        "Fail": "不合格",
        "Not assessed": "未作判定",
    },
    "ja": {
        _VERDICT_LINE: "総合判定：{verdict}",
        "Pass": "合格",
        "Conditional pass": "条件付き合格",
        "Inconclusive": "判定保留",
        "Conditional fail": "条件付き不合格",
        "Fail": "不合格",
        "Not assessed": "判定なし",
    },
}


class OldLanguage:
    """`own` are the lab's wordings, as document.json has them."""

    def __init__(self, code: str, own: Mapping[str, str]) -> None:
        self._code = code
        self._locale = locale_of(code)
        self._catalogue = {**_SHIPPED.get(code, {}), **own}

    def verdict(self, verdict: str) -> str:
        return self._catalogue.get(_VERDICTS[verdict], _VERDICTS[verdict])

    def verdict_lines(self) -> dict[str, str]:
        line = self._catalogue.get(_VERDICT_LINE, _VERDICT_LINE)
        return {verdict: line.replace("{verdict}", self.verdict(verdict)) for verdict in _VERDICTS}

    def figure(self, digits: str) -> str:
        return digits.replace(".", get_decimal_symbol(self._locale)).replace("-", "−")

    def name(self, name: str | Mapping[str, str] | datetime.date) -> str:
        if isinstance(name, datetime.date):
            return format_date(name, "d MMMM y" if self._code == "en" else "long", self._locale)
        if isinstance(name, str):
            return name
        return name.get(self._code) or english(name)
