"""One warm certificate, beside plain WeasyPrint and Typst."""

import json
import logging
import re
from collections.abc import Callable, Iterator
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

import volucert
from volucert import certify
from volucert._certificate.document import Document
from volucert._certificate.fonts import font_set
from volucert._certificate.pages.styles import house_style_for

from .measuring import EXAMPLES, duration, records, row, side_by_side

ROUNDS = 25


class _AsTypst(HTMLParser):
    """The same paragraphs, tables, logo and chart, in Typst's markup."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.page_starts = ("new-page", "results") if 'class="cover"' in html else ()
        self.charts = re.findall(r"<svg.*?</svg>", html, re.DOTALL)
        self.source = '#set page(paper: "a4", numbering: "1 / 1")\n#set text(font: ("Noto Sans", "Noto Sans CJK JP"), size: 8pt, lang: "zh")\n'
        self.text, self.columns, self.table, self.rows = "", 0, [], 0
        self.feed(re.sub(r"<svg.*?</svg>", "<svg></svg>", html.partition("</head>")[2], flags=re.DOTALL))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in ("td", "th"):
            self.spans = int(attributes.get("colspan") or 1), int(attributes.get("rowspan") or 1)
            self.columns += self.spans[0] * (self.rows == 0)
        elif tag == "table":
            self.columns, self.table, self.rows = 0, [], 0
        elif tag == "svg":
            self.source += (
                f'#image(bytes({json.dumps(self.charts.pop(0), ensure_ascii=False)}), format: "svg")\n'
            )
        elif tag == "img":
            self.source += '#image("logo.png", width: 18mm)\n'
        elif attributes.get("class") in self.page_starts:
            self.source += "#pagebreak()\n"

    def handle_data(self, data: str) -> None:
        self.text += data

    def handle_endtag(self, tag: str) -> None:
        quoted = json.dumps(" ".join(self.text.split()), ensure_ascii=False)
        if tag in ("td", "th"):
            self.table.append(f"table.cell(colspan: {self.spans[0]}, rowspan: {self.spans[1]}, {quoted})")
        elif tag in ("p", "h1", "h2", "h3", "figcaption"):
            self.source += f"#{'heading' if tag[0] == 'h' else 'par'}({quoted})\n"
        else:
            self.rows += tag == "tr"
            self.source += (
                f"#table(columns: (1fr,) * {self.columns}, {', '.join(self.table)})\n"
                if tag == "table"
                else ""
            )
            return
        self.text = ""


def _results_and_pages(form: str) -> tuple[list[volucert.Result], list[str]]:
    results = [volucert.evaluate(volucert.load_record(path)) for path in records("in", ROUNDS + 1)]
    logo = Path("logo.png").absolute()
    logo.write_bytes((EXAMPLES / "logo.png").read_bytes())
    pages = [Document(result, "zh", form=form).html for result in results]
    return results, [page.replace("file:///images/0", logo.as_uri()) for page in pages]


def _font_faces() -> str:
    """The peers get the same whole, static fonts: here as files, and as the rules that name them."""
    rules = ""
    for number, face in enumerate(font_set().faces):
        path = Path(f"{number}.otf").absolute()
        path.write_bytes(face.outlines.blob.data)
        weight = (400, 700)[number % 2]
        rules += (
            f'@font-face {{ font-family: "{face.family}"; font-weight: {weight}; src: url({path.as_uri()}) }}'
        )
    return rules


def _typesetter(pages: list[str]) -> Callable[[int], object]:
    import typst

    sources = [_AsTypst(page).source.encode() for page in pages]
    compiler = typst.Compiler(root=".", font_paths=["."], ignore_system_fonts=True)
    return lambda number: compiler.compile(input=sources[number])


def compact() -> Iterator[str]:
    results, pages = _results_and_pages("compact")
    _font_faces()
    own, typeset = side_by_side(
        ROUNDS, lambda number: certify(results[number], "zh", form="compact"), _typesetter(pages)
    )
    yield row(
        "One warm compact certificate", duration(own), f"Typst, {duration(typeset)}", own / typeset, most=4
    )


def warm() -> Iterator[str]:
    import weasyprint
    from weasyprint.pdf import fonts as embedding
    from weasyprint.text.fonts import FontConfiguration

    logging.getLogger("weasyprint").setLevel(logging.ERROR)
    results, pages = _results_and_pages("full")
    css = house_style_for(pages[0]) + _font_faces()

    def styled() -> dict[str, Any]:
        configuration = FontConfiguration()
        return {
            "font_config": configuration,
            "stylesheets": [weasyprint.CSS(string=css, font_config=configuration)],
        }

    def plain(number: int, style: dict[str, Any] | None = None) -> object:
        return weasyprint.HTML(string=pages[number]).write_pdf(pdf_variant="pdf/a-3u", **(style or styled()))

    def ours(number: int) -> object:
        return volucert.certify(results[number], "zh")

    if not embedding.harfbuzz_subset:
        raise SystemExit("install libharfbuzz-subset0 to measure plain WeasyPrint with it")
    shared = styled()
    own, fresh, kept, typeset = side_by_side(
        ROUNDS,
        ours,
        plain,
        lambda number: plain(number, shared),
        _typesetter(pages),
    )
    work = "One warm certificate"
    yield row(
        work,
        duration(own),
        f"plain WeasyPrint with `libharfbuzz-subset0`, {duration(fresh)}",
        fresh / own,
        least=2,
    )
    yield row(
        work, duration(own), f"the same, reusing its fonts and style sheet, {duration(kept)}", kept / own
    )
    yield row(work, duration(own), f"Typst, {duration(typeset)}", own / typeset, most=4)
    library, embedding.harfbuzz_subset = embedding.harfbuzz_subset, None
    own, without = side_by_side(3, ours, plain)
    embedding.harfbuzz_subset = library
    yield row(
        work,
        duration(own),
        f"plain WeasyPrint without that library, {duration(without)}",
        without / own,
        least=25,
    )
