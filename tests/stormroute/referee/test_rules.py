"""Each rule, kept and broken on a result that was worked out by hand.

`agreed` also asks the second judge, where there is one. `verdict` is for what that one cannot
read, or where the manual is more exact than it is.
"""

import pytest

from tests.support.towns import GONE
from tests.support.verdicts import (
    CARP,
    FLOOD,
    NIGHT,
    SOLOMON,
    WEEK,
    WEEK_FILE,
    drive,
    refill,
    route,
    serve,
    stop,
    there_and_back,
)

LEG, STOP = "routes.0.legs.", "routes.0.stops."
OUT_AND_BACK = drive("da", "d", "a", 0, 10), drive("da", "a", "d", 10, 20)


def closure(street, time, **until):
    return {"kind": "closure", "street": street, "time": time, **until}


def breakdown(vehicle, time):
    return {"kind": "breakdown", "vehicle": vehicle, "time": time}


def after(case, *incidents):
    return case.but(given={"incidents": list(incidents)})


def costing(case, cost):
    return case.but({"cost": cost, "costs": {}}).but({"costs": GONE})


def driving(case, *legs):
    return case.but({"routes.0.legs": list(legs)})


NO_DEADLINE = NIGHT.but(given={"fleet.deadline": GONE})
# v1 waits at c from 45 to 55, and is home at 75.
HELD_UP = NIGHT.but({LEG + "4": drive("cd", "c", "d", 55, 75), "late_vehicles": ["v1"]})
# v1 stops at c, or at b with bc left.
AT_C = costing(NO_DEADLINE.but({LEG + "4": GONE}), 147)
AT_B = costing(AT_C.but({LEG + "3": GONE, "unserved": ["bc"]}), 132)
# v1 serves da and goes home.
ONLY_DA = costing(
    driving(NO_DEADLINE, serve("da", "d", "a", 4, 16), drive("da", "a", "d", 16, 26)), 131
).but({"unserved": ["ab", "bc"]})
DETOUR = SOLOMON.but(
    {
        LEG + "4": drive("2-1", "2", "1", 27, 31),
        LEG + "+": drive("1-0", "1", "0", 31, 34),
        "cost": 41,
    }
)
TWO = {"customers": 2}

SOUND = {
    "a storm, a window, a curve and a refill": (NIGHT, {}, 172),
    "the first forecast": (costing(NIGHT, 166), {"forecast": True}, 166),
    "a forecast has no incidents": (
        after(costing(NIGHT, 166), breakdown("v1", 0)), {"forecast": True}, 166,
    ),
    "a front that has passed": (costing(NIGHT.but(given={"storm.position": 9}), 187), {}, 187),
    "a front that goes along y": (costing(NIGHT.but(given={"storm.heading": 0}), 175), {}, 175),
    "no storm": (costing(NIGHT.but(given={"storm": GONE}), 166), {}, 166),
    "a curve's last piece goes on": (
        costing(NIGHT.but(given={"streets.2.service.curve": [[0, 0], [5, 1], [10, 6]]}), 198),
        {}, 198,
    ),
    "a curve's first piece goes back": (
        costing(NIGHT.but(given={"streets.2.service.curve": [[40, 1], [41, 0], [50, 0]]}), 173),
        {}, 173,
    ),
    "rounded numbers": (NIGHT.but({LEG + "0.end": 16.0004, "cost": 172.004}), {}, 172),
    "a vehicle left at the depot": (NIGHT.but({"routes.+": route("v2")}), {}, 172),
    "a wait with waiting": (
        NIGHT.but({LEG + "4": drive("cd", "c", "d", 50, 70)}), {"waiting": True}, 172,
    ),
    "a wait before a refill": (NIGHT.but({LEG + "2": refill("b", 28, 33)}), {}, 172),
    "late after a barrier": (after(HELD_UP, closure("cd", 40, until=55)), {}, 172),
    "a leg that begins as its street closes": (after(NIGHT, closure("cd", 45)), {}, 172),
    "a leg that begins at a breakdown": (after(NIGHT, breakdown("v1", 45)), {}, 172),
    "broken down away from home": (after(AT_C, breakdown("v1", 40)), {}, 147),
    "stranded": (after(AT_C.but({"stranded": ["v1"]}), closure("cd", 40)), {}, 147),
    "no vehicle left": (after(AT_B, breakdown("v1", 30), breakdown("v2", 0)), {}, 132),
    "no salt left": (
        after(ONLY_DA.but(given={"fleet.refill": GONE}), breakdown("v2", 0)), {}, 131,
    ),
    "no time left": (after(ONLY_DA.but(given={"fleet.deadline": 70}), breakdown("v2", 0)), {}, 131),
    "closed, and cut off": (after(ONLY_DA, closure("ab", 1)), {}, 131),
    "no way back": (after(ONLY_DA, closure("cd", 1)), {}, 131),
    "a CARP file": (CARP, {}, 12),
    "a Solomon file": (SOLOMON, TWO, 39),
    "its flags": (costing(SOLOMON, 103), TWO | {"slope": 3, "fixed_cost": 50}, 103),
    "a periodic file": (WEEK_FILE, {}, 16),
    "a flood": (FLOOD, {}, 2810),
}  # fmt: skip

