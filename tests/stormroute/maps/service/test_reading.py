import re
from datetime import UTC, datetime

import pytest

from stormroute.errors import InputError, InputWarning
from stormroute.maps.choices import Choices
from stormroute.maps.service.summary import service_summary

PRIORITY = '[[priorities]]\nstreets = "primary"\n'
CALL_OUT = '[call_out]\nat = "2027-03-27 22:00"\ntime_zone = "Europe/London"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[truks]]", '"truks" is not a key of a service file. Did you mean "trucks"?'),
        ("[[trucks]]\nload = 8", "trucks[1].load is 8, but must be a weight with its unit"),
        ('[trucks]\nload = "8 kg"', 'trucks.load is "8 kg", but must be from 10 kg to 100 t.'),
        ("[trucks]\ncount = 0", "trucks.count is 0, but must be a whole number from 1"),
        ("[[trucks]]\n[[trucks]]", "trucks[1].name is missing"),
        ('[trucks]\ndepot = "Depo"', 'names "Depo", not a depot. Did you mean "Depot"?'),
        ('[trucks]\nback_by = "08:00"', "there is no call-out to count from"),
        ('[call_out]\nat = "25:00"', 'call_out.at is "25:00", but must be "now", a time'),
        ('[call_out]\ntime_zone = "London"', 'Did you mean "Europe/London"?'),
        (PRIORITY + 'promise = "soon"', 'promise is "soon", but must be such as "within 2 h"'),
        (PRIORITY + "rounds = 3", "priorities[1].repeat is missing"),
        ("[[priorities]]", "priorities[1].streets is missing"),
        ("[prices]\nper_km = nan", "prices.per_km is nan, but must be a number"),
        ("[prices]\nper_km = 1\nper_mile = 1", "prices has both per_km and per_mile"),
        ("[dislikes]\nu_turn = 30", "dislikes.u_turn is 30, but must be what you would drive"),
        ('[dislikes]\nturn_across_traffic = "9 s"', "driving_side is missing"),
        ('[[depots]]\nat = "50, 8"', "depots[1].at 50, 8 is nowhere near the map"),
        ('[[depots]]\nfile = "gone.kml"', "there is no such file. Or give the file with --depots."),
        ('[[stores]]\nname = "Barn"', "stores[1] has no position"),
        ("trucks = 4", "trucks is 4, but must be a table of keys"),
    ],
)
def test_a_slip_is_refused_by_its_key(serve, text, message):
    with pytest.raises(InputError, match=rf"service\.toml: .*{re.escape(message)}"):
        serve(text)


def test_times_of_the_clock_count_from_call_out_across_a_change_of_the_clocks(serve):
    text = f'{CALL_OUT}[trucks]\navailable_from = "11 pm"\nback_by = 08:00:00\n'
    scenario = serve(f'{text}{PRIORITY}promise = "by 06:00"').scenario
    assert scenario.start == "2027-03-27T22:00:00+00:00"
    assert (scenario.fleet.available, scenario.fleet.deadline) == (3600, 9 * 3600)
    assert scenario.priorities[0].after == 7 * 3600


@pytest.mark.parametrize(("at", "hours"), [("now", 0), ("04:30", 24)])
def test_a_call_out_with_no_date_is_the_next(serve, at, hours):
    start = serve(f'[call_out]\nat = "{at}"\ntime_zone = "Asia/Tokyo"').scenario.start
    assert start.endswith("+09:00")
    assert (
        -120 < (datetime.fromisoformat(start) - datetime.now(UTC)).total_seconds() <= hours * 3600
    )


def test_a_flag_beats_the_file_and_the_summary_says_so(serve):
    text = '[trucks]\ncount = 4\nload = "8 t"\n[map]\nskip = "primary"'
    served = serve(text, vehicles=2, capacity=3000, skip=["residential"], salt=10)
    fleet = served.scenario.fleet
    assert (fleet.vehicles, fleet.capacity) == (2, 3000)
    assert {street.road_class for street in served.scenario.streets} == {"primary"}
    lines = list(service_summary(served))
    assert "  --vehicles is used in place of trucks.count" in lines
    assert "  --skip is used in place of map.skip" in lines


def test_a_priority_that_picks_nothing_warns_with_what_the_map_has(serve):
    with pytest.warns(InputWarning) as caught:
        scenario = serve('[[priorities]]\nstreets = "ROUTE=1"').scenario
    assert 'highway ["primary", "residential"]' in str(caught[-1].message)
    assert [each.id for each in scenario.priorities] == ["other streets"]


def test_a_week_of_collection_takes_no_service_file(tmp_path):
    with pytest.raises(InputError, match="--service is for gritting"):
        Choices(service=tmp_path, frequency=["2"])


def test_a_time_just_before_call_out_earns_a_warning(serve):
    with pytest.warns(InputWarning, match="taken as the next such time, 23 h after call-out"):
        serve('call_out.at = "2027-01-15 02:00"\nstorm.arrives = "01:00"')


def test_every_value_of_a_column_is_offered(serve):
    tags = {way: {"route": f"Winter maintenance category {way}"} for way in (1, 2, 3, 4)}
    with pytest.warns(InputWarning) as caught:
        serve('[[priorities]]\nstreets = "?"', tags)
    assert any('category 3", "Winter maintenance category 4"]' in str(w.message) for w in caught)
