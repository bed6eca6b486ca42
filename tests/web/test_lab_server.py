"""A real server with users: several browsers, a LIMS, and a balance on a bench's own port."""

import os
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
import volucert
from helpers import EXAMPLES, pages
from issued_files import run_sql
from lab_people import (
    ADMINISTRATOR,
    PASSWORD,
    add_people,
    program_of,
    record_to_send,
    started,
    submitted,
    tls_options,
    token_of,
)
from office_day import CONDITIONS, LAB, PIPETTE, STANDARD, masses
from playwright.sync_api import expect
from volucert._lab.calibrations.start import start_worksheet
from volucert._lab.database.audit import audit
from volucert._lab.equipment.balances import SimulatedBalance
from volucert._lab.people.accounts import existing_user, set_roles
from volucert._lab.settings.lab_file.editing import change_lab
from volucert._lab.workspace import Workspace
from web.driving import server

# Stands in for navigator.serial. The test carries its bytes to and from the simulator.
SERIAL_PORT = """
window.written = [];
const port = {
  async open(settings) {
    window.opened = settings;
    this.readable = new ReadableStream({ start: (controller) => (window.cable = controller) });
    this.writable = new WritableStream({ write: (bytes) => void written.push(...bytes) });
  },
  async close() {},
};
Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port, getPorts: async () => [port] } });
"""


def lab_with(register=None, **entries):
    Path("bench").mkdir()
    Path("bench/lab.toml").write_text(LAB, encoding="utf-8")
    scale = {"role": "balance", "accuracy": {"expanded": "0.03 mg", "k": 2}, "protocol": "mt-sics"}
    changes = {("equipment", name): scale | entry for name, entry in entries.items()}
    change_lab(Path("bench/lab.toml"), changes | {("review",): True})
    return add_people(Workspace(Path("bench"), register))


def enter_login(page, login):
    page.fill("#login-name", login)
    page.fill("#login-password", PASSWORD)
    page.click("#login .primary")


def logged_in(page, url, login):
    page.goto(url)
    enter_login(page, login)
    expect(page.locator("#user-name")).to_be_visible()
    return page


def screen_of(workspace, url, serial, **keys):
    user = existing_user(workspace.database, "tom")
    keys = PIPETTE | CONDITIONS | {"instrument.serial": serial, "blank": "never"} | keys
    name = start_worksheet(workspace.acting_as(user), keys)
    return name, f"{url}jobs/{name}/weigh"


def due(page):
    page.wait_for_selector('form[aria-busy="false"]')
    assert page.evaluate("form.dataset.signal") != "refused", page.inner_text("body")
    return page.get_attribute(".instruction", "data-step").partition(":")[0]


def go_on_to_a_reading(page):
    while due(page) not in ("reading", "finished"):
        page.keyboard.press("Space")


def readings_of(workspace, name):
    return [
        float(text.split()[0]) for text in workspace.worksheets.get(name, closed_too=True).series[0].readings
    ]


def test_two_technicians_weigh_at_once_and_an_approver_signs(new_browser, register_address):
    with SimulatedBalance(serial="A-1") as left, SimulatedBalance(serial="B-2") as right:
        entries = {
            one: {"port": scale.serve_socket(), "serial": scale.serial}
            for one, scale in (("a", left), ("b", right))
        }
        workspace = lab_with(register_address, **entries)
        order = {"number": "o1", "standard": STANDARD, "customer": {"name": "C", "address": "A"}}
        assert program_of(workspace, "tom").post("/api/v1/orders", json=order).status_code == 201
        with server(*tls_options()) as url:
            assert url.startswith("https://")
            benches = []
            for login, choice, scale, error in (("tom", "a", left, 0), ("tina", "b", right, 0.2)):
                page = logged_in(new_browser(), f"{url}bench", login)
                page.check(f'[value="{choice}"]')
                page.click('[data-action="save"]')
                expect(page.locator("#said")).to_contain_text("Saved")
                name, screen = screen_of(workspace, url, f"S-{choice}", **{"certificate.order": "o1"})
                page.goto(screen)
                benches.append((page, scale, name, list(map(float, masses("100 µL", error)))))
            for delivery in range(10):
                for page, scale, _, weights in benches:
                    go_on_to_a_reading(page)
                    scale.add(weights[delivery])
                for page, *_ in benches:
                    page.keyboard.press("Space")
            for page, *_ in benches:
                go_on_to_a_reading(page)
                page.click("#send-for-review")
                page.wait_for_url("**/order?*")

            page = logged_in(new_browser(), f"{url}order/sign?number=o1", "ann")
            for place in range(2):
                expect(page.locator("#to-sign input")).to_have_count(place)
                page.locator("#to-sign .button").nth(place).click()
                page.click("#sign-together")
            page.fill('[name="password"]', PASSWORD)
            page.click("#sign")
            expect(page.locator("#tally")).to_contain_text("2 of 2 issued")

    for (_, scale, name, weights), number, person in zip(
        benches, ("C-1", "C-2"), ("Tom", "Tina"), strict=True
    ):
        assert readings_of(workspace, name) == pytest.approx(weights)
        pdf = workspace.register.get(number).pdf
        assert all(
            text in " ".join(pages(pdf)) for text in (scale.serial, f"{person} Technician", "Ann Approver")
        )
        assert volucert.verify(pdf, register=workspace.register).ok
    assert audit(workspace.database).ok


