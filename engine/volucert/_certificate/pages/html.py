"""Fill a Jinja template in one or two languages."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup, escape

from ..._ground.errors import InputError
from ..._ground.language import Language
from ..._ground.messages import Message, say
from ..._ground.resources import TEMPLATES
from ..lab_templates.plain_data import plain

# Each such gap would be parsed, made a box and thrown away.
_INDENTATION = re.compile(r"(?<=>)[ \n]+(?=</?(?:t[a-z]+|div|p|h\d|figure|colgroup)\b)")
_SETTINGS: dict[str, Any] = {
    "autoescape": True,
    "undefined": jinja2.StrictUndefined,
    "trim_blocks": True,
    "lstrip_blocks": True,
}


class _LabLoader(jinja2.FileSystemLoader):
    """Follows no link out of the folder."""

    def get_source(
        self, environment: jinja2.Environment, template: str
    ) -> tuple[str, str, Callable[[], bool]]:
        folder = Path(self.searchpath[0]).resolve()
        if not (folder / template).resolve().is_relative_to(folder):
            raise jinja2.TemplateNotFound(template)
        return super().get_source(environment, template)


def _shipped_loader() -> jinja2.BaseLoader:
    return jinja2.PrefixLoader({"volucert": jinja2.FileSystemLoader(TEMPLATES)})


@cache
def _shipped() -> jinja2.Environment:
    return jinja2.Environment(loader=_shipped_loader(), **_SETTINGS)


@lru_cache(maxsize=8)
def _sandbox(folder: Path) -> jinja2.Environment:
    loader = jinja2.ChoiceLoader([_shipped_loader(), _LabLoader(folder, encoding="utf-8-sig")])
    return SandboxedEnvironment(loader=loader, **_SETTINGS)


def html_language(code: str) -> str:
    # The script picks the Chinese shapes of shared characters.
    return "zh-Hans" if code == "zh" else code.replace("_", "-")


def _css_string(text: str) -> str:
    return '"' + re.sub(r"[\x00-\x1f\"\\<>&]", lambda found: f"\\{ord(found[0]):06x} ", text) + '"'


def _page_counter(language: Language) -> str:
    parts = re.split(r"\{(page|pages)\}", language.gettext(str(say("Page {page} of {pages}").template)))
    return " ".join(
        f"counter({part})" if index % 2 else _css_string(part) for index, part in enumerate(parts)
    )


def _run_on(sentences: Sequence[object], languages: Sequence[Language]) -> dict[str, str]:
    """As one paragraph in each language. A full-width stop brings its own space."""
    paragraphs = {}
    for language in languages:
        spaced = "\0".join(language(sentence) for sentence in sentences if sentence)
        paragraphs[language.code] = re.sub("(?<=[。）])\0", "", spaced).replace("\0", " ")
    return paragraphs


def _helpers(languages: Sequence[Language]) -> dict[str, Any]:
    """Functions, not the languages themselves, which lead to files."""
    first = languages[0]

    def both(words: object) -> Markup:
        main, *others = (language(words) for language in languages)
        if not others or others[0] == main:
            return escape(main)
        return Markup('{} <span class="alt" lang="{}">{}</span>').format(
            main, html_language(languages[1].code), others[0]
        )

    def inline(words: object) -> str:
        return " / ".join(dict.fromkeys(language(words) for language in languages))

    return {
        "t": both,
        "one": lambda words: first(words),
        "_": lambda template, /, **values: both(Message(template, values)),
        "say": say,
        "run_on": lambda sentences: _run_on(sentences, languages),
        "dotted": lambda *parts: {one.code: " · ".join(map(one, parts)) for one in languages},
        "inline": inline,
        "css": lambda words: Markup(_css_string(inline(words))),
        "page_counter": Markup(' " / " '.join(map(_page_counter, languages))),
        "lang": html_language(first.code),
        "bilingual": len(languages) > 1,
    }


def render_shipped(template: str, languages: Sequence[Language], context: Mapping[str, Any]) -> str:
    page = _shipped().get_template(f"volucert/{template}").render(_helpers(languages), **context)
    return _INDENTATION.sub("", page)


def lab_template(name: str, folder: Path | None) -> Path | None:
    if not folder:
        return None
    if not folder.is_dir():
        raise InputError(say("no such folder; create it, or remove this key"), "lab.templates_dir")
    path = folder / f"{name}.html"
    return path if path.is_file() else None


def render_html(
    name: str, languages: Sequence[Language], folder: Path | None, context: Mapping[str, Any]
) -> str:
    """`name`.html from the lab's folder if it has one, else the layout for the form or the first language."""
    choices = (context.get("form"), languages[0].code.partition("_")[0], "base")
    layouts = (f"{name}/{choice}.html" for choice in choices)
    layout = next(layout for layout in layouts if (TEMPLATES / layout).is_file())
    own = lab_template(name, folder)
    if not own:
        return render_shipped(layout, languages, context)
    try:
        template = _sandbox(own.parent).get_template(own.name)
        return template.render(_helpers(languages), layout=f"volucert/{layout}", **plain(context))
    except Exception as error:  # a lab's template can fail in any way
        line = getattr(error, "lineno", None)
        raise InputError(
            f"the template fails: {type(error).__name__}: {error}", f"line {line}" if line else "", own
        ) from None
