"""A run that the release began is finished by today's code."""

import json
from collections import Counter
from zlib import crc32

import msgpack
import pytest

from tests.compatibility import record
from tests.compatibility.comparing import assert_keeps, stored
from tests.compatibility.record import RELEASE
from tests.support.broker import broker_url
from tests.support.command import refusal, result_of


@pytest.fixture(params=["memory", "broker"])
def bus(request):
    return broker_url() if request.param == "broker" else "memory"


def records(folder):
    with (folder / "journal.msgpack").open("rb") as file:
        return [each for _, each in msgpack.Unpacker(file)]


def sent(folder, tag):
    """The journal's messages with this tag."""
    answers = (answer for _, answers in records(folder)[1:] for answer in answers)
    return [body for _, parcels, _ in answers for _, body in parcels if body["type"] == tag]


def edit_briefing(folder, edit):
    """Rewrite the journal, with `edit` applied to the decision centre's briefing."""
    header, *rounds = records(folder)
    edit(dict(header["opening"])["decision_center"])
    pairs = ([crc32(msgpack.packb(each)), each] for each in (header, *rounds))
    (folder / "journal.msgpack").write_bytes(b"".join(map(msgpack.packb, pairs)))


def resume(folder, *words):
    """The result. The rounds that were journalled must stay, and more must follow."""
    past = records(folder)
    result = result_of("run", *words, "--resume", "--out", folder)
    assert records(folder)[: len(past)] == past != records(folder)
    assert stored(folder / "result.json") == result
    return result


def finished(name):
    return stored(RELEASE / "finished" / name / "result.json")


@pytest.mark.parametrize("name", record.CUT)
def test_a_cut_journal_ends_as_the_whole_run_did(name, bus, copy):
    own = ["--planner", "programs/my_planner.py:Greedy"] if name == "own-planner" else []
    assert_keeps(resume(copy(f"cut/{name}"), "--bus", bus, *own), finished(record.CUT[name]))


@pytest.mark.parametrize("name", ["storm", "night", "village", "flood"])
def test_a_whole_journal_is_replayed_to_its_result(name, copy):
    folder = copy(f"finished/{name}")
    (folder / "result.json").unlink()
    assert_keeps(result_of("run", "--resume", "--out", folder), finished(name))


@pytest.mark.parametrize("file", [[], ["release/scenarios/grid.json"]], ids=["kept", "given"])
def test_a_night_planned_by_search_keeps_its_legs_and_serves_every_street(file, bus, copy):
    folder = copy("cut/search")
    driven, scenario = sent(folder, "LegDriven"), stored(folder / "scenario.json")
    result = resume(folder, *file, "--bus", bus)
    routes = {route["vehicle"]: route["legs"] for route in result["routes"]}
    assert len(driven) > 10
    for vehicle in {report["vehicle"] for report in driven}:
        legs = [report["leg"] for report in driven if report["vehicle"] == vehicle]
        assert_keeps(routes[vehicle][: len(legs)], legs)
    served = [leg["street"] for legs in routes.values() for leg in legs if leg["served"]]
    assert sorted(served) == sorted(s["id"] for s in scenario["streets"] if "service" in s)
    assert result["computations"][0]["window"] == scenario["decision"]["window"]


def test_a_flood_planned_by_search_keeps_its_stops_and_rescues_everyone(bus, copy):
    folder = copy("cut/flood-search")
    made, scenario = sent(folder, "StopMade"), stored(folder / "scenario.json")
    result = resume(folder, "release/scenarios/flood.json", "--bus", bus)
    routes = {route["vehicle"]: route["stops"] for route in result["routes"]}
    assert len(made) > 3
    for number, unit in enumerate(scenario["fleet"]["units"], 1):
        stops = [report["stop"] for report in made if report["unit"] == f"u{number}"]
        assert_keeps(routes.get(unit["id"], [])[: len(stops)], stops)
    rescued = Counter()
    for stop in (stop for stops in routes.values() for stop in stops if stop["request"]):
        rescued[stop["request"]] += stop["people"]
    assert rescued == {request["id"]: request["people"] for request in scenario["requests"]}


def test_a_briefing_that_lacks_fields_with_defaults_is_the_same_briefing(bus, copy):
    def as_if_older(briefing):
        del briefing["mishaps"], briefing["call_center"], briefing["policy"]["effort"]

    edit_briefing(folder := copy("cut/torn"), as_if_older)
    assert_keeps(resume(folder, "--bus", bus), finished("storm"))


def test_a_journal_torn_in_an_older_header_begins_again(copy):
    edit_briefing(folder := copy("cut/torn"), lambda briefing: briefing.pop("mishaps"))
    (folder / "journal.msgpack").write_bytes((folder / "journal.msgpack").read_bytes()[:900])
    assert_keeps(result_of("run", "--resume", "--out", folder), finished("storm"))


def test_settings_that_were_left_to_stormroute_stay_as_it_chose_them(bus, copy):
    """With no flags on record, these are the choices of a version that has other defaults."""
    flags = stored(path := (folder := copy("cut/torn")) / "flags.json")
    flags["flags"] |= dict.fromkeys(["strategy", "planner", "window", "compute"])
    path.write_text(json.dumps(flags))
    assert_keeps(resume(folder, "release/scenarios/grid.json", "--bus", bus), finished("storm"))


@pytest.mark.parametrize(
    ("edit", "sentence"),
    [
        (lambda briefing: briefing["policy"].pop("seed"), "another scenario or other settings"),
        (lambda briefing: briefing["fleet"].update(capacity=1e6), "another scenario"),
        (lambda briefing: briefing.update(moon="full"), "cannot read"),
    ],
    ids=["seed 0 for 7", "capacity", "unknown field"],
)
def test_a_briefing_that_means_something_else_is_refused(edit, sentence, bus, copy):
    edit_briefing(folder := copy("cut/torn"), edit)
    before = (folder / "journal.msgpack").read_bytes()
    assert sentence in refusal("run", "--resume", "--out", folder, "--bus", bus)
    assert (folder / "journal.msgpack").read_bytes() == before


@pytest.mark.parametrize(
    ("words", "sentence"),
    [
        (["--window", 9], "decision.window was"),
        (["release/scenarios/bad-grid.json"], "another scenario"),
    ],
)
def test_another_window_or_scenario_is_refused(words, sentence, copy):
    assert sentence in refusal("run", *words, "--resume", "--out", copy("cut/search"))
