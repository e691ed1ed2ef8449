import pytest

from stormroute.errors import InputWarning
from stormroute.forecasts.units import unit_of
from tests.support.forecasts import converted, hourly, issued, onset, refused


def labelled(unit, values, name="t2m"):
    return hourly(**{f"{name} ({unit})": values})


@pytest.mark.parametrize(
    ("text", "name", "scale"),
    [
        ("degrees_Celsius", "°C", 1),
        ("degF", "°F", 5 / 9),
        ("kg m**-2", "mm", 1),
        ("kg/m^2", "mm", 1),
        ("kg m-2 s-1", "mm/s", 3600),
        ("m of water equivalent", "m", 1000),
        ("mm hr-1", "mm/h", 1),
        ("m/s", "m/s", 3_600_000),
        ("inches per hour", "inch/h", 25.4),
    ],
)
def test_units_are_read_as_files_spell_them(text, name, scale):
    assert unit_of(text)[:2] == (name, scale)


@pytest.mark.parametrize(
    "text",
    [labelled("°F", [33, 31]), labelled("K", [274.15, 272.15]), hourly(t2m=[274.15, 272.15])],
)
def test_each_scale_freezes_at_the_same_time(save, text):
    assert onset(save(text)) == 0.5


def test_a_label_that_the_values_contradict_is_refused_until_the_unit_is_named(save):
    file = save(labelled("K", [1, -1]), "wrong.csv")
    assert 'wrong.csv: "t2m" runs from -1 to 1, but the file says "K"' in refused(file)
    assert onset(file, unit=["C"]) == 0.5
    assert "but --unit says K" in refused(file, unit=["K"])


def test_a_unit_that_the_values_contradict_is_refused(save):
    assert "but --unit says °C" in refused(save(hourly(t2m=[274, 272])), unit=["C"])


def test_what_may_be_fahrenheit_needs_its_unit(save):
    file = save(hourly(temperature=[33, 31]))
    assert "but the file gives no unit" in refused(file)
    assert onset(file, unit=["fahrenheit"]) == 0.5


def test_the_unit_leaves_rightly_labelled_observations_alone(save):
    forecast, observed = save(labelled("K", [1, -1, -1])), save(labelled("F", [35, 33, 31]))
    assert issued(forecast, actual=observed, unit=["C"]) == {0: [0.5]}
    assert onset(forecast, actual=observed, unit=["C"]) == 1.5


def test_the_unit_of_observations_leaves_a_rightly_labelled_forecast_alone(save):
    forecast, observed = save(labelled("F", [33, 31, 31])), save(labelled("K", [3, 1, -1]))
    for flags in ({"unit": ["C"]}, {"actual_unit": ["C"]}):
        assert issued(forecast, actual=observed, **flags) == {0: [0.5]}
        assert onset(forecast, actual=observed, **flags) == 1.5


def test_the_unit_of_a_temperature_leaves_the_precipitation_alone(save):
    file = save(hourly(**{"t2m (K)": [-1, -1, -1], "precip (inch)": [0, 0, 0.01]}))
    _, summary = converted(file, "snow", unit=["C"])
    assert summary.forecast[:2] == [
        'Precipitation is "precip", in inch, for the period up to its time.',
        'Air temperature is "t2m", in °C.',
    ]


def test_millimetres_that_are_labelled_as_metres_are_refused(save):
    assert 'the file says "m"' in refused(save(labelled("m", [0, 2.5], "rain")), "rain")


def test_a_unit_that_fits_nothing_is_said_to_be_idle(save):
    with pytest.warns(InputWarning, match="no variable needed mm"):
        assert onset(save(hourly(t2m=[1, -1])), unit=["mm"]) == 0.5
    assert '--unit is "furlongs"' in refused(save(hourly(t2m=[1, -1])), unit=["furlongs"])
