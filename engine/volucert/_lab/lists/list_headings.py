"""What a list's headings may be called, in each language that ships."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..._ground.language import available, language
from ..._ground.messages import say
from ..._ground.quantities import known_unit, narrow
from ..._standard import Standard
from ..._standard.sections.inputs import Attribute

_WITH_UNIT = re.compile(r"(.*?)\s*(?:[(\[/,]|\bin\b|\s|(?=%))\s*±?\s*([^\s()\[\]]+)\s*[)\]]?")


@dataclass(frozen=True)
class ListColumn:
    """`unit` marks a quantity, and serves as the example. `also` has further headings, between bars."""

    key: str
    label: object
    also: str = ""
    unit: str = ""
    choices: Mapping[str, object] = field(default_factory=dict)
    unit_is_optional: bool = False


MAKER = ListColumn(
    "maker", say("Manufacturer"), "make|brand|制造商|制造厂|生产厂家|厂家|品牌|メーカー|製造者|製造元"
)
MODEL = ListColumn("model", say("Model"), "model no|型号|型号规格|规格型号|型式|形式|型番|機種")
SERIAL = ListColumn(
    "serial", say("Serial no."), "serial number|s/n|序列号|出厂编号|製造番号|シリアル番号|シリアルno"
)
ASSET = ListColumn("asset", say("Asset no."), "asset number|asset id|资产编号|管理编号|管理番号|資産番号")
TIP = ListColumn("tip", say("Tips"))
SOURCE = ListColumn("source", say("Source of these limits"), "来源|依据|出典")
SETTING = ListColumn(
    "setting", say("Test volume"), "test point|设定容量|检定点|校准点|测试点|設定容量|試験容量", "µL"
)
SYSTEMATIC = ListColumn(
    "systematic",
    say("Limit of systematic error"),
    "systematic error|systematic limit|accuracy|inaccuracy|系统误差|容量允许误差|允许误差|系統誤差|正確さ",
    "%",
)
RANDOM = ListColumn(
    "random",
    say("Limit of random error"),
    "random error|random limit|precision|imprecision|cv|随机误差|重复性|测量重复性|偶然誤差|再現性",
    "%",
)
_FURTHER_HEADINGS = {"nominal": "nominal volume|标称容量|公称容量", "minimum": "minimum volume|最小容量"}


def plain(text: str) -> str:
    return re.sub(r"[\W_]+", "", narrow(text).casefold())


def spellings(key: str, label: object) -> set[str]:
    return {plain(key), *(plain(language(code)(label)) for code in available())}


def attribute_columns(standards: Iterable[Standard]) -> list[ListColumn]:
    """The kind, and whatever any standard asks about an instrument."""
    kinds: dict[str, object] = {}
    columns: dict[str, ListColumn] = {}
    # The standards of instruments with channels come first, so that a pipette's words and units do.
    for standard in sorted(standards, key=lambda one: "channels" not in one.attributes):
        for name, kind in standard.kinds.items():
            kinds.setdefault(name, kind.title)
        for name, attribute in standard.attributes.items():
            own = _column_of(name, attribute)
            first = columns.get(name, own)
            columns[name] = replace(first, choices={**own.choices, **first.choices})
    sizes = [columns.pop(name) for name in ("nominal", "minimum", "channels") if name in columns]
    return [ListColumn("kind", say("Item"), "instrument", choices=kinds), *sizes, *columns.values()]


def _column_of(name: str, attribute: Attribute) -> ListColumn:
    also = _FURTHER_HEADINGS.get(name, "")
    if attribute.type == "yes_no":
        return ListColumn(name, attribute.title, also, choices={"yes": say("Yes"), "no": say("No")})
    if attribute.type == "list":
        return ListColumn(name, attribute.title, also)
    return ListColumn(name, attribute.title, also, attribute.unit, attribute.choices, unit_is_optional=True)


class Headings:
    def __init__(self, columns: Sequence[ListColumn]) -> None:
        self._by_name: dict[str, ListColumn] = {}
        for column in columns:
            for name in (*spellings(column.key, column.label), *map(plain, column.also.split("|"))):
                self._by_name.setdefault(name, column)
        self._by_name.pop("", None)

    def meaning(self, heading: str) -> tuple[ListColumn, str] | None:
        """The column that a heading names, and the unit that it gives."""
        found = _WITH_UNIT.fullmatch(narrow(heading)[:200])
        if found and (unit := known_unit(found[2])) and plain(found[1]) in self._by_name:
            return self._by_name[plain(found[1])], unit
        column = self._by_name.get(plain(heading))
        return (column, "") if column else None
