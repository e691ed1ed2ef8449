"""One run of a sweep, as a worker performs it."""

import hashlib
import logging
import warnings
from functools import cache, lru_cache
from importlib.metadata import version
from statistics import fmean
from typing import Any, Literal, NamedTuple

import msgspec

from solver.model import Part
from stormroute import api
from stormroute.errors import InputError, InputWarning, RunError
from stormroute.formats.reading import STRUCTS
from stormroute.formats.schema import conform, document_of
from stormroute.kinds.gritting.call_out_flags import with_call_out
from stormroute.kinds.gritting.generate import with_storm
from stormroute.kinds.plugin_calls import raised
from stormroute.kinds.reading import with_vehicles
from stormroute.kinds.registry import GENERATORS
from stormroute.outputs.replay.weather import WeatherSummary
from stormroute.result import Result
from stormroute.runtime.plugins.choice import choose
from stormroute.runtime.plugins.loading import ROLES, Code
from stormroute.runtime.settings import Flags, choose_policy
from stormroute.scenario import AnyScenario, Scenario

Figures = dict[str, int | float | None]


class Settings(Part, frozen=True):
    """What a plan may set, besides the keys of a scenario."""

    mode: Literal["run", "solve", "hindsight"] = "run"
    planner: str | None = None
    strategy: str | None = None
    window: float | None = None
    compute: Literal["work", "measured"] | float | None = None
    effort: float | None = None
    time_limit: float | None = None
    waiting: bool | None = None
    seed: int = 0
    members: Literal["all", "mean"] | None = None
    chance: float | None = None


class Recipe(NamedTuple):
    """A scenario as JSON, or a generator's arguments."""

    kind: str
    content: bytes
    carp: bool = False


class RunSpec(NamedTuple):
    """All that a worker needs to perform one run."""

    name: str
    recipe: Recipe
    changes: dict[str, Any]
    """To the scenario, by dotted key."""
    settings: Settings
    code: tuple[Code, ...]
    release: str

    @property
    def key(self) -> str:
        """It changes with anything that could change the result, but not with a file's path."""
        code = [(each.role, each.name, each.text or each.home) for each in self.code]
        settings = msgspec.structs.replace(self.settings, **{each.role: None for each in self.code})
        parts = (self.recipe, self.changes, settings, code, self.release)
        return hashlib.sha256(msgspec.msgpack.encode(parts, order="sorted")).hexdigest()[:32]


class Outcome(msgspec.Struct, frozen=True, omit_defaults=True):
    figures: Figures = {}
    seconds: float = 0.0
    """In the solver. It is kept apart, because it differs from one sweep to the next."""
    error: str = ""


@cache
def release() -> str:
    return version("stormroute")


def perform(spec: RunSpec) -> Outcome:
    """A run that fails is an outcome too."""
    # What these would say, thousands of times over, is in the figures.
    logging.getLogger("decision_center").setLevel(logging.ERROR)
    warnings.simplefilter("ignore", InputWarning)
    try:
        if spec.release != release():
            raise RunError(f"A worker has stormroute {release()}, but needs {spec.release}.")
        return play(spec)
    except (InputError, RunError) as error:
        return Outcome(error=str(error))
    except Exception as error:
        return Outcome(error=f"The run {raised(error)}")


@lru_cache(maxsize=4)
def build_scenario(recipe: Recipe) -> AnyScenario:
    if recipe.kind in GENERATORS:
        drawn: AnyScenario = GENERATORS[recipe.kind](**msgspec.json.decode(recipe.content))
        return drawn
    return msgspec.json.decode(recipe.content, type=STRUCTS[recipe.kind])


def changed(scenario: AnyScenario, changes: dict[str, Any], source: object) -> AnyScenario:
    if not changes:
        return scenario
    if isinstance(scenario, Scenario) and scenario.fleet.types and "fleet.vehicles" in changes:
        # Beside types the key would be ignored, so it means what --vehicles does.
        changes = dict(changes)
        scenario = with_vehicles(scenario, changes.pop("fleet.vehicles"), source)
    document = document_of(scenario, source)
    for dotted, value in changes.items():
        *path, last = dotted.split(".")
        table = document
        for key in path:
            if not isinstance(table := table.setdefault(key, {}), dict):
                raise InputError(f"{source}: {dotted} cannot be set, since {key} is not a table.")
        table[last] = value
    return msgspec.convert(conform(document, type(scenario), source, whole=True), type(scenario))


def play(spec: RunSpec) -> Outcome:
    """As `perform`, but a run that fails raises."""
    asked, town = spec.settings, build_scenario(spec.recipe)
    if spec.recipe.carp and asked.mode == "run" and isinstance(town, Scenario):
        town = with_storm(town, asked.seed)
    town = changed(town, spec.changes, spec.name)
    town = with_call_out(town, asked.members, asked.chance, spec.name)
    code = {each.role: each for each in spec.code}
    plug_ins, *labels = choose(*(code.get(role) or getattr(asked, role) for role in ROLES))
    names: dict[str, Any] = dict(zip(ROLES, labels, strict=True))
    given: dict[str, Any] = names | {each.role: each.made for each in plug_ins}
    alike: dict[str, Any] = {"seed": asked.seed, "effort": asked.effort}
    if asked.mode != "run":
        result = api.solve(
            town,
            method=given["planner"],
            hindsight=asked.mode == "hindsight",
            time_limit=asked.time_limit,
            waiting=asked.waiting,
            **alike,
        )
        return Outcome(_figures(result, None), result.solve_seconds)
    alike |= {"window": asked.window, "compute": asked.compute}
    result = api.run(town, waiting=asked.waiting, **given, **alike)
    window = choose_policy(town, spec.name, Flags(**names, **alike), plug_ins).window
    night = _night(getattr(result, "weather", None))
    return Outcome(_figures(result, window) | night, result.solve_seconds)


def _night(weather: WeatherSummary | None) -> Figures:
    if weather is None:
        return {}
    out = weather.first_out is not None
    figures: Figures = {"went_out": int(out), "out_for_nothing": int(out and not weather.reached)}
    names = ("reached", "reached_untreated", "wasted_passes", "wasted_salt", "wasted_tonnes")
    return figures | {
        name: value for name in names if (value := getattr(weather, name)) is not None
    }


def _figures(result: Result, first_window: float | None) -> Figures:
    figures: Figures = {"cost": result.cost, **msgspec.to_builtins(result.costs)}
    figures["vehicles"] = result.vehicles
    if first_window is not None:
        durations = [each.end - each.start for each in result.computations or ()]
        figures |= {
            "overtimes": result.overtimes,
            "computations": len(durations),
            "mean_computation": fmean(durations or [0.0]),
            "longest_computation": max(durations, default=0.0),
            "final_window": first_window * 2**result.overtimes,
        }
    for name in ("unserved", "missed_deadlines", "dynamism", "qdi"):
        if hasattr(result, name):
            value = getattr(result, name)
            figures[name] = len(value) if isinstance(value, tuple) else value
    if result.lower_bound is not None:
        figures["lower_bound"] = result.lower_bound
    return figures
