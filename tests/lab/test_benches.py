"""Each bench has its balance, and a balance serves one calibration at a time."""

import pytest
from helpers import client_for
from lab_people import record_to_send, started
from volucert._lab.equipment.balance_claims import close_ports_claimed_elsewhere
from volucert._lab.equipment.balances import SimulatedBalance
from volucert._lab.settings.lab_file.editing import change_lab


@pytest.fixture
def balance(workspace):
    with SimulatedBalance() as simulated:
        entry = {
            "role": "balance",
            "serial": "SIM-0001",
            "port": simulated.serve_socket(),
            "protocol": "mt-sics",
        }
        change_lab(workspace.lab_file, {("equipment", "second"): entry})
        yield simulated


def at_the_second_balance():
    """A bench on a server of its own, with a calibration that is ready for its readings."""
    client = client_for(".")
    assert "second" in client.get("/bench").text
    client.post("/bench", json={"fields": {"balance": "second"}})
    url = started(client, record_to_send([]))[0].replace("/api/v1/calibrations", "/jobs")
    return client, url


def test_a_bench_weighs_on_its_own_balance_and_the_default_stays(workspace, balance):
    client, url = at_the_second_balance()
    client.post(url, json={"edits": [{"name": "due", "value": "99.71"}]})
    api_url = url.replace("/jobs", "/api/v1/calibrations")
    assert client_for(".").get(api_url).json()["record"]["equipment"]["balance"]["serial"] == "SIM-0001"
    assert workspace.lab().default_equipment == {"balance": "balance"}
    assert client.post("/bench", json={"fields": {"balance": "socket://127.0.0.1:9"}}).status_code == 422


def test_two_servers_do_not_share_a_balance(workspace, balance):
    (first, first_url), (second, second_url) = at_the_second_balance(), at_the_second_balance()

    def is_refused(client, url, action):
        return client.post(f"{url}/weigh?action={action}", json={}).json()["in_use"]

    assert not is_refused(first, first_url, "connect") and is_refused(second, second_url, "connect")
    held = first.app.state.workspace
    assert held.balances.all()[0].status.connected
    assert not is_refused(second, second_url, "take_over")
    close_ports_claimed_elsewhere(held)
    assert not held.balances.all()[0].status.connected and is_refused(first, first_url, "connect")
    second.request("DELETE", second_url, json={"text": "Done"})
    assert not is_refused(first, first_url, "connect")