SPOILED = [
    ("vehicle", 'no vehicle "v3": fleet.vehicles is 2', NIGHT.but({"routes.0.vehicle": "v3"})),
    ("vehicle", 'no vehicle "v01"', NIGHT.but({"routes.0.vehicle": "v01"})),
    ("one_route", "routes[1]: v1 already", NIGHT.but({"routes.+": route("v1", *OUT_AND_BACK)})),
    ("street", 'legs[4]: v1 drives street "zz"', NIGHT.but({LEG + "4.street": "zz"})),
    ("direction", 'from "c" to "d", but it runs both ways', NIGHT.but({LEG + "4.street": "da"})),
    ("direction", "one way", NIGHT.but({"routes.+": route("v2", drive("cd", "d", "c", 0, 20))})),
    ("no_service", 'serves street "cd"', NIGHT.but({LEG + "4.served": True})),
    ("depot", 'starts at "d", not at the depot, "a"', NIGHT.but(given={"fleet.depot": "a"})),
    ("too_soon", "leaves at time -1", NIGHT.but({LEG + "0.start": -1})),
    ("too_soon", "at 44, but", NIGHT.but({LEG + "4": drive("cd", "c", "d", 44, 64)})),
    ("jump", 'from "b" to "c"', NIGHT.but({LEG + "3": GONE})),
    ("turn", '["da", "a", "ab"]', NIGHT.but(given={
        "forbidden_turns": [["da", "a", "ab"]],
        "streets.+": {"id": "other", "from": "d", "to": "a", "time": 1},
    })),
    ("duration", '19 to drive street "cd", but that takes 20', NIGHT.but({LEG + "4.end": 64})),
    ("duration", "takes 10 to serve", NIGHT.but({LEG + "0.start": 6})),
    ("duration", "takes 20.002", NIGHT.but({LEG + "4.end": 65.002})),
    ("waiting", '"c" from 45 to 46', NIGHT.but({LEG + "4": drive("cd", "c", "d", 46, 66)})),
    ("waiting", "from 45 to 55", after(HELD_UP, closure("cd", 46, until=55))),
    ("capacity", 'of 8 with street "ab", but holds 7', NIGHT.but(given={"fleet.capacity": 7})),
    ("capacity", "of 12", NIGHT.but({LEG + "2": GONE}, {"fleet.waiting": True})),
    ("refill", 'refills at "b"', NIGHT.but(given={"fleet.refill.nodes": ["d"]})),
    ("refill", 'refills at "b"', NIGHT.but(given={"fleet.refill": GONE})),
    ("refill", "refills in 4", NIGHT.but({LEG + "2.end": 30})),
    ("refill", 'moves from "b" to "c"', NIGHT.but({LEG + "2.to": "c", LEG + "3": GONE})),
    ("closure", "at 45, but it is closed from 44 for good", after(NIGHT, closure("cd", 44))),
    ("closure", "until 46", after(NIGHT, closure("cd", 0, until=46))),
    ("breakdown", "at 45, but broke down at 44", after(NIGHT, breakdown("v1", 44))),
    ("home", 'ends at "c"', AT_C),
    ("home", 'ends at "c"', after(AT_C.but({"stranded": ["v1"]}), closure("ab", 40))),
    ("home", 'ends at "c"', after(AT_C.but({"stranded": ["v1"]}), closure("cd", 40, until=99))),
    ("home", "not listed in stranded", after(AT_C, closure("cd", 40))),
    ("deadline", "65, but fleet.deadline is 64", NIGHT.but(given={"fleet.deadline": 64})),
    ("deadline", "75", HELD_UP.but(given={"fleet.waiting": True})),
    ("deadline", "not listed", after(HELD_UP.but({"late_vehicles": []}), closure("ab", 40))),
    ("not_served", 'street "bc"', NIGHT.but({LEG + "3.served": False})),
    ("served_twice", "as does routes[0].legs[0]", NIGHT.but({
        "routes.+": route("v2", serve("da", "d", "a", 0, 12), drive("da", "a", "d", 12, 22)),
    })),
    ("unserved", "no incident", ONLY_DA),
    ("unserved", "no incident", after(ONLY_DA, closure("ab", 1, until=99))),
    ("unserved", "no incident", after(AT_B, breakdown("v1", 30))),
    ("unserved", "legs[1] serves it", after(NIGHT.but({"unserved": ["ab"]}), closure("ab", 40))),
    ("unserved", '"zz"', NIGHT.but({"unserved": ["zz"]})),
    ("vehicles", "is 2, but the routes use 1", NIGHT.but({"vehicles": 2})),
    ("cost", "171.98, but the routes cost 172", NIGHT.but({"cost": 171.98})),
    ("cost", "see --forecast", costing(NIGHT, 166)),
    ("costs", "costs.travel is 26, but should be 25", NIGHT.but({"costs.travel": 26})),
    ("costs", "add up to 173", NIGHT.but({"costs.tolls": 1})),
    ("lower_bound", "173", NIGHT.but({"lower_bound": 173})),
    ("overtimes", "is 0, but computations lists 1", NIGHT.but({"overtimes": 0})),
    ("not_served", 'street "2"', CARP.but({LEG + "1.served": False})),
    ("working_day", "day is 6", WEEK_FILE.but({"routes.1.day": 6})),
    ("frequency", "days [1], but its frequency is 2", WEEK_FILE.but({"routes.1": GONE})),
    ("frequency", "one visit a day", WEEK_FILE.but({"routes.1.day": 1, "routes.1.vehicle": "v2"})),
    ("combination", "days [1, 2]", WEEK_FILE.but({"routes.1.day": 2})),
    ("capacity", "of 10", WEEK_FILE.but({"routes.1.day": 3})),
    ("duration", "takes 3 to serve", WEEK_FILE.but({"routes.0": there_and_back(1, time=3)})),
    ("waiting", "from 5 to 6", WEEK_FILE.but({LEG + "1": drive("2", "2", "1", 6, 9)})),
    ("home", 'ends at "2"', WEEK_FILE.but({LEG + "1": GONE})),
    ("refill", "no refills", WEEK_FILE.but({LEG + "+": refill("1", 8, 8)})),
    ("vehicles", "use 1", WEEK_FILE.but({"vehicles": 2})),
    ("vehicle", 'no unit "raft"', FLOOD.but({"routes.0.vehicle": "raft"})),
    ("one_route", "already", FLOOD.but({"routes.+": {"vehicle": "boat-0", "stops": []}})),
    ("request", '"r9"', FLOOD.but({STOP + "0.request": "r9"})),
    ("category", '"bus"', FLOOD.but(given={"fleet.units.0.category": "bus"})),
    ("people", "takes 0 people", FLOOD.but({STOP + "0.people": 0})),
    ("capacity", "4 aboard, but holds 3", FLOOD.but(given={"fleet.units.0.capacity": 3})),
    ("home", "3 aboard", FLOOD.but({STOP + "4": GONE})),
    ("too_soon", "before it is free", FLOOD.but({STOP + "4": stop(None, 0, 830, 1130, 1130)})),
    ("too_soon", "is released, at 600", FLOOD.but(given={"requests.1.release": 600})),
    ("duration", "but that takes 200", FLOOD.but(given={"fleet.units.0.slowness": 2})),
    ("duration", "130 to drive", FLOOD.but(given={"delays.0.from": 0, "delays.0.until": 100})),
    ("duration", "takes 110 for its stay", FLOOD.but(given={"delays.0.per_person": 6})),
    ("rescued", "7 people, but the routes collect 6", FLOOD.but(given={"requests.0.people": 7})),
    ("rescued", "5 people", FLOOD.but(given={"requests.0.people": 5})),
    ("missed_deadlines", "visited at 740", FLOOD.but({"missed_deadlines": []})),
    ("missed_deadlines", 'lists "r1"', FLOOD.but({"missed_deadlines": ["r1", "r2"]})),
    ("cost", "2810", FLOOD.but({"cost": 2800})),
]  # fmt: skip

