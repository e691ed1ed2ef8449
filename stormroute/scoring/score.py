"""From a scenario and files of routes to their result."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import fields
from pathlib import Path

from msgspec.structs import replace

from agents.addresses import type_of
from decision_center.gritting.ledger import Ledger
from decision_center.gritting.losses import losses
from decision_center.gritting.operation import GrittingAccount
from solver.model import REFILL
from stormroute.errors import InputError
from stormroute.formats.error_text import shown, warn
from stormroute.kinds.checks import check_seed
from stormroute.kinds.gritting import briefings
from stormroute.kinds.gritting.faults import HEADINGS, Fault
from stormroute.kinds.gritting.result import result_of
from stormroute.kinds.gritting.workload import called_for
from stormroute.kinds.reading import load
from stormroute.runtime import run_folder
from stormroute.scenario import Scenario
from stormroute.scoring import joining, treating, zones
from stormroute.scoring.choices import Choices
from stormroute.scoring.directions import directed
from stormroute.scoring.links import Links
from stormroute.scoring.model import Itinerary
from stormroute.scoring.reading import read_routes
from stormroute.scoring.result import ScoredResult
from stormroute.scoring.rules import broken_rules
from stormroute.scoring.times import timed
from stormroute.scoring.trucks import vehicles_for


def score(
    file: Path,
    routes: Sequence[Path],
    choices: Choices | None = None,
    *,
    as_treated: bool = False,
    hindsight: bool = False,
    waiting: bool | None = None,
    vehicles: int | None = None,
    effort: float | None = None,
    seed: int = 0,
    out: Path | None = None,
) -> ScoredResult:
    """Price routes under a scenario's rules. The arguments are the command's flags."""
    check_seed(seed)
    scenario = _gritting(file, waiting, vehicles, hindsight)
    given, faults = read_routes(routes, scenario, choices or Choices())
    began, town = time.perf_counter(), briefings.town(scenario)
    by_type = {kind: Links(town, kind) for kind in scenario.fleet.by_type()}
    driven = vehicles_for(given, scenario, by_type)
    links = {vehicle: by_type[type_of(vehicle)] for vehicle in driven}
    wanted = {street.id for street in called_for(scenario, reported=hindsight)}
    spared = {street.id for street in scenario.streets if street.service} - wanted
    stay_home = False
    for vehicle, route in list(driven.items()):
        faults += _drop_impossible(route, links[vehicle])
        if route.zone:
            streets = {way.street for way in route.ways()}
            if streets & spared and not streets & wanted:
                del driven[vehicle]
                stay_home = True
                continue
            route = driven[vehicle] = zones.planned(
                route, scenario, links[vehicle], hindsight=hindsight, effort=effort, seed=seed
            )
        if not route.steps:
            what = f"{driven.pop(vehicle).name} has no street that its truck can get to."
            faults.append(Fault("empty", what, route.name))
    if not (driven or stay_home):
        raise InputError(f"{routes[0]}: no route can be driven. {faults[-1].message}")
    moves = directed(driven, links, town)
    faults += treating.settle(moves, driven, town)
    if as_treated:
        scenario = treating.as_treated(scenario, moves, file)
    for vehicle, route in driven.items():
        moves[vehicle] = joining.joined(moves[vehicle], route, links[vehicle])
        faults += joining.detours(moves[vehicle], route, links[vehicle])
    names = {vehicle: route.name for vehicle, route in driven.items()}
    result = _priced(scenario, moves, names, faults, hindsight, began)
    if out is not None:
        run_folder.keep(out, scenario, lambda _: result)
    return result


def _gritting(file: Path, waiting: bool | None, vehicles: int | None, hindsight: bool) -> Scenario:
    scenario, source = load(file, waiting, vehicles)
    if not isinstance(scenario, Scenario):
        raise InputError(f"{source}: score prices gritting routes, but this is {scenario.kind}.")
    if scenario.fleet.direct:
        raise InputError(f"{source}: score joins gaps by paths, which fleet.direct forbids.")
    if hindsight and scenario.weather and scenario.weather.actual is None:
        raise InputError(
            f"{source}: weather.actual is missing, so nothing says what really came. Add it, or "
            "leave out --hindsight to score under the first forecast."
        )
    if scenario.incidents and hindsight:
        warn(source, "its incidents are left out, since fixed routes do not meet them.")
    return replace(scenario, incidents=())


def _drop_impossible(route: Itinerary, links: Links) -> Iterator[Fault]:
    """Takes out the streets that no road leads to, and the refills where there is no store."""
    steps, route.steps = route.steps, []
    stores = links.fleet.refill.nodes if links.fleet.refill else ()
    for step in steps:
        street, node = step.options[0][0]
        if node in links.reach and (street != REFILL or node in stores):
            route.steps.append(step)
        elif street == REFILL:
            yield Fault("refill", f"{route.name} cannot refill at {shown(node)}.", route.name)
        else:
            what = f"No road joins {links.roads.streets[street].label} to {route.name}'s depot."
            yield Fault("unreachable", what, route.name, street)


def _priced(
    scenario: Scenario,
    moves: treating.Moves,
    names: dict[str, str],
    faults: list[Fault],
    hindsight: bool,
    began: float,
) -> ScoredResult:
    town, weather = briefings.town(scenario), briefings.weather(scenario, reported=hindsight)
    ledger = Ledger(town)
    routes = timed(moves, ledger.tariff, weather)
    for vehicle, legs in routes.items():
        for leg in legs:
            ledger.record(vehicle, leg)
    ranks = {rule: rank for rank, rule in enumerate(HEADINGS)}
    faults = [*faults, *broken_rules(scenario, ledger.tariff, routes, names, weather)]
    faults.sort(key=lambda fault: ranks[fault.rule])
    missed = tuple(str(fault.street) for fault in faults if fault.rule == "not_served")
    lost = replace(losses(town, ledger.routes(), (), weather), unserved=missed)
    seconds = time.perf_counter() - began
    account = GrittingAccount(ledger.costs(weather), ledger.routes(), (), seconds, lost)
    plain = result_of(scenario, account, reported=hindsight)
    values = {each.name: getattr(plain, each.name) for each in fields(plain)}
    values["computations"] = None
    return ScoredResult(**values, route_names=names, faults=faults)
