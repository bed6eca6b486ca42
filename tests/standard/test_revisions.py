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
    ("astm-e542:2012", 1): "1a9b971a478e8eeeb52ac27c76df9a74dd4728c6233649aea3babfafeef09225",
    ("iso-4787:2021", 2): "3e49e50849d01302bfbf5176512d3570821c21592f3106588acdf322e0919dc7",
    ("iso-8655:2002", 2): "e07e7bb2c5ec0a7f3c7262a33f2c5aac26c95d430e287e023696ca91369acddb",
    ("iso-8655:2022", 2): "9d78a1cf7f698d4cf815cac9ed827d4c66cbb5e4fc7daa8e4a1550ac2d47c033",
    ("jis-k-0970:2013", 2): "ef76df7dc236135fc56aad4675ebf143f1eb572cd37bfc3f11c3ffb5971b3c51",
    ("jis-r-3505:1994", 1): "fe18b66784cf9c089f9c08d1eed414c30bef38092d1fb52454e2aad9609b64f5",
    ("jjf-meng-083:2024", 2): "e2a14e88d59a78fba64b772c4d40c8ad3c4b8441c430e10025b6f0b7b3c9ba6c",
    ("jjg-196:2006", 1): "2ba13efb4b224191c61bc7be25a017cc7b893a8ed61720097795e514d7a56362",
    ("jjg-646:2006", 1): "a618a2acd4e37f4e94f3cd3dacaa0f01cf293a599a69d4cde2a68247d8966399",
    ("routine-check:1", 1): "dc3837b2a01609549700fc39bbcfa7b370638e71cd97c9baacd1ac6e436daa05",
    ("syringe-pump-position:1", 2): "6061486e5d5c8c4595b64a7e61de6e8b36f0ec1aa3f77f3deb9fa6fc858ff0b8",
    ("syringe-pump-volume:1", 2): "00ac5187419f3b8bef162bdea57b6dfa2f68f361f5ea1330f6c4dc9128eb30aa",
}


def test_a_shipped_standard_changes_only_with_its_revision(cli):
    shipped = [
        volucert.load_standard(one["id"]) for one in json.loads(cli("standards", "list", "--json").out)
    ]
    assert {one.id for one in shipped} == {name for name, _ in REVISIONS}
    for standard in shipped:
        assert standard.sha256 == REVISIONS[standard.id, standard.revision], standard.id
