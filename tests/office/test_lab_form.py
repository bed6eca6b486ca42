"""The lab form, and the comments of the file that it edits."""

import tomllib
from pathlib import Path

import lxml.html
import pytest
from helpers import EXAMPLES, client_for, judged, record, refusal, seen_on
from hypothesis import given
from hypothesis import strategies as st
from volucert._lab.settings.lab_file.comments import comments_of, rewritten
from volucert._lab.settings.lab_settings import Lab, change_lab
from volucert._record import Equipment, load_lab
from volucert._web.pages.lab_work.lab.lab_fields import LOGINS

COMMENTED = """\
# Our laboratory
format = 1
Name = "Old name"  # as registered

[default_equipment]
balance = "first"

# The first balance
[equipment.first]
role = "balance"
"Valid Until" = 2027-01-31  # ask in December

[equipment.first.accuracy]
half_width = 0.02
distribution = "triangular"
dof = 12

# The second balance
[equipment.second]
role = "balance"

# Small volumes
[[cmc]]
up_to = "10 µL"
expanded = "0.05 µL"

# Large volumes
[[cmc]]
up_to = "1 mL"  # assessed in 2025
expanded = "0.1 %"
"""


def typed(client, url="/lab"):
    """What a browser sends of the form, untouched."""
    fields = {}
    for one in lxml.html.fromstring(client.get(url).text).xpath("//form[@data-url]//*[@name]"):
        if one.get("type") == "checkbox":
            fields[one.name] = "on" if one.checked else ""
        elif one.tag == "select":
            fields[one.name] = one.value if one.xpath("option[@selected]") else one.value_options[0]
        elif one.get("type") != "radio" or one.checked:
            fields[one.name] = one.value or ""
    return fields


def save(client, changes=(), **action):
    return client.post("/lab", params=action, json={"fields": typed(client) | dict(changes)})


def stored():
    return Path("lab.toml").read_text(encoding="utf-8")


@pytest.fixture
def client():
    Path("lab.toml").write_text(COMMENTED, encoding="utf-8")
    return client_for(".")


@pytest.mark.parametrize("text", [COMMENTED, (EXAMPLES / "lab.toml").read_text(encoding="utf-8")])
def test_saving_an_untouched_form_changes_nothing(text):
    Path("lab.toml").write_text(text, encoding="utf-8")
    assert save(client_for(".")).status_code == 200
    assert stored() == text


def test_a_change_touches_its_own_line_alone(client):
    save(client, {"name": "New name", "equipment.first.valid_until": "2028/1/31"})
    assert stored() == COMMENTED.replace("Old name", "New name").replace("2027-01-31", "2028-01-31")


def test_a_new_key_goes_above_the_comment_of_the_next_table(client):
    save(client, {"equipment.second.serial": "B-2"})
    assert 'role = "balance"\nserial = "B-2"\n\n# Small volumes\n[[cmc]]' in stored()


def test_removing_keeps_the_comments_of_what_stays(client):
    save(client, {"cmc[1].up_to": "", "cmc[1].expanded": ""}, action="remove", target="second")
    data = tomllib.loads(stored())
    assert list(data["equipment"]) == ["first"] and data["cmc"] == [{"up_to": "1 mL", "expanded": "0.1 %"}]
    assert comments_of(stored()) == comments_of(COMMENTED) and not list(Path().glob("*.bak"))


def test_a_comment_that_goes_with_its_line_is_kept_in_a_backup(client):
    said = save(client, action="remove", target="first").json()["said"]
    (backup,) = Path().glob("lab.*.bak")
    assert backup.name in said[1] and backup.read_text(encoding="utf-8") == COMMENTED
    assert "# The second balance\n[equipment.second]" in stored()
    assert load_lab(Path("lab.toml")).default_equipment == {}


def test_windows_line_ends_and_a_chinese_encoding_survive():
    text = '# 实验室的基本信息和地址\r\nname = "示例计量校准实验室"\r\naddress = "示例市示例路一号"\r\n'
    Path("lab.toml").write_bytes(text.encode("gbk"))
    change_lab(Path("lab.toml"), {("strict",): True})
    assert Path("lab.toml").read_bytes().decode() == text + "strict = true\r\n"


def test_a_new_lab_file_is_strict():
    save(client_for("."), {"name": "New"})
    lab = load_lab(Path("lab.toml"))
    assert lab.strict and lab.name == "New" and lab.default_equipment == {"balance": "balance-1"}


def test_every_key_of_the_lab_file_has_a_field(client):
    names = {name.partition(":")[0] for name in typed(client)}
    elsewhere = {"format", "equipment", "default_equipment", "cmc", "models", "confirmed", "signatures"}
    assert set(Lab.model_fields) - names == elsewhere | {
        "logo",
        "seal",
        "accreditation_mark",
        "had_accreditation_mark",
        *(field.name for field in LOGINS),  # shown once there are users
    }
    listed = {name.partition("[")[0].removesuffix(".reference") for name in names}
    assert {f"equipment.first.{key}" for key in Equipment.model_fields} - listed == {
        "equipment.first.out_of_service"
    }


