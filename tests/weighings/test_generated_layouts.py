import volucert
from hypothesis import given, settings
from hypothesis import strategies as st
from weighing_files import deliveries
from weighings.layouts import written


def is_read(seed):
    """False if it is refused. A misreading fails the test."""
    file = written(seed)
    try:
        found = deliveries(file.text, nominal=file.nominal)
    except volucert.InputError:
        return False
    assert found == file.deliveries, file.text
    return True


@settings(max_examples=300)
@given(st.integers(0, 2**32))
def test_known_readings_are_read_exactly_or_refused(seed):
    is_read(seed)


def test_most_are_read():
    assert sum(map(is_read, range(300))) >= 285
