"""Each command, run once as in a lab's day, says what it did."""

import io
import shlex
from pathlib import Path

import typer
from volucert._cli import app

REGISTER = "--register register.sqlite"
NUMBER = "EX-2026-0001"
ISO = "--standard iso-8655:2022"
DAY = [
    ("evaluate pipette.toml", "Verdict: PASS"),
    (f'import weighings.csv {ISO} --nominal "200 uL" --water-temperature 21 -o read.toml', "Wrote read.toml"),
    (f'new {ISO} --nominal "100 uL" -o blank.toml', "blank.toml"),
    ("compare pipette.toml iso-8655:2002 iso-8655:2022", "iso-8655:2002"),
    ('pump pump-position.toml pump-volume.toml --volume "250 uL"', "steps"),
    ("certify pipette.toml --form compact -o one.pdf", "one.pdf"),
    (f"issue micro-syringe.toml {REGISTER} --out-dir issued --form compact", NUMBER),
    (f"verify issued/{NUMBER}.pdf {REGISTER}", "exactly this file"),
    (f"find {REGISTER}", NUMBER),
    (f"trail {NUMBER} {REGISTER}", "Issued"),
    (f"history E41-0092 {REGISTER}", NUMBER),
    (f"due {REGISTER} --within 3650", "E41-0092"),
    (f"export {NUMBER} {REGISTER} --out-dir copies", f"{NUMBER}.pdf"),
    (f"recheck {REGISTER}", "agree with every certificate"),
    (f"label {NUMBER} {REGISTER} -o labels.pdf", "labels.pdf"),
    ("instrument E41-0092", NUMBER),
    ("standards list", "iso-8655:2022"),
    ("standards new own:1 -o own.toml", "own.toml"),
    ("standards check own.toml", "no faults"),
    ("standards show own.toml", "own:1"),
    ("standards diff iso-8655:2002 iso-8655:2022", "Limits that differ"),
    ("standards try own.toml", "passing.pdf"),
    ("standards schema", '"properties"'),
    ("models import models.csv", "Models added: 1"),
    ("models list", "P100"),
    ("models export -o models.xlsx", "models.xlsx"),
    (f"order new A-1 --customer Acme {ISO}", "Saved"),
    ("order add A-1 --instruments instruments.csv", "Instruments read: 1"),
    ("order import order.toml", "A-2"),
    ("order list", "Acme"),
    ("order show A-1", "S-1"),
    ("review list", "review"),
    ("equipment list", "micro"),
    ("equipment take-out micro --reason Dropped", "out of service"),
    ("equipment affected micro", "All work with this equipment"),
    ("equipment return micro --reason Repaired", "service"),
    (f"withdraw {NUMBER} {REGISTER} --reason Mistake --by Mia", "is withdrawn"),
    ("numbers", NUMBER),
    ("changes", "Mistake"),
    ("audit", "The history is complete"),
    ("backup -o lab.zip", "lab.zip"),
    ("restore lab.zip --folder restored", "Restored the backup"),
    ("selftest -o selftest.md", "selftest.md"),
    ("user add mia --name Mia --role manager --password-stdin", "mia"),
    ("user list", "Mia"),
]
# These need a server, a balance, a login or work in the workbench, and are tested with those.
ELSEWHERE = {
    "serve", "doctor", "balance read", "balance ports", "order deliver", "review show", "review approve", "review return",
    "equipment check", "user change", "user token",
}  # fmt: skip


def commands(group, before=()):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, (*before, name))
        else:
            yield " ".join((*before, name))


def test_no_command_is_left_out():
    lines = [f"{line} " for line, _ in DAY]
    left = {
        name
        for name in commands(typer.main.get_command(app))
        if not any(line.startswith(f"{name} ") for line in lines)
    }
    assert left == ELSEWHERE


def test_each_command_says_what_it_did(cli, examples, monkeypatch):
    monkeypatch.chdir(examples)
    Path("models.csv").write_text(
        "maker,model,kind,nominal,setting,systematic\nAcme,P100,pipette,100 uL,100 uL,0.8 %\n"
    )
    Path("instruments.csv").write_text("serial,kind,nominal\nS-1,pipette,100 uL\n")
    Path("order.toml").write_text('number = "A-2"\nstandard = "iso-8655:2022"\ncustomer.name = "Acme"\n')
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"several plain words to remember\n")))
    runs = [(line, words, cli(*shlex.split(line))) for line, words in DAY]
    silent = [(line, run.out, run.err) for line, words, run in runs if run.code or words not in run.out]
    assert not silent, "\n".join(map(str, silent))