def test_an_ended_login_loses_no_reading_and_the_user_is_changed_in_place(page):
    workspace = lab_with()
    with server() as url:
        name, screen = screen_of(workspace, url, "S-1")
        go_on_to_a_reading(logged_in(page, screen, "tom"))
        run_sql(workspace.database, "UPDATE sessions SET active = '2020-01-01T00:00:00+00:00'")
        page.keyboard.type("99.71\n")
        expect(page.locator("#login-ended")).to_be_visible()
        page.keyboard.type("99.72\n")
        enter_login(page, "tom")
        expect(page.locator("#last")).to_contain_text("99.72")
        page.click("#change-user")
        enter_login(page, "tina")
        expect(page.locator("#user-name")).to_have_text("Tina Technician")
        assert due(page) == "reading"
        page.keyboard.type("99.73\n")
        expect(page.locator("#last")).to_contain_text("99.73")
    entries = [(one.value, one.by) for one in workspace.worksheets.get(name).log if one.event == "reading"]
    assert [(value.split()[0], by.split()[0]) for value, by in entries] == [
        ("99.71", "Tom"),
        ("99.72", "Tom"),
        ("99.73", "Tina"),
    ]


def test_what_the_balance_prints_while_the_login_has_ended_is_kept(page):
    with SimulatedBalance() as balance:
        workspace = lab_with(a={"port": balance.serve_socket(), "trigger": "print_key"})
        with server() as url:
            name, screen = screen_of(workspace, url, "S-1", **{"equipment.balance": "a"})
            go_on_to_a_reading(logged_in(page, screen, "tom"))
            run_sql(workspace.database, "UPDATE sessions SET active = '2020-01-01T00:00:00+00:00'")
            expect(page.locator("#login-ended")).to_be_visible()
            balance.add(99.71)
            balance.press_print()
            page.wait_for_timeout(3500)  # longer than a closed screen is waited for
            enter_login(page, "tom")
            expect(page.locator("#last")).to_contain_text("99.71")
    assert readings_of(workspace, name) == [99.71]


def test_a_balance_on_the_benchs_own_port(page):
    workspace = lab_with(usb={"port": "browser", "serial": "SIM-0001"})
    page.add_init_script(SERIAL_PORT)
    with SimulatedBalance() as balance, server() as url:
        cable = socket.create_connection(("127.0.0.1", int(balance.serve_socket().rpartition(":")[2])), 0.02)

        def carry_until(condition):
            for _ in range(2000):
                if page.evaluate(condition):
                    return
                cable.sendall(bytes(page.evaluate("written.splice(0)")))
                with suppress(TimeoutError):
                    page.evaluate("bytes => cable.enqueue(Uint8Array.from(bytes))", list(cable.recv(7)))
            pytest.fail(condition)

        def weigh(mass):
            carry_until("!busy && document.querySelector('.connected')")
            while page.evaluate("shown.step.kind") != "reading":
                page.keyboard.press("Space")
                carry_until("!busy")
            balance.add(mass)
            page.keyboard.press("Space")
            carry_until(f"!busy && document.getElementById('last').textContent.includes('{mass}')")

        name, screen = screen_of(workspace, url, "S-1", **{"equipment.balance": "usb"})
        logged_in(page, screen, "tom").click("#plug-in")
        weigh(99.71)
        assert page.evaluate("opened.baudRate") == 9600
        page.evaluate("cable.error(new Error('unplugged'))")
        expect(page.locator("#trouble")).not_to_be_empty()
        page.click("#plug-in")
        weigh(99.72)
        page.reload()  # the port is opened again unasked
        weigh(99.73)
        cable.close()
    assert readings_of(workspace, name) == [99.71, 99.72, 99.73]


def test_the_example_program_takes_an_order_to_its_pdfs():
    workspace = lab_with()
    tokens = {"TECHNICIAN_TOKEN": token_of(workspace, "tom"), "APPROVER_TOKEN": token_of(workspace, "ann")}
    environment = (
        os.environ | tokens | {"APPROVER_PASSWORD": PASSWORD, "SSL_CERT_FILE": "tls.pem", "no_proxy": "*"}
    )
    with server(*tls_options()) as url:
        command = [sys.executable, EXAMPLES / "lims_client.py", url]
        lines = subprocess.check_output(command, env=environment, text=True).splitlines()
    assert [line.split()[:3] for line in lines] == [["C-1", "P-1", "pass"], ["C-2", "P-2", "pass"]]
    assert all(volucert.verify(f"C-{one}.pdf", register=workspace.register).ok for one in (1, 2))


def test_the_api_keeps_to_its_description():
    workspace = lab_with()
    set_roles(workspace.database, ADMINISTRATOR, "tom", ["technician", "approver"])
    tom, ann = program_of(workspace, "tom"), program_of(workspace, "ann")
    url, signing = submitted(tom)
    ann.post(f"{url}/approve", json=signing)
    name = started(tom, record_to_send(instrument__serial="S-2"))[0].rpartition("/")[2]
    Path("schemathesis.toml").write_text(
        f'[[operations]]\ninclude-path-regex = "id}}(/(readings|submit|return|issue))?$"\nparameters = {{ id = "{name}" }}\n'
    )
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance,ignored_auth"
    with server() as url:
        options = ["--include-path-regex", "^/api/v1", "--checks", checks, "--phases", "examples,fuzzing"]
        options += [
            "--max-examples",
            "15",
            "--seed",
            "1",
            "--generation-database",
            "none",
            "--suppress-health-check",
            "all",
        ]
        command = [Path(sys.executable).with_name("schemathesis"), "run", f"{url}openapi.json", *options]
        header = ["-H", f"Authorization: {tom.headers['Authorization']}"]
        run = subprocess.run(
            [*command, *header], capture_output=True, text=True, env=os.environ | {"no_proxy": "*"}
        )
    assert run.returncode == 0 and "Tested: 20" in run.stdout, run.stdout
    assert audit(workspace.database).ok
