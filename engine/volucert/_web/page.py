"""What every route shares: the workspace, the reader's language, the body, and ways to answer."""

import json
import secrets
from contextlib import suppress
from functools import cache
from typing import Annotated, Any
from urllib.parse import quote, unquote

import jinja2
from fastapi import Depends, Query, Request
from fastapi.responses import HTMLResponse, Response

from .._api.setup.serving import html_language
from .._ground.errors import InputError
from .._ground.files import safe_name
from .._ground.language import available, language, locale_of
from .._ground.messages import Message, say
from .._ground.resources import TEMPLATES
from .._ground.toml_text import MAX_NESTING, nesting
from .._lab.calibrations.key_labels import key_label
from .._lab.calibrations.worksheet.people_named import NAME_KEYS
from .._lab.certificates.lookup.stored import Issued
from .._lab.equipment.bench import Bench
from .._lab.people.roles import Permission
from .._lab.people.sessions import Session, note_activity
from .._lab.people.users import User
from .._lab.settings.lab_file.soundness import standards_of
from .._lab.settings.lab_settings import Lab
from .._lab.workspace import Workspace
from .._presentation.wording import TERM_LABELS

_MEDIA = {"pdf": "application/pdf", "xml": "application/xml", "toml": "application/toml"}
_BENCH_COOKIE = "volucert_bench"
BALANCE_COOKIE = "volucert_balance"
MARKS = {
    "pass": "✓",
    "conditional_pass": "(✓)",
    "inconclusive": "?",
    "conditional_fail": "(✗)",
    "fail": "✗",
    "not_assessed": "–",
    "met": "✓",
    "not_met": "✗",
    "unknown": "?",
}


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES / "workbench"),
        autoescape=True,
        auto_reload=False,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def compile_templates() -> None:
    for name in _environment().list_templates(["html"]):
        _environment().get_template(name)


class Page:
    def __init__(self, request: Request) -> None:
        self.request = request
        request.state.page = self
        self.body: bytes = request.state.body
        self.peer: str = request.state.peer
        self.session: Session | None = None
        bench = Bench(
            request.cookies.get(_BENCH_COOKIE, "")[:40], unquote(request.cookies.get(BALANCE_COOKIE, ""))
        )
        self.workspace: Workspace = request.app.state.workspace.acting_as(None, bench)
        try:
            self.lab = self.workspace.lab()
        except InputError:
            self.lab = Lab()  # the page that shows this fault needs a language and a login too
        folder = self.lab.locales_dir
        self.codes = available(folder)
        accepted = [
            part.strip()[:2].lower() for part in request.headers.get("accept-language", "").split(",")
        ]
        wishes = [request.query_params.get("ui"), request.cookies.get("volucert_ui"), *accepted, "en"]
        self.t = language(next(code for code in wishes if code in self.codes), folder)

    def act_as(self, user: User, session: Session | None = None) -> None:
        self.workspace, self.session = self.workspace.acting_as(user, self.workspace.bench), session

    def note_activity(self) -> None:
        if self.session:
            note_activity(self.workspace.database, self.session)

    def may(self, permission: str) -> bool:
        """For templates, which offer only what the user may do. `access` does the refusing."""
        return self.workspace.user is None or self.workspace.user.may(Permission(permission))

    def set_cookie(self, response: Response, name: str, value: str, *, lasting: bool = True) -> None:
        """One that is not `lasting` ends when the browser is closed."""
        response.set_cookie(
            name,
            value,
            max_age=10**8 if lasting else None,
            httponly=True,
            secure=self.request.state.is_encrypted,
        )

    def json(self) -> dict[str, Any]:
        try:
            data = json.loads(self.body, object_pairs_hook=_without_repeats)
        except (RecursionError, ValueError) as error:
            raise error if isinstance(error, InputError) else InputError(f"not valid JSON: {error}") from None
        if not isinstance(data, dict) or nesting(data) > MAX_NESTING:
            raise InputError(f"expected a JSON object, nested at most {MAX_NESTING} levels deep")
        return data

    def typed(self) -> dict[str, str]:
        """The fields of a form, as the page's script sends them."""
        fields = self.json().get("fields")
        if not isinstance(fields, dict) or not all(isinstance(value, str) for value in fields.values()):
            raise InputError(say("this page is out of date; reload it"))
        return {name: value.encode(errors="replace").decode() for name, value in fields.items()}

    def reason(self) -> str:
        """What the page's script asked the user for, and sent as `text`."""
        return (
            str(self.json().get("text") or "")[:10_000].encode(errors="replace").decode() if self.body else ""
        )

    def part(self, template: str, **context: Any) -> str:
        helpers = {
            "t": self.t,
            "_": lambda text, /, **values: self.t(Message(text, values)),
            "say": say,
            "words": TERM_LABELS,
            "marks": MARKS,
            "user": self.workspace.user,
            "may": self.may,
            "label_of": self.label,
            "from_login": NAME_KEYS if self.workspace.user else (),
        }
        return _environment().get_template(template).render(helpers | context)

    def html(self, template: str, status: int = 200, **context: Any) -> Response:
        names = {code: locale_of(code).get_language_name() for code in self.codes}
        links = {
            code: (name, "?" + self.request.url.include_query_params(ui=code).query)
            for code, name in names.items()
        }
        frame = {
            "lang": html_language(self.t.code),
            "code": self.t.code,
            "languages": links,
            "path": self.request.url.path,
            "csrf_token": self.session.csrf_token if self.session else "",
        }
        response = HTMLResponse(self.part(template, **frame, **context), status)
        if "ui" in self.request.query_params:
            self.set_cookie(response, "volucert_ui", self.t.code)
        if not self.workspace.bench.id:
            self.set_cookie(response, _BENCH_COOKIE, secrets.token_hex(8))
        return response

    def problems(self, error: InputError) -> list[dict[str, str]]:
        """A program gets each field's key. A page gets its label too, unless the key is one in a file."""
        found = []
        for problem in error.problems[:200]:
            found.append({"field": problem.field, "file": problem.file, "message": self.t(problem.message)})
            if (
                not problem.file
                and not self.request.url.path.startswith("/api/")
                and (label := self.label(problem.field))
            ):
                found[-1]["label"] = label
        return found

    def label(self, key: str) -> str:
        with suppress(InputError):
            return self.t(key_label(key, standards_of(self.workspace.catalogue()))) if key else ""
        return ""


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON would let the later of two values win in silence."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(
                say("given twice, in two spellings; remove one"), key.encode(errors="replace").decode()[:60]
            )
        found[key] = value
    return found


def download_name(issued: Issued) -> str:
    """The file leaves the page behind, so its name has to say that it is not valid."""
    if issued.withdrawn:
        return f"{issued.number}.withdrawn"
    return f"{issued.number}.replaced-by-{issued.replaced_by}" if issued.replaced_by else issued.number


def download(content: bytes, name: str, ending: str, *, inline: bool = False) -> Response:
    disposition = (
        f"{'inline' if inline else 'attachment'}; filename*=UTF-8''{quote(safe_name(name))}.{ending}"
    )
    return Response(
        content, media_type=_MEDIA[ending.rpartition(".")[2]], headers={"Content-Disposition": disposition}
    )


Visit = Annotated[Page, Depends()]
# A list's page has so many rows, after those that it skips.
LISTED = 50
Skip = Annotated[int, Query(ge=0, le=10**9)]
