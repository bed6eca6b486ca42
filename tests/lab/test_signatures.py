"""Who signs, and what the certificate says of it."""

import io
import json
import re
import sys
import tomllib

import pytest
import volucert
from helpers import EXAMPLES, client_for, pages, refusal, save
from lab_people import PASSWORD, browser_of, program_of, record_to_send, started, submitted, token_of
from office_day import STANDARD, masses
from volucert._lab.database.audit import audit
from volucert._lab.reviews.queue import under_review
from volucert._lab.settings.lab_file.editing import change_lab


def printed(client, number):
    return " ".join(pages(client.get(f"/api/v1/certificates/{number}/pdf").content))


def syringe():
    record = tomllib.loads((EXAMPLES / "micro-syringe.toml").read_text(encoding="utf-8"))
    lab = tomllib.loads((EXAMPLES / "lab.toml").read_text(encoding="utf-8"))
    entries = {role: lab["equipment"][name] for role, name in lab["default_equipment"].items()}
    record["equipment"] = entries | {
        role: lab["equipment"][name] for role, name in record.get("equipment", {}).items()
    }
    return json.loads(json.dumps(record, default=str))


def test_the_certificate_has_each_name_time_and_meaning_and_no_typed_name(lab):
    tom, ann = program_of(lab, "tom"), program_of(lab, "ann")
    typed = {f"certificate__{key}": "Impostor" for key in ("calibrated_by", "checked_by", "approved_by")}
    url, version = started(tom, record_to_send(**typed))
    forged = {"changes": {"certificate": {"approved_by": "Impostor"}}, "reason": "x"}
    assert "cannot be typed" in tom.patch(url, json=version | forged).text
    tom.post(
        url.replace("/api/v1/calibrations", "/jobs"), json={"fields": {"certificate.approved_by": "Impostor"}}
    )
    version = {"version": tom.get(url).json()["version"]}
    tom.post(f"{url}/submit", json=version)
    for password in ("", "wrong"):
        assert ann.post(f"{url}/approve", json=version | {"password": password}).status_code == 403
    signing = version | {"password": PASSWORD, "person": "Impostor"}
    assert [ann.post(f"{url}/approve", json=signing).json()["number"] for _ in range(2)] == ["C-1", "C-1"]
    text, signatures = printed(ann, "C-1"), ann.get(url).json()["record"]["certificate"]["signatures"]
    assert [(one["meaning"], one["name"]) for one in signatures] == [
        ("submitted", "Tom Technician"),
        ("approved", "Ann Approver"),
    ]
    assert all(one["name"] in text and one["time"][11:16] in text for one in signatures)
    assert "Impostor" not in text and volucert.verify(lab.register.get("C-1").pdf, register=lab.register).ok
    assert audit(lab.database).ok


@pytest.mark.parametrize("part", ["took", "changed", "excluded", "submitted"])
def test_nobody_approves_a_calibration_that_they_had_a_hand_in(lab, part):
    tom, tina, readings = program_of(lab, "tom"), program_of(lab, "tina"), masses("100 µL")
    url, version = started(tom, record_to_send(readings[:9] if part == "took" else readings))
    changes = {
        "changed": {"readings": ["99.71", *readings[1:]]},
        "excluded": {"exclude": [{"delivery": 1, "reason": "Bubble"}]},
    }
    if part == "took":
        version = tina.post(f"{url}/readings", json={"key": "a", "series": 0, "value": "99.7 mg"}).json()
    elif part in changes:
        version = tina.patch(
            url, json=version | {"changes": {"series": [changes[part]]}, "reason": "Slip"}
        ).json()
    version = {"version": version["version"]}
    assert (tina if part == "submitted" else tom).post(f"{url}/submit", json=version).status_code == 200
    refused = tina.post(f"{url}/approve", json=version | {"password": PASSWORD})
    assert refused.status_code == 403 and "a second person must" in refused.text


