import pytest

from stormroute.formats.units import LENGTH, SPEED, TIME, WEIGHT
from stormroute.maps.service.units import RATE, time_text


@pytest.mark.parametrize(
    ("measure", "text", "size"),
    [
        (TIME, "2 h", 7200),
        (TIME, "1h 30min", 5400),
        (TIME, "1,5 Hours", 5400),
        (WEIGHT, "8\u00a0t", 8000),
        (WEIGHT, "8,000 kg", 8000),
        (WEIGHT, "10 000 kg", 10_000),
        (WEIGHT, "9 short tons", 8164.66),
        (LENGTH, "12' 6\"", 3.81),
        (SPEED, "25 mph", 40.2336),
        (SPEED, "40 km / h", 40),
        (RATE, "20 g/m²", 20),
        (RATE, "70 kg per lane-km", 20),
    ],
)
def test_a_quantity_is_read_in_any_usual_spelling(measure, text, size):
    assert measure.read(text) == pytest.approx(size)


@pytest.mark.parametrize(
    ("measure", "text"),
    [
        (TIME, "2"),
        (TIME, "30 m"),
        (TIME, "-2 h"),
        (TIME, "1 h 30"),
        (WEIGHT, "8 tons"),
        (WEIGHT, "8,500 t"),
        (WEIGHT, "8.000 kg"),
    ],
)
def test_what_could_mean_two_things_is_not_read(measure, text):
    assert measure.read(text) is None


def test_a_duration_reads_back_as_itself():
    for seconds in (0, 45, 60, 90, 600, 3600, 9000, 200 * 3600):
        assert TIME.read(time_text(seconds)) == seconds