def test_each_kind_of_field_reaches_the_file(client):
    for name in ("a.json", "b.json"):
        Path(name).touch()
    changes = {
        "review": "on",
        "authority:zh": "授权",
        "form": "compact",
        "annex": "false",
        "profiles": "a.json\nb.json",
        "default.balance": "second",
        "equipment.first.accuracy": "0.04 mg",
        "equipment.second.drift": "0.01 mg",
        "equipment.second.drift:k": "2.5",
        "equipment.second.port": "COM3",
        "equipment.second.protocol": "sbi",
        "equipment.second.data_bits": "7",
        "cmc[3].up_to": "1 L",
        "cmc[3].expanded": "0.1 mL",
        "cmc[3].kind": "flask",
    }
    assert save(client, changes).status_code == 200
    data = tomllib.loads(stored())
    assert [data[key] for key in ("review", "authority", "form", "annex")] == [
        True,
        {"zh": "授权"},
        "compact",
        False,
    ]
    assert data["profiles"] == ["a.json", "b.json"] and data["default_equipment"] == {"balance": "second"}
    assert data["equipment"]["first"]["accuracy"] == {
        "half_width": "0.04 mg",
        "distribution": "triangular",
        "dof": 12,
    }
    assert data["equipment"]["second"] == {
        "role": "balance",
        "drift": {"expanded": "0.01 mg", "k": 2.5},
        "port": "COM3",
        "protocol": "sbi",
        "data_bits": 7,
    }
    assert data["cmc"][2] == {"up_to": "1 L", "expanded": "0.1 mL", "kind": "flask"}
    assert comments_of(stored()) == comments_of(COMMENTED)


@pytest.mark.parametrize(
    ("field", "text", "words"),
    [
        ("equipment.first.resolution", "0.01 mL", "does not fit"),
        ("equipment.first.valid_until", "31/01/2027", "not a date"),
        ("cmc[1].expanded", "0.05", "give the unit"),
        ("templates_dir", "../elsewhere", "inside the workbench's folder"),
        ("signing_key", "/keys/lab.p12", "inside the workbench's folder"),
        ("fonts", "C:\\Fonts\\a.ttf", "inside the workbench's folder"),
        ("standards_dir", "absent", "put it there first"),
    ],
)
def test_a_fault_is_named_at_its_field_and_nothing_is_written(client, field, text, words):
    (problem,) = save(client, {field: text, "name": "New"}).json()["detail"]
    assert problem["field"] == field and words in problem["message"] and stored() == COMMENTED


def test_a_faulty_file_is_not_overwritten():
    Path("lab.toml").write_text("nmae = 1")
    assert "did you mean" in refusal(change_lab, Path("lab.toml"), {("name",): "New"})
    assert stored() == "nmae = 1"


def test_pictures_are_stored_shown_and_removed(client):
    picture = (EXAMPLES / "logo.png").read_bytes()
    client.put("/lab/images/seal", content=picture)
    client.put("/lab/signature", params={"person": "A. Approver"}, content=picture)
    assert client.get("/lab/signature", params={"person": "A. Approver"}).content == picture
    assert client.get("/lab/images/seal").content == picture
    assert client.put("/lab/signature", content=picture).status_code == 422
    assert client.put("/lab/images/logo", content=b"text").status_code == 422
    save(client, action="remove_signature", target="A. Approver")
    assert load_lab(Path("lab.toml")).signatures == {}


def test_a_ticked_figure_decides(client):
    def verdict():
        lab = load_lab(Path("lab.toml")).model_copy(update={"cmc": []})
        return judged(record(conditions={"humidity": 30}) | {"lab": lab})["verdict"]

    assert verdict() == "pass"
    client.post(
        "/lab/figures/iso-8655:2022",
        json={"fields": {"seen": seen_on(client, "/lab"), "rules.humidity": "on"}},
    )
    assert verdict() == "inconclusive"
    assert typed(client, "/lab/figures?standard=iso-8655:2022")["rules.humidity"] == "on"
    client.post(
        "/lab/figures/iso-8655:2022", json={"fields": {"seen": seen_on(client, "/lab"), "rules.humidity": ""}}
    )
    assert verdict() == "pass"


texts = st.text("ab \"'#\\\n[]=µ", max_size=8)


@given(st.lists(texts, max_size=4), st.sets(st.sampled_from(["first", "second", "third"])), texts)
def test_any_change_reads_back_with_the_comments_that_stand_alone(sizes, kept, name):
    wanted = tomllib.loads(COMMENTED)
    wanted["Name"] = name
    wanted["cmc"] = [{"up_to": size} for size in sizes]
    wanted["equipment"] = {key: wanted["equipment"].get(key, {"name": {"zh": name}}) for key in sorted(kept)}
    text = rewritten(COMMENTED, wanted)
    assert {"cmc": [], "equipment": {}} | tomllib.loads(text) == wanted
    assert {line for line in COMMENTED.splitlines() if line.startswith("#")} <= comments_of(text)
