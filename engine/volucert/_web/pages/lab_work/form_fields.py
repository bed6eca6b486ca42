"""The fields of the office's forms: each shows one value of a file, and gives it back."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from ...._ground.errors import InputError
from ...._ground.messages import say
from ...._ground.quantities import parse_number
from ...._ground.validation import choose, fold, fold_keys, parse_date

Shape = Literal["text", "lines", "wording", "choice", "tick", "yes_no", "date", "number", "uncertainty"]
UNCERTAINTY_FORMS = {
    "expanded": say("expanded, with k"),
    "half_width": say("± half-width, rectangular"),
    "triangular": say("± half-width, triangular"),
    "arcsine": say("± half-width, arcsine"),
    "standard": say("standard uncertainty"),
}
_YES_NO = {"true": True, "false": False, "": None}


@dataclass(frozen=True)
class FormField:
    """A `wording` has an input for each language: `name`, `name:zh` and so on. `options` are suggestions."""

    place: tuple[str, ...]
    label: object
    shape: Shape = "text"
    unit: str = ""
    hint: object = ""
    required: bool = False
    choices: Mapping[str, object] = field(default_factory=dict)
    options: str = ""

    @property
    def name(self) -> str:
        return ".".join(self.place)

    def shown(self, stored: Any) -> dict[str, str]:
        """The text of each of its inputs."""
        if stored is None:
            return {self.name: ""}
        if self.shape == "uncertainty":
            return self._shown_uncertainty(fold_keys(stored))
        if isinstance(stored, dict):
            texts = {f"{self.name}:{code}": str(text) for code, text in stored.items() if code != "en"}
            return {self.name: str(stored.get("en", "")), **texts}
        if self.shape == "lines":
            return {self.name: "\n".join(stored)}
        if self.shape == "tick":
            return {self.name: "on" if stored else ""}
        if self.shape == "yes_no":
            return {self.name: str(stored).lower()}
        spelt = (choice for choice in self.choices if fold(choice) == fold(stored))
        return {self.name: next(spelt, str(stored))}

    def is_changed(self, stored: Any, typed: Mapping[str, str]) -> bool:
        shown = self.shown(stored)
        own = [name for name in typed if name.partition(":")[0] == self.name]
        if self.shape == "uncertainty" and not shown[self.name] and not typed.get(self.name):
            return False
        return any(typed[name] != shown.get(name, "").strip() for name in own)

    def value(self, stored: Any, typed: Mapping[str, str]) -> object:
        """What the file is to hold, or None. An input that was not sent keeps its stored text."""
        texts = {**self.shown(stored), **typed}
        text = texts[self.name]
        if self.shape == "wording":
            return self._wording(texts)
        if self.shape == "tick":
            return bool(text)
        if not text:
            return None
        match self.shape:
            case "yes_no":
                return _YES_NO[choose(text, _YES_NO)]
            case "lines":
                return [line.strip() for line in text.splitlines() if line.strip()]
            case "date":
                return parse_date(text)
            case "number":
                return _number(text)
            case "uncertainty":
                return self._uncertainty(texts)
        return text

    def _wording(self, texts: Mapping[str, str]) -> object:
        wordings = {}
        for name, text in texts.items():
            own, _, code = name.partition(":")
            if own == self.name and text:
                wordings[code or "en"] = text
        if list(wordings) == ["en"]:
            return wordings["en"]
        return wordings or None

    def _shown_uncertainty(self, stored: Any) -> dict[str, str]:
        form = next(key for key in ("expanded", "half_width", "standard") if key in stored)
        distribution = fold(stored.get("distribution", ""))
        return {
            self.name: str(stored[form]),
            f"{self.name}:form": distribution if distribution in UNCERTAINTY_FORMS else form,
            f"{self.name}:k": str(stored.get("k", "")),
            f"{self.name}:dof": str(stored.get("dof", "")).replace("inf", ""),
        }

    def _uncertainty(self, texts: Mapping[str, str]) -> dict[str, object]:
        size = texts[self.name]
        form = choose(texts.get(f"{self.name}:form") or "expanded", UNCERTAINTY_FORMS)
        stated: dict[str, object] = {form: size}
        if form == "expanded":
            stated["k"] = _number(texts.get(f"{self.name}:k") or "2")
        elif form in ("triangular", "arcsine"):
            stated = {"half_width": size, "distribution": form}
        if degrees := texts.get(f"{self.name}:dof"):
            stated["dof"] = _number(degrees)
        return stated


def _number(text: str) -> float:
    number = parse_number(text)
    return int(number) if number.is_integer() else number


def stripped(typed: Mapping[str, str]) -> dict[str, str]:
    return {name: text.strip() for name, text in typed.items()}


def typed_rows(typed: Mapping[str, str], table: str) -> dict[int, dict[str, str]]:
    """The rows whose inputs are named table[1].key, by their numbers. Empty cells and rows are left out."""
    rows: dict[int, dict[str, str]] = {}
    for name, text in typed.items():
        row, _, key = name.removeprefix(f"{table}[").partition("].")
        if name.startswith(f"{table}[") and row.isdecimal() and len(row) < 6 and text:
            rows.setdefault(int(row), {})[key] = text
    return dict(sorted(rows.items()))


@contextmanager
def at_typed_rows(table: str, numbers: Iterable[int]) -> Iterator[None]:
    """Faults count the filled rows; the page counts the empty ones too."""
    on_page = {f"{table}[{count}]": f"{table}[{number}]" for count, number in enumerate(numbers, 1)}
    try:
        yield
    except InputError as error:
        for index, problem in enumerate(error.problems):
            row, dot, key = problem.field.partition(".")
            error.problems[index] = replace(problem, field=on_page.get(row, row) + dot + key)
        raise
