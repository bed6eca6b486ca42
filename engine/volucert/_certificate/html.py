"""Fill a Jinja template in one or two languages."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup, escape

from .._errors import InputError
from .._language import Language
from .._messages import Message, say
from .._resources import TEMPLATES

# Each such gap would be parsed, made a box and thrown away.
_INDENTATION = re.compile(r"(?<=>)\s+(?=</?(?:t[a-z]+|div|p|h\d|figure|colgroup)\b)")


@lru_cache(maxsize=8)
def _environment(folder: Path | None) -> jinja2.Environment:
    loaders: dict[str, jinja2.BaseLoader] = {"volucert": jinja2.FileSystemLoader(TEMPLATES)}
    chain = [
        jinja2.PrefixLoader(loaders),
        *([jinja2.FileSystemLoader(folder, encoding="utf-8-sig")] if folder else []),
    ]
    return SandboxedEnvironment(
        loader=jinja2.ChoiceLoader(chain),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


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


def render_html(
    name: str, languages: Sequence[Language], folder: Path | None, context: Mapping[str, Any]
) -> str:
    """`name`.html from the lab's folder if it has one, else the layout for the first language."""
    first = languages[0]

    def both(words: object) -> Markup:
        main, *others = (language(words) for language in languages)
        if not others or others[0] == main:
            return escape(main)
        return Markup('{}<span class="alt" lang="{}">{}</span>').format(
            main, html_language(languages[1].code), others[0]
        )

    def inline(words: object) -> str:
        return " / ".join(dict.fromkeys(language(words) for language in languages))

    layouts = (f"{name}/{first.code.partition('_')[0]}.html", f"{name}/base.html")
    layout = "volucert/" + next(layout for layout in layouts if (TEMPLATES / layout).is_file())
    helpers = {
        "t": both,
        "one": first,
        "_": lambda template, /, **values: both(Message(template, values)),
        "say": say,
        "inline": inline,
        "css": lambda words: Markup(_css_string(inline(words))),
        "page_counter": Markup(' " / " '.join(map(_page_counter, languages))),
        "lang": html_language(first.code),
        "bilingual": len(languages) > 1,
        "layout": layout,
    }
    if folder and not folder.is_dir():
        raise InputError(say("no such folder; create it, or remove this key"), "lab.templates_dir")
    own = folder and folder / f"{name}.html"
    if not own or not own.is_file():
        return _INDENTATION.sub("", _environment(None).get_template(layout).render(helpers | dict(context)))
    try:
        return _environment(folder).get_template(own.name).render(helpers | dict(context))
    except Exception as error:  # a lab's template can fail in any way
        line = getattr(error, "lineno", None)
        raise InputError(
            f"the template fails: {type(error).__name__}: {error}", f"line {line}" if line else "", own
        ) from None


def texts(data: object, field: str = "") -> Iterator[tuple[str, str]]:
    """Every string in nested data, with its dotted field."""
    if isinstance(data, str):
        yield field, data
    elif isinstance(data, Mapping):
        for key, value in data.items():
            yield from texts(value, f"{field}.{key}".lstrip("."))
    elif isinstance(data, list):
        for number, value in enumerate(data, 1):
            yield from texts(value, f"{field}[{number}]")
