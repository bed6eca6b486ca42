"""Every route under every role; and the server on a network."""

import re
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from helpers import client_for, seen_on
from lab_people import add_people, browser_of, log_in, program_of, tls_options
from office_day import LAB
from volucert._lab.database.history import HistoryFilter, find_entries
from volucert._web import Workspace, access, create_app
from volucert._web.network import Network

ROLES = {"vera": "viewer", "tom": "technician", "ann": "approver", "mia": "manager"}
EVERYONE = set(ROLES.values())
# Stated apart from the product's table. The first line that matches a route holds.
WHO_MAY = [
    (r"\w+ /(account.*|bench|logout|session|verify|api/evaluate|api/certify)", EVERYONE),
    (r"GET /lab/models.*", EVERYONE),
    (r"\w+ /lab(/.*)?", {"manager"}),
    (r"POST /equipment/service", {"manager"}),
    (r"POST .*/withdraw", {"approver", "manager"}),
    (r"POST .*/approve|\w+ /order/sign", {"approver"}),
    (r"POST .*/(issue|return)", {"technician", "approver"}),
    (r"\w+ /order/edit|(PUT|DELETE) /orders?|POST /api/v1/orders", {"technician", "manager"}),
    (r"GET (.*/weigh|/uploads/.*)", {"technician"}),
    (r"GET .*", EVERYONE),
    (r".*", {"technician"}),
]


@pytest.fixture
def lab():
    Path("lab.toml").write_text(LAB, encoding="utf-8")
    return add_people(Workspace(Path()))


def routes_of(router):
    for route in router.routes:
        if inner := getattr(route, "original_router", None):
            yield from routes_of(inner)
        yield from (f"{method} {route.path}" for method in getattr(route, "methods", None) or ())


def test_every_route_under_every_role(lab):
    anonymous = client_for(".")
    routes = set(routes_of(anonymous.app))
    assert routes == {*access.NEEDED, *access.OPEN_TO_ALL}
    assert set(access.OPEN_TO_ALL) == {"GET /login", "POST /login", "GET /cjk.otf"}
    clients = [(role, make(lab, login)) for login, role in ROLES.items() for make in (program_of, browser_of)]
    for route in sorted(routes - set(access.OPEN_TO_ALL), key=lambda route: ("logout" in route, route)):
        method, path = re.sub(r"\{.*?\}", "x", route).split()
        allowed = next(roles for pattern, roles in WHO_MAY if re.fullmatch(pattern, route))
        assert anonymous.request(method, path).status_code == 401, route
        for role, client in clients:
            status = client.request(method, path, follow_redirects=False).status_code
            assert (status == 403) == (role not in allowed) and status != 401 and status < 500, (route, role)


def test_a_route_that_is_not_listed_is_refused(lab):
    client = program_of(lab, "mia")
    client.app.add_api_route("/new", lambda: "secret")
    assert client.get("/new").status_code == 403


def test_the_login_page_shows_nothing_of_the_lab(lab):
    client = client_for(".")
    assert client.get("/static/login.js").status_code == 200
    assert 'id="login"' in client.get("/register").text and "Example" not in client.get("/login").text


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("standards_dir", "/etc"),
        ("standards_dir", "../"),
        ("standards_dir", "link"),
        ("equipment.balance.port", "/etc/hostname"),
        ("equipment.balance.port", "/dev/../etc/hostname"),
    ],
)
def test_the_lab_form_gives_no_file_of_the_server(lab, field, value, tmp_path_factory):
    Path("link").symlink_to(tmp_path_factory.mktemp("elsewhere"))
    manager = browser_of(lab, "mia")
    fields = {"seen": seen_on(manager, "/lab"), "equipment.balance.protocol": "mt-sics", field: value}
    assert manager.post("/lab", json={"fields": fields}).json()["detail"][0]["field"] == field
    assert lab.lab_file.read_text(encoding="utf-8") == LAB


def test_a_network_needs_users_and_tls(cli):
    options = tls_options()
    assert "needs users" in cli("serve", *options).err
    add_people(Workspace(Path()))
    for given, said in (
        (options[:2], "needs TLS"),
        (options[:4], "needs TLS"),
        ((*options[:5], "tls.pem"), "its own key"),
        ((*options[:5], "gone.key"), "gone.key"),
        ((*options[:2], "--proxy", "*"), "IP address"),
        ((*options, "--demo"), "this computer only"),
    ):
        refused = cli("serve", *given)
        assert refused.code == 2 and said in refused.err


def test_only_the_named_proxy_is_believed(lab):
    app = create_app(lab, Network(proxy="127.0.0.2"))
    forwarded = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "made-up, 127.0.0.9"}

    def through(peer, **headers):
        client = TestClient(app, base_url="http://lab.example", client=(peer, 1), headers=forwarded | headers)
        return log_in(client, "tom")

    assert through("127.0.0.3").status_code == 403
    assert through("127.0.0.2", **{"X-Forwarded-Proto": "http"}).status_code == 403
    assert through("127.0.0.2", Origin="https://other.example").status_code == 403
    cookie = through("127.0.0.2", Origin="https://lab.example").headers["set-cookie"]
    assert all(flag in cookie for flag in ("Secure", "HttpOnly", "SameSite=lax"))
    assert next(find_entries(lab.database, HistoryFilter("user"))).reason == "127.0.0.9"
