"""Drives through small towns, written by hand, as an export sees them."""

import math
from itertools import pairwise
from pathlib import Path

from msgspec.structs import replace

from stormroute import Fleet, Node, Scenario, Street
from stormroute.outputs.export.directions.lines import directions
from stormroute.outputs.export.trips import Export, trips_of
from stormroute.outputs.replay.clock import clock_from
from stormroute.outputs.replay.geometry import town_map
from stormroute.outputs.replay.model import Replay, Road, Scene, Step, Truck

PLANE = "+proj=tmerc +lat_0=45.5 +lon_0=-73.6 +datum=WGS84 +units=m"

CROSS = {"w": (-200, 0), "o": (0, 0), "e": (200, 0), "n": (0, 120), "s": (0, -300), "f": (500, 0)}
CROSS_ROADS = {"w o e f": "High Street", "o n": "Mill Lane", "o s": "Quay Hill"}


def ring(radius=20, arms=200):
    """A roundabout that runs anticlockwise, with a road from each of E, N, W and S."""
    places = {
        str(i): (radius * math.cos(i * math.pi / 4), radius * math.sin(i * math.pi / 4))
        for i in range(8)
    }
    places |= {"E": (arms, 0), "N": (0, arms), "W": (-arms, 0), "S": (0, -arms)}
    roads = {"0 E": "East Road", "2 N": "North Road", "4 W": "West Road", "6 S": "South Road"}
    return places, roads | {"> 0 1 2 3 4 5 6 7 0": ""}


def drive(places, roads, route, *, crs=PLANE, nodes=None, truck="v1", **street):
    """`roads` names each chain of nodes, which ">" makes one-way. Each step takes a minute.

    `route` lists nodes. A street is gritted if its far node has a "*". "wait" and "refill" take
    ten minutes.
    """
    streets = [
        Street(a + b, a, b, 60, two_way=">" not in chain, name=name or None, **street)
        for chain, name in roads.items()
        for a, b in pairwise(chain.strip(">").split())
    ]
    nodes = tuple(Node(name, *at) for name, at in places.items()) if nodes is None else nodes
    here, *rest = route.split()
    scenario = Scenario(nodes=nodes, streets=tuple(streets), fleet=Fleet(here, 1), crs=crs)
    town, points = town_map(scenario)
    ways = {(s.origin, s.target): (road, False) for road, s in enumerate(streets)}
    ways |= {(s.target, s.origin): (road, True) for road, s in enumerate(streets) if s.two_way}
    steps, now = [], 0
    for word in rest:
        if word == "refill":
            steps.append(Step(len(town.roads), False, now, now + 600, "refill"))
            town = replace(town, roads=(*town.roads, Road(here, "", (points[here],))))
        elif word != "wait":
            there, grits = word.strip("*"), "*" in word
            steps.append(
                Step(*ways[here, there], now, now + 60, "grit" if grits else "drive", grits)
            )
            here = there
        now += 600 if word in ("wait", "refill") else 60
    scene = Scene(end=now, states=(), stories={}, trucks=(Truck(truck, tuple(steps)),))
    bare = {"about": "", "cost": 0, "costs": {}, "figures": {}, "charts": ()}
    replay = Replay(name=truck, seconds_per_unit=1, town=town, scenes=(scene,), **bare)
    return Export(Path("night"), replay, clock_from("06:00"), trips_of(replay))


def lines(export):
    return directions(export, export.trips[0])


def said(export):
    """Each line with its notes, but for the finish."""
    return ["; ".join([line.text, *map(str, line.notes)]) for line in lines(export)[:-1]]