SERVICE = "streets.0.service."
DIRECT = NIGHT.but(
    {"routes.+": route("v2", *OUT_AND_BACK), "vehicles": 2},
    {
        "fleet.direct": True,
        "streets.+": {"id": "db", "from": "d", "to": "b", "time": 1, "two_way": True},
        "storm.reports.0.time": 11,
    },
)

# A periodic scenario, a relaxation in the manual, or an id as a number.
SOUND_BY_THE_MANUAL = {
    "growth and costs per unit": (WEEK, 44),
    "spacings that are just kept": (
        WEEK.but(given={SERVICE + "min_spacing": 3, SERVICE + "max_spacing": 4}), 44,
    ),
    "a demand for each day": (
        WEEK.but(given={"horizon.growth": GONE, SERVICE + "demand": [1, 0, 5, 1, 2, 3, 4]}), 44,
    ),
    "a horizon that does not repeat": (
        costing(WEEK, 28).but({"routes.0": there_and_back(1, "da", "da", 4)},
                              {"horizon.cyclic": False, SERVICE + "max_spacing": 3}), 28,
    ),
    "demand that does not build up": (
        costing(WEEK, 20).but({"routes": [there_and_back(day, "da", "da", 4) for day in (1, 4)]},
                              {"horizon": {}}), 20,
    ),
    "a direct vehicle redirected by a report": (
        costing(DIRECT.but(given={"storm.reports.0.time": 10}), 286), 286,
    ),
    "no direct way round a closure": (
        after(DIRECT.but(ONLY_DA.result, {"fleet.deadline": GONE, "storm.reports.0.time": 2}),
              closure("db", 0)).but({"costs": GONE}), 131,
    ),
    "no vehicle left to recall": (
        after(ONLY_DA.but(given={"fleet.refill.nodes": ["b"]}), breakdown("v2", 30)), 131,
    ),
    "ids as numbers": (CARP.but({LEG + "0": serve(1, 1, 2, 0, 3)}), 12),
}  # fmt: skip

