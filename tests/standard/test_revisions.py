"""`verify` takes a standard that differs from the shipped one of the same revision for a forgery.

So a change needs a higher `revision`, and a new line in standards/released/hashes.toml.
"""

from volucert._standard import Catalogue
from volucert._standard.standard_file import shipped_part


def test_a_shipped_standard_changes_only_with_its_revision():
    catalogue, hashes = Catalogue(shipped_only=True), shipped_part("released/hashes")["hashes"]
    assert set(catalogue.files) == set(hashes)
    for name in catalogue.files:
        standard = catalogue.get(name)
        assert list(hashes[name]) == [str(number) for number in range(1, standard.revision + 1)], name
        assert standard.sha256 == hashes[name][str(standard.revision)], name
