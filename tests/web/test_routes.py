import json
import re
import tomllib

import pytest
import tomli_w
import volucert
from helpers import EXAMPLES, RECORDS, client_for, evaluated, house, judged, record, result_of

TOML = {"content-type": "application/toml"}


@pytest.fixture
def client():
    return client_for("bench")


def as_json(data):
    return json.loads(json.dumps(data, default=str))


def start(client, standard="iso-8655:2022", **fields):
    url = client.post("/jobs", params={"standard": standard}).json()["go"]
    answer = client.post(
        url, json={"fields": {"instrument.nominal": "100 uL", "conditions.water_temperature": "21"} | fields}
    ).json()
    return url, re.findall(r'class="reading" name="([^"]+)"', answer["parts"]["grid"])


def test_the_api_gives_what_the_command_line_gives(client):
    assert client.post("/api/evaluate", json=as_json(record())).json() == judged(record())
    assert client.post("/api/evaluate", content=tomli_w.dumps(record()), headers=TOML).json() == judged(
        record()
    )
    assert client.post("/api/certify?lang=ja+en", json=as_json(record())).content == volucert.certify(
        result_of(record()), "ja+en"
    )
    description = client.get("/openapi.json").json()
    assert (
        set(description["paths"]) > {"/api/evaluate", "/api/certify"}
        and "Series" in description["components"]["schemas"]
    )


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"conditions": {"humidty": 5}}, "conditions.humidty"),
        ({"lab": str(EXAMPLES / "lab.toml")}, "lab"),
        ({"series": [{"file": str(EXAMPLES / "weighings.csv")}]}, "series[1].file"),
        ({"standard": str(EXAMPLES / "../standards/iso-8655-2022.toml")}, "standard"),
        *(
            ({"lab": {key: str(EXAMPLES)}}, f"lab.{key}")
            for key in ("logo", "seal", "signing_key", "standards_dir", "locales_dir", "templates_dir")
        ),
        ({"lab": {"signatures": {"Approver": str(EXAMPLES / "logo.png")}}}, "lab.signatures.Approver"),
    ],
)
def test_bad_input_and_any_path_get_422_with_the_field(client, changes, field):
    response = client.post("/api/certify", json=as_json(record(**changes)))
    assert (response.status_code, response.json()["detail"][0]["field"]) == (422, field)


@pytest.mark.parametrize(
    "body", ["[" * 100_000, "[]", '{"a": 1, "a": 2}', '{"standard": "\\ud800", "\\ud800": NaN}', b"\xff"]
)
def test_a_body_that_is_no_record(client, body):
    assert (
        client.post("/api/evaluate", content=body, headers={"content-type": "application/json"}).status_code
        == 422
    )


def test_the_guard(client):
    assert client.get("/", headers={"host": "example.invalid"}).status_code == 403
    for origin in ("http://example.invalid", "http://127.0.0.1:1", "null"):
        assert client.post("/jobs", headers={"origin": origin}).status_code == 403
    assert client.post("/api/evaluate", content=bytes(20_000_001)).status_code == 413
    assert client.post("/api/evaluate", content=iter([bytes(11_000_000)] * 2)).status_code == 413
    assert "default-src 'self'" in client.get("/").headers["content-security-policy"]
    assert client.get("/jobs/..%2Flab").status_code in (404, 422)


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_an_uploaded_record_loses_nothing(examples, path):
    client = client_for((examples / tomllib.loads(path.read_text(encoding="utf-8"))["lab"]).parent)
    url = client.put("/jobs", content=path.read_bytes()).json()["go"]
    assert client.get(url).status_code == 200
    assert judged(client.get(f"{url}/record.toml").text) == evaluated(path).to_dict()


def test_the_grid_follows_the_standard_and_keeps_readings(client):
    url, cells = start(client, **{"instrument.minimum": "10 uL", "instrument.channels": "8"})
    assert len(cells) == 3 * 8 * 10
    client.post(url, json={"fields": {cells[0]: "99.71"}})
    assert (
        'value="99.71"'
        in client.post(
            url, json={"fields": {"instrument.nominal": "200 uL", "instrument.channels": ""}}
        ).json()["parts"]["grid"]
    )
    assert 'value="99.71"' in client_for("bench").get(url).text


def test_the_page_brings_a_font_for_chinese_and_japanese(client):
    (address,) = set(re.findall(r"url\((.*?\.otf)\)", client.get("/static/workbench.css").text))
    font = client.get(address)
    assert font.content.startswith(b"OTTO") and "max-age" in font.headers["cache-control"]
    assert client.get("/").headers["cache-control"] == "no-store"


def test_a_users_standard_brings_its_own_form():
    client = client_for(
        "bench",
        standards_dirs=[
            house(attributes={"colour": {"title": "Colour of the cap", "choices": {"red": "Red"}}})
        ],
    )
    assert "Colour of the cap" in client.get(start(client, "house:1")[0]).text


@pytest.mark.parametrize(
    ("typed", "words"), [("9x", "does not fit"), ("US,+0099.20 mg", "unstable"), ("9971", "delivery 2")]
)
def test_a_wrong_reading_is_marked_and_there_is_no_verdict(client, typed, words):
    url, cells = start(client)
    answer = client.post(
        url, json={"fields": {cells[0]: "ST,+0.09971 g", cells[1]: typed, cells[2]: "99.8"}}
    ).json()
    assert (
        answer["detail"][0]["field"] == cells[1]
        and words in answer["detail"][0]["message"]
        and 'id="verdict"' not in answer["parts"]["live"]
    )


@pytest.mark.parametrize("lang", ["en", "zh", "ja"])
def test_every_page_opens_before_and_after_an_issue(examples, lang):
    client = client_for(examples)
    urls = [
        "/",
        "/lab",
        "/register",
        "/due",
        "/standards?id=iso-4787:2021",
        "/verify",
        "/history?serial=A17-2204",
        "/changes",
        "/changes/audit",
        "/lab/backup",
    ]
    assert [client.get(url, headers={"accept-language": lang}).status_code for url in urls] == [200] * 10
    url = client.put("/jobs", content=(examples / "pipette.toml").read_bytes()).json()["go"]
    client.post(url, json={"fields": {"lang": lang}})
    issued = client.post(f"{url}/issue").json()["go"]
    assert [client.get(url, headers={"accept-language": lang}).status_code for url in [*urls, issued]] == [
        200
    ] * 11
    pdf = client.get(issued.replace("?", "/certificate.pdf?")).content
    assert "No fault found" in client.put("/verify", content=pdf).json()["parts"]["report"]
    url = client.post(issued.replace("?", "/amend?")).json()["go"]
    client.post(
        url, json={"fields": {"certificate.reason": "Typo", "certificate.approved_by": "Second Approver"}}
    )
    assert client.post(f"{url}/issue").status_code == 200
    assert "was replaced" in client.put("/verify", content=pdf).json()["parts"]["report"]
