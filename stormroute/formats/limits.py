"""How large an input may be. Each limit is well above real use."""

from collections.abc import Iterator
from typing import NamedTuple

from stormroute.errors import InputError


class Limit(NamedTuple):
    most: int
    what: str

    def faults(self, count: float) -> Iterator[str]:
        if count > self.most:
            yield f"more than {self.most:,} {self.what}, which is stormroute's limit."

    def enforce(self, count: float, source: object) -> None:
        for fault in self.faults(count):
            raise InputError(f"{source}: {fault}")


FILE_SIZE = Limit(128 * 2**20, "bytes")
VALUES = Limit(10_000_000, "values")
NESTING = Limit(32, "levels of nesting")
BASES = Limit(16, "files in a chain of bases")
NODES = Limit(100_000, "nodes")
STREETS = Limit(100_000, "streets")
VEHICLES = Limit(10_000, "vehicles")
TYPES = Limit(1_000, "types of vehicle")
PRIORITIES = Limit(1_000, "priorities")
STREET_PASSES = Limit(1_000, "passes in all its rounds")
PASSES = Limit(200_000, "passes in all")
UNITS = Limit(1_000, "rescue units")
REQUESTS = Limit(5_000, "requests")
LOADS = Limit(10_000, "full loads of people for the smallest units")
REPORTS = Limit(100_000, "weather reports")
WEATHER_POINTS = Limit(100_000, "points of weather")
FORECASTS = Limit(1_000, "forecasts")
MEMBERS = Limit(1_000, "members")
ONSETS = Limit(5_000_000, "onsets in all the forecasts")
INCIDENTS = Limit(1_000, "incidents")
UNPACKED_SIZE = Limit(256 * 2**20, "bytes once unpacked")
UNPACKED_PBF = Limit(128 * 2**20, "bytes once unpacked")
PBF_BLOCKS = Limit(20_000, "blocks")
MAP_LINES = Limit(300_000, "rows, features or ways")
MAP_POINTS = Limit(2_000_000, "points on ways")
MAP_FILES = Limit(10_000, "files in a folder or an archive")
MAP_DATABASES = Limit(100, "GeoPackages, geodatabases and FlatGeobuf files")
MAP_CELLS = Limit(30_000_000, "cells in a layer's table")
OSM_NODES = Limit(10_000_000, "OpenStreetMap nodes")

# Beyond these, sums of times and costs lose their units digit or overflow.
LARGEST_NUMBER = 1e15
SLOWEST_STORM = 1e-9