SPOILED_BY_THE_MANUAL = [
    ("spacing", "min_spacing is 3", WEEK.but({"routes.1.day": 3}, {SERVICE + "min_spacing": 3})),
    ("spacing", "max_spacing is 4", WEEK.but({"routes.1.day": 3}, {SERVICE + "max_spacing": 4})),
    ("combination", "[[2, 5]]", WEEK.but(given={SERVICE + "combinations": [[2, 5]]})),
    ("deadline", "ends at time 11", WEEK.but(given={"fleet.deadline": 10})),
    ("vehicle", "fleet.vehicles is 1", WEEK.but({"routes.1.vehicle": "v2"})),
    ("one_route", "already", WEEK.but({"routes.1.day": 1})),
    ("direct", 'drives through "a"', DIRECT),
    ("costs", "costs.travel is 35", NIGHT.but({"costs.travel": 35, "costs.service": 25})),
    ("stranded", "is at home", NIGHT.but({"stranded": ["v1"]})),
    ("late_vehicles", "misses no deadline", NIGHT.but({"late_vehicles": ["v1"]})),
    ("people", "takes 3.5 people", FLOOD.but({STOP + "0.people": 3.5})),
    ("vehicles", "use 1", FLOOD.but({"vehicles": 2})),
]


def named(table):
    return [pytest.param(*row, id=f"{row[0]}: {row[1]}") for row in table]


@pytest.mark.parametrize(("case", "options", "cost"), SOUND.values(), ids=SOUND)
def test_a_sound_result_gets_its_cost(tmp_path, case, options, cost):
    verdict = case.agreed(tmp_path, **options)
    assert (verdict.message, verdict.cost) == (None, pytest.approx(cost))


@pytest.mark.parametrize(("rule", "words", "case"), named(SPOILED))
def test_a_spoiled_result_names_its_rule_and_the_values(tmp_path, rule, words, case):
    verdict = case.agreed(tmp_path)
    assert (bool(verdict), verdict.cost, verdict.rule) == (False, None, rule), verdict
    assert words in verdict.message


def test_a_solomon_vehicle_drives_straight_to_each_stop(tmp_path):
    assert DETOUR.agreed(tmp_path, **TWO).rule == "direct"


def test_a_solomon_result_needs_the_flags_that_it_was_solved_with(tmp_path):
    assert SOLOMON.agreed(tmp_path).rule == "not_served"
    assert SOLOMON.agreed(tmp_path, **TWO, slope=2).rule == "cost"


def test_a_forecast_has_no_delays(tmp_path):
    assert FLOOD.agreed(tmp_path, forecast=True).rule == "duration"


@pytest.mark.parametrize(("case", "cost"), SOUND_BY_THE_MANUAL.values(), ids=SOUND_BY_THE_MANUAL)
def test_what_the_manual_allows_is_sound(tmp_path, case, cost):
    verdict = case.verdict(tmp_path)
    assert (verdict.message, verdict.cost) == (None, pytest.approx(cost))


@pytest.mark.parametrize(("rule", "words", "case"), named(SPOILED_BY_THE_MANUAL))
def test_what_the_manual_forbids_is_named(tmp_path, rule, words, case):
    verdict = case.verdict(tmp_path)
    assert verdict.rule == rule, verdict
    assert words in verdict.message
