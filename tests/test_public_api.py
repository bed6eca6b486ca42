"""public-api.txt lists what programs may rely on. A line may be added, and never changed or removed."""

import inspect
import json
import re
import shutil
from pathlib import Path

import typer
import volucert
from helpers import EXAMPLES, ROOT, evaluated
from issued_files import EARLIER_REGISTER
from volucert._cli import app
from volucert._web import Workspace, create_app

LISTED = (ROOT / "tests/public-api.txt").read_text(encoding="utf-8").splitlines()
ATTRIBUTES = {
    "InputError": ["problems"],
    "Issued": ["number", "verdict", "new", "pdf", "dcc", "replaced_by", "withdrawn"],
    "Outcome": ["path", "error", "verdict", "result", "number", "files", "new"],
    "Recall": ["to_dict"],
    "Register": ["issue", "get", "history", "due"],
    "Result": ["verdict", "record", "standard", "to_dict", "to_json"],
    "Standard": ["id", "revision", "code", "sha256"],
    "Verification": ["ok", "number", "to_dict"],
}


def listed(kind):
    return {line.partition(" ")[2] for line in LISTED if line.startswith(f"{kind} ")}


def parameters(name, function):
    place = 0
    for one in inspect.signature(function).parameters.values():
        if one.name != "self":
            place += 1
            position = "keyword" if one.kind == one.KEYWORD_ONLY else place
            default = "" if one.default is one.empty else f" = {one.default!r}"
            yield f"{name}({position}: {one.name}{default})"


def python_names():
    result = evaluated(EXAMPLES / "flask.toml")
    register = volucert.Register("register.sqlite")
    issued = register.issue(result)
    (outcome,) = volucert.evaluate_many(["missing.toml"])
    objects = [result, result.standard, register, issued, outcome, outcome.error, volucert.verify(issued.pdf)]
    recall, *_ = volucert.recheck(volucert.Register(shutil.copy(EARLIER_REGISTER, "earlier.sqlite")))
    public = {
        name: one
        for name in ATTRIBUTES
        for one in (*objects, recall)
        if isinstance(one, getattr(volucert, name))
    }
    for name in volucert.__all__:
        yield name
        if inspect.isfunction(member := getattr(volucert, name)) or name in ("Register", "Signer"):
            yield from parameters(name, member)
    for class_name, attributes in ATTRIBUTES.items():
        for attribute in attributes:
            one = public[class_name]
            yield (name := f"{class_name}.{attribute}")
            if inspect.ismethod(member := getattr(one, attribute)):
                yield from parameters(name, member)


def flags(command, name="volucert"):
    for one in command.params:
        yield from (f"{name} {flag}" for flag in one.opts if flag.startswith("-"))
    for word, below in getattr(command, "commands", {}).items():
        yield f"{name} {word}"
        yield from flags(below, f"{name} {word}")


def routes():
    for path, methods in create_app(Workspace(Path())).openapi()["paths"].items():
        for method, route in methods.items():
            yield (name := f"{method.upper()} {path}")
            yield from (
                f"{name}?{one['name']}" for one in route.get("parameters", ()) if one["in"] == "query"
            )


def keys(data, place):
    if isinstance(data, list):
        for item in data:
            yield from keys(item, f"{place}[]")
    elif isinstance(data, dict):
        for key, item in data.items():
            yield f"{place}.{key}"
            if key not in ("steps", "columns"):  # named by the standard
                yield from keys(item, f"{place}.{key}")


def json_keys(cli):
    flask, register = EXAMPLES / "flask.toml", ("--register", "register.sqlite")
    pumps = (EXAMPLES / "pump-position.toml", EXAMPLES / "pump-volume.toml")
    for arguments in (
        ("evaluate", flask, "--monte-carlo", "--trials", 200_000),
        ("evaluate", pumps[1]),
        ("pump", *pumps, "--volume", "250 uL"),
        ("issue", flask, *register),
        ("verify", "EX-2026-0001.pdf"),
        ("history", "F-0007", *register),
        ("due", *register, "--within", 36500),
        ("standards", "list"),
        ("evaluate", EXAMPLES / "pipette.toml"),
        ("evaluate", EXAMPLES / "pipette-leaking.toml"),
        ("recheck", "--register", shutil.copy(EARLIER_REGISTER, "earlier.sqlite")),
        ("find", *register),
    ):
        yield from keys(json.loads(cli(*arguments, "--json").out), arguments[0])


def test_python():
    assert set(python_names()) == listed("python")


def test_the_manual_names_all_of_it():
    words = set(re.findall(r"\w+", (ROOT / "docs/python.md").read_text(encoding="utf-8")))
    assert {*volucert.__all__, *(name for names in ATTRIBUTES.values() for name in names)} - words == set()


def test_commands_and_flags():
    assert set(flags(typer.main.get_command(app))) == listed("command")


def test_routes():
    assert set(routes()) == listed("route")


def test_json_keys(cli):
    assert set(json_keys(cli)) == listed("json")
