import numpy as np
import pytest
from msgspec.structs import replace

from solver.model import Fleet, Priority, Service
from stormroute.forecasts.earth import nearest, on_ground
from stormroute.forecasts.ground import Ground
from stormroute.scenario import Incident, Storm
from tests.support.forecasts import converted, hourly, hours, lane, refused


@pytest.fixture
def frost(save):
    """At half past five."""
    return save(hourly(t2m=[1] * 6 + [-1]))


def test_the_storm_goes_and_times_are_in_the_scenarios_unit(frost):
    scenario, _ = converted(frost, town=lane(storm=Storm(1.0), seconds_per_unit=60.0), chance=0.5)
    weather = scenario.weather
    assert (scenario.storm, weather.event, weather.chance) == (None, "frost", 0.5)
    assert weather.actual == (330,)


def test_the_points_are_the_stations_that_streets_take(save):
    stations = {60.0: [1, -1], 60.036: [1, -3], 60.3: [-5, -5]}
    files = [save(hourly(at=(lat, 10), t2m=values)) for lat, values in stations.items()]
    weather = converted(files, town=lane(streets=4))[0].weather
    assert np.array(weather.points) == pytest.approx(np.array([(0, 0), (0, 4003)]), abs=1)
    assert hours(weather.actual) == [0.5, 0.25]


def test_a_station_that_falls_silent_gives_way_to_the_next(frost, save):
    silent = save(hourly(t2m=[3, None, None, None]))
    further = save(hourly(at=(60.1, 10), t2m=[3, 2, 1, -1]))
    assert hours(converted(frost, actual=[silent, further])[0].weather.actual) == [2.5]


@pytest.mark.parametrize(("streets", "spacing"), [(3, 100), (1200, 1270)])
def test_a_lattice_is_near_every_street_and_never_large(streets, spacing):
    ground = Ground(lane(0.0, streets=streets), "town")
    lattice = ground.lattice()
    assert len(lattice.xy) <= 1000
    assert nearest(ground.middles, lattice.xy)[1].max() <= lattice.spacing / 1.99
    assert lattice.spacing == pytest.approx(spacing, rel=0.15)


def test_a_town_on_the_180th_meridian_stays_there():
    town = lane(lon=180.0)
    nodes = (
        replace(town.nodes[0], x=-55.6, lon=179.999),
        replace(town.nodes[1], x=55.6, lon=-179.999),
    )
    places = on_ground(Ground(replace(town, nodes=nodes), "town").lattice().anchors)
    assert abs(places.lon) == pytest.approx([180], abs=1e-3)


def test_a_town_is_placed_by_its_degrees_or_its_crs_and_otherwise_refused(frost):
    town = lane()
    degrees = replace(town, nodes=tuple(replace(n, x=None, y=None) for n in town.nodes))
    plane = replace(town, nodes=tuple(replace(n, lon=None, lat=None) for n in town.nodes))
    assert [node.y for node in converted(frost, town=degrees)[0].nodes] == [-500, 500]
    placed = replace(plane, crs="+proj=tmerc +lat_0=60 +lon_0=10 +datum=WGS84")
    assert converted(frost, town=placed)[0].weather.points[0] == pytest.approx((0, 0), abs=1)
    assert "town.json: the town is nowhere on Earth" in refused(frost, town=plane)


def test_a_prioritys_curves_give_way_to_the_weather(frost):
    town = lane(streets=4, kg_per_unit=1.0, priorities=(Priority("main", 0.0, 7200.0, 0.0, 0.0),))
    services = [
        *(
            Service(curve=((0, 0), (7200, 10), (10800, 10 + 3600 * slope)), priority="main")
            for slope in (0.5, 0.5, 1.5)
        ),
        Service(window=(0, 60)),
    ]
    streets = tuple(replace(s, service=own) for s, own in zip(town.streets, services, strict=True))
    scenario, summary = converted(frost, town=replace(town, streets=streets))
    assert scenario.priorities == (Priority("main", before=10800, after=7200, early=1.0, late=0.5),)
    assert [street.service for street in scenario.streets] == [
        Service(priority="main"),
        Service(priority="main"),
        Service(late=1.5, priority="main"),
        Service(window=(0, 60)),
    ]
    assert "on time from 3 h before each onset to 2 h after it" in summary.notes[1]
    assert "3 of its streets had times by the clock" in summary.notes[1]
    assert "their own window or curve" in summary.notes[2]


def test_what_looks_wrong_for_the_new_clock_is_said(frost):
    town = lane(
        fleet=Fleet("n0", 100.0, vehicles=2, deadline=7200.0),
        incidents=(Incident("breakdown", 600.0, "v1"),),
    )
    _, incidents, deadline, once = converted(frost, town=town)[1].notes
    assert "2027-01-15 00:10, long before the weather" in incidents
    assert "home by 2027-01-15 02:00, but the last onset is at 2027-01-15 05:30" in deadline
    assert "each goes out once" in once
