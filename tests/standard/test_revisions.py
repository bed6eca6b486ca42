"""`verify` takes a standard that differs from the shipped one of the same revision for a forgery.

So a change needs a higher `revision`, and a new line here.
"""

import json

import volucert

REVISIONS = {
    ("iso-4787:2021", 1): "d919b972156ec618f8d48c3cde7810641bf0380fe3069d4a1a1c3996de5dbbcd",
    ("iso-8655:2002", 1): "3fe4336777862baacb47da9ae0346578ae649fa13317110121c67e08e2b4745d",
    ("iso-8655:2022", 1): "715d9cc89bdc94cbb315080346d71a7b807a09efd7e070ac738673ff97759923",
    ("jis-k-0970:2013", 1): "7fd29b3d1b1bb7f7577e193bf646bcdd64889813f40fcca370d205eeda1dca4c",
    ("jjf-meng-083:2024", 1): "a3466e2b686bbc49af71d7161ad790af3ce3524adc953b00fbc8dba76e8813db",
    ("syringe-pump-position:1", 1): "122c45f88f2bd813a9c2e85b9de467f91b86497a87389e9485df0c2f9d35adba",
    ("syringe-pump-volume:1", 1): "121f6a07505c62740f12fe8b0ce9c2c681b3e43a533fa245036832eeabd7ad0a",
}


def test_a_shipped_standard_changes_only_with_its_revision(cli):
    shipped = [
        volucert.load_standard(one["id"]) for one in json.loads(cli("standards", "list", "--json").out)
    ]
    assert {one.id for one in shipped} == {name for name, _ in REVISIONS}
    for standard in shipped:
        assert standard.sha256 == REVISIONS[standard.id, standard.revision], standard.id