def test_review_collects_a_checker_and_an_approver_where_the_standard_wants_both(lab):
    tom, carl, ann = (program_of(lab, login) for login in ("tom", "carl", "ann"))
    url, version = started(tom, syringe())
    assert tom.post(f"{url}/issue", json=version).status_code in (409, 422)
    assert tom.post(f"{url}/submit", json=version).status_code == 200
    signing = version | {"password": PASSWORD}
    assert ann.post(f"{url}/approve", json=signing | {"role": "approved_by"}).status_code == 409
    assert carl.post(f"{url}/approve", json=signing).json()["number"] is None
    assert "another person must approve" in carl.post(f"{url}/approve", json=signing).text
    assert ann.post(f"{url}/approve", json=signing).json()["number"] == "C-1"
    assert all(name in printed(ann, "C-1") for name in ("Tom Technician", "Carl Checker", "Ann Approver"))


@pytest.mark.sqlite_only
def test_a_change_after_the_check_needs_a_new_check(lab):
    tom, carl, ann = (program_of(lab, login) for login in ("tom", "carl", "ann"))
    url, signing = submitted(tom, syringe())
    carl.post(f"{url}/approve", json=signing)
    change = {"version": signing["version"], "changes": {"customer": {"name": "Other"}}, "reason": "Slip"}
    version = {"version": tom.patch(url, json=change).json()["version"]}
    assert ann.post(f"{url}/approve", json=signing).status_code == 409
    tom.post(f"{url}/submit", json=version)
    assert ann.post(f"{url}/approve", json=signing | version).json()["number"] is None


@pytest.mark.sqlite_only
def test_with_no_users_review_collects_both_names_too(workspace):
    client, record = client_for("."), syringe()
    record["certificate"] = {key: one for key, one in record["certificate"].items() if key[-5:] != "ed_by"}
    record["certificate"]["calibrated_by"] = "Tom"
    url, signing = submitted(client, record)
    numbers = [client.post(f"{url}/approve", json=signing | {"person": one}).json()["number"] for one in "CA"]
    stated = client.get(url).json()["record"]["certificate"]
    assert (numbers, stated["checked_by"], stated["approved_by"]) == ([None, "C-1"], "C", "A")
    assert "signatures" not in stated


def test_an_approver_signs_together_what_was_opened(lab):
    tom, ann = program_of(lab, "tom"), browser_of(lab, "ann")
    tom.post("/api/v1/orders", json={"number": "o1", "standard": STANDARD, "customer": {"name": "C"}})
    records = [record_to_send(certificate__order="o1", instrument__serial=f"S-{one}") for one in range(4)]
    urls = [submitted(tom, record)[0] for record in records]
    names = [url.rpartition("/")[2] for url in urls]
    for name in names[:3]:
        ann.get(f"/review/{name}")
    ticks = dict.fromkeys(re.findall(r'name="(sign [^"]+)"', ann.get("/order/sign?number=o1").text), "on")
    assert [tick.split()[1] for tick in ticks] == names[:3]
    change = {
        "changes": {"instrument": {"asset": "A"}},
        "version": tom.get(urls[1]).json()["version"],
        "reason": "x",
    }
    tom.patch(urls[1], json=change)
    ticks[f"sign {names[3]} approved_by {under_review(lab, names[3]).review.digest}"] = "on"
    assert ann.post("/order/sign?number=o1", json={"fields": ticks | {"password": "x"}}).status_code == 403
    said = ann.post("/order/sign?number=o1", json={"fields": ticks | {"password": PASSWORD}}).json()["said"]
    assert [tom.get(url).json()["number"] for url in urls] == ["C-1", None, "C-2", None]
    assert "has changed" in said[1] and "open it first" in said[3]


def test_the_command_line_and_python_need_a_token_and_obey_review(lab, cli, monkeypatch):
    path = save("r.toml", record_to_send(certificate__approved_by="Impostor") | {"lab": "lab.toml"})
    issue, result = ("issue", path, "--register", lab.database), volucert.evaluate(volucert.load_record(path))
    register = volucert.Register(str(lab.database))
    assert "needs a token" in cli(*issue).err and "needs a token" in refusal(register.issue, result)
    assert "may not do this" in refusal(register.issue, result, token=token_of(lab, "mia"))
    assert "needs a token" in cli("order", "new", "o1", "--customer", "C", "--standard", STANDARD).err
    monkeypatch.setenv("VOLUCERT_TOKEN", token_of(lab, "tom"))
    assert cli(*issue).code == 0
    text = " ".join(pages(register.get("C-1").pdf))
    assert "Tom Technician" in text and "Impostor" not in text
    change_lab(lab.lab_file, {("review",): True})
    lab.lab()
    assert "submit it for review" in cli(*issue).err and "submit it for review" in refusal(
        register.issue, result
    )


@pytest.mark.sqlite_only
def test_the_command_line_approves_with_a_token_and_the_password(lab, cli, monkeypatch):
    name = submitted(program_of(lab, "tom"))[0].rpartition("/")[2]
    assert "needs a token" in cli("review", "approve", name, "--by", "Ann Approver").err
    monkeypatch.setenv("VOLUCERT_TOKEN", token_of(lab, "ann"))
    assert "--password-stdin" in cli("review", "approve", name).err
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(PASSWORD.encode())))
    assert "cannot be typed" in cli("review", "approve", name, "--by", "Carl Checker").err
    assert cli("review", "approve", name, "--password-stdin").out == "C-1\n"


@pytest.mark.sqlite_only
def test_a_record_cannot_bring_signatures_of_its_own(lab):
    signature = {"meaning": "approved", "name": "Impostor", "time": "2026-01-01T10:00:00+00:00"}
    names = {
        "certificate__signatures": [signature],
        "certificate__approved_by": "X",
        "certificate__number": "1",
    }
    record, tom = record_to_send(**names), program_of(lab, "tom")
    assert tom.post("/api/certify?own_lab=true", json=record).status_code == 403
    pdfs = [
        tom.post("/api/certify?own_lab=true&draft=true", json=record).content,
        volucert.certify(
            volucert.evaluate(volucert.load_record(save("r.toml", record | {"lab": "lab.toml"})))
        ),
    ]
    url, version = started(tom, record)
    pdfs.append(lab.register.get(tom.post(f"{url}/issue", json=version).json()["number"]).pdf)
    assert not any("Impostor" in " ".join(pages(pdf)) for pdf in pdfs)


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"limits": {"systematic": "5 %"}}, 403),
        ({"conditions": {"humidity": 60}}, 403),
        ({"customer": {"address": "B"}}, 200),
    ],
)
def test_nobody_approves_a_result_that_they_moved(lab, changes, status):
    tom, tina = program_of(lab, "tom"), program_of(lab, "tina")
    url, version = started(tom)
    version = {
        "version": tina.patch(url, json=version | {"changes": changes, "reason": "x"}).json()["version"]
    }
    tom.post(f"{url}/submit", json=version)
    assert tina.post(f"{url}/approve", json=version | {"password": PASSWORD}).status_code == status


@pytest.mark.sqlite_only
def test_an_amendment_keeps_who_did_the_work_and_a_log_from_elsewhere_is_marked(lab):
    tom, tina, ann = (program_of(lab, login) for login in ("tom", "tina", "ann"))
    url, signing = submitted(tina)
    ann.post(f"{url}/approve", json=signing)
    record = ann.get(url).json()["record"]
    replacing = record | {"certificate": {"replaces": "C-1", "reason": "x"}}
    assert "from its certificate" in tom.post("/api/v1/calibrations", json=replacing).text
    copy = tom.post("/api/v1/certificates/C-1/amend").json()
    url = f"/api/v1/calibrations/{copy['id']}"
    change = {"version": copy["version"], "changes": {"certificate": {"reason": "Slip"}}}
    signing["version"] = tom.patch(url, json=change).json()["version"]
    tom.post(f"{url}/submit", json={"version": signing["version"]})
    assert tom.get(url).json()["record"]["certificate"]["calibrated_by"] == "Tina Technician"
    assert [one.post(f"{url}/approve", json=signing).status_code for one in (tina, ann)] == [403, 200]
    assert (
        "Tina Technician (imported)"
        in tom.get(started(tom, record)[0].replace("/api/v1/calibrations", "/review")).text
    )
