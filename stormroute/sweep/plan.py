"""From a plan's file to its rows. Whatever can be checked before the first run is checked."""

from collections.abc import Iterator
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import msgspec

from decision_center.strategies import STRATEGIES
from stormroute.errors import InputError
from stormroute.formats.documents import parse_toml
from stormroute.formats.error_text import encodable, shown
from stormroute.formats.schema import conform, lower_keys
from stormroute.formats.text import read_text
from stormroute.kinds.checks import check_seed
from stormroute.kinds.gritting.call_out_flags import check_call_out
from stormroute.kinds.registry import kind_of
from stormroute.runtime.plugins.loading import ROLES, Code, Role, load, locate
from stormroute.runtime.settings import check_effort, check_time, check_time_limit
from stormroute.scenario import AnyScenario, Scenario
from stormroute.sweep import sources
from stormroute.sweep.sources import Source
from stormroute.sweep.tables import Table, combinations, flat, refuse_too_many, refuse_unknown
from stormroute.sweep.worker import Recipe, RunSpec, Settings, build_scenario, changed, release

FORMAT = 1
_KEYS = ("format", "name", "scenarios", "generate", "set", "vary", "cases")
# The column `vehicles` is of those that went out, so that setting takes its longer name.
_ALIASES = {"vehicles": "fleet.vehicles", "weather.chance": "chance", "decision.members": "members"}


class Row(NamedTuple):
    source: Source
    choices: Table
    """The case, and the value of each varied key."""
    spec: RunSpec | None
    """None if the scenario cannot be read."""
    key: str


class Plan(NamedTuple):
    name: str
    rows: list[Row]


def read_plan(path: Path) -> Plan:
    document = lower_keys(parse_toml(read_text(path), path), path)
    refuse_unknown(document, _KEYS, path, "the plan")
    if (given := document.get("format", FORMAT)) != FORMAT:
        raise InputError(f"{path}: format is {shown(given)}, but this stormroute reads {FORMAT}.")
    choices = list(_choices(document, path))
    found = sources.from_files(document.get("scenarios", []), path)
    found += sources.generated(document.get("generate", []), path)
    if not found:
        raise InputError(f'{path}: the plan needs scenarios = ["..."] or a [generate] table.')
    if len({source.name for source in found}) < len(found):
        raise InputError(f"{path}: two [[generate]] tables draw the same scenario.")
    refuse_too_many(len(found) * len(choices), path)
    fixed, reader = flat(document.get("set", {}), path, "set"), _Reader(path, found)
    fixed, rows = _spelt_out(fixed, path), []
    for source in found:
        for columns, chosen in choices:
            asked = reader.read(fixed | _spelt_out(source.settings, path) | chosen)
            if isinstance(source.recipe, Recipe):
                spec = RunSpec(source.name, source.recipe, *asked, release())
                rows.append(Row(source, columns, spec, spec.key))
            else:
                rows.append(Row(source, columns, None, ""))
    return Plan(str(document.get("name", encodable(path.stem))), rows)


def _choices(document: Table, path: Path) -> Iterator[tuple[Table, Table]]:
    """For each run of a scenario, its columns and its settings."""
    varied = _spelt_out(flat(document.get("vary", {}), path, "vary"), path)
    if not isinstance(cases := document.get("cases", {}), dict):
        raise InputError(f"{path}: cases is {shown(cases)}, but each must be a [cases.NAME] table.")
    for name, table in (cases or {"": {}}).items():
        case = _spelt_out(flat(table, path, f"cases.{name}"), path)
        for key in sorted(case.keys() & varied.keys()):
            raise InputError(f"{path}: {key} is both in vary and in cases.{name}. Keep one.")
        for values in combinations(varied, path, "vary"):
            yield ({"case": name} if cases else {}) | values, case | values


def _spelt_out(table: Table, path: Path) -> Table:
    """With one name for each setting that has two."""
    for alias, name in _ALIASES.items():
        if alias in table and name in table:
            raise InputError(f"{path}: {alias} and {name} are the same setting. Keep one.")
    return {_ALIASES.get(key, key): table[key] for key in table}


class _Reader:
    """Checks each distinct table of settings once, against a scenario of each kind."""

    def __init__(self, path: Path, found: list[Source]) -> None:
        recipes = {s.recipe.kind: s.recipe for s in reversed(found) if isinstance(s.recipe, Recipe)}
        self._path, self._samples = path, list(map(build_scenario, recipes.values()))
        self._found = found
        self._known: dict[str, tuple[Table, Settings, tuple[Code, ...]]] = {}
        self._code = cache(self._find_code)

    def read(self, table: Table) -> tuple[Table, Settings, tuple[Code, ...]]:
        if repr(table) not in self._known:
            changes = {key: value for key, value in table.items() if "." in key}
            own = {key: value for key, value in table.items() if key not in changes}
            refuse_unknown(own, Settings.__struct_fields__, self._path, "the settings")
            self._check_call_out(own)
            settings = msgspec.convert(conform(own, Settings, self._path, whole=True), Settings)
            self._check_changes(changes)
            try:
                _check_numbers(settings)
                code = (self._code(role, getattr(settings, role)) for role in ROLES)
                self._known[repr(table)] = (changes, settings, tuple(filter(None, code)))
            except InputError as error:
                raise InputError(f"{self._path}: {error}") from None
        return self._known[repr(table)]

    def _check_call_out(self, table: Table) -> None:
        try:
            check_call_out(table.get("members"), table.get("chance"))
        except InputError as error:
            raise InputError(f"{self._path}: {error}") from None
        for key in ("chance", "members"):
            if key in table and not self._has_weather:
                raise InputError(
                    f"{self._path}: {key} is set, but no scenario has weather. Name nights in "
                    "scenarios, or draw them with members = 20 in [generate]."
                )

    @cached_property
    def _has_weather(self) -> bool:
        # A generator's scenarios of one group differ only in their seeds.
        recipes = {s.group if s.columns else s.name: s.recipe for s in self._found}.values()
        towns = (build_scenario(each) for each in recipes if isinstance(each, Recipe))
        return any(isinstance(town, Scenario) and town.weather for town in towns)

    def _find_code(self, role: Role, name: str | None) -> Code | None:
        planners = [each for sample in self._samples for each in kind_of(sample).planners]
        known = dict.fromkeys(planners if role == "planner" else STRATEGIES)
        if name is None or name in known:
            return None
        if (code := locate(role, name, self._path.parent)) is None:
            raise InputError(
                f"{role} is {shown(name)}, but must be FILE.py:CLASS or one of: {', '.join(known)}."
            )
        load(code)
        return code

    def _check_changes(self, changes: Table) -> None:
        def fault(sample: AnyScenario) -> InputError | None:
            try:
                changed(sample, changes, self._path)
            except InputError as error:
                return error
            return None

        faults = list(filter(None, map(fault, self._samples)))
        if len(faults) == len(self._samples):
            raise faults[0]


def _check_numbers(settings: Settings) -> None:
    check_seed(settings.seed)
    check_time_limit(settings.time_limit)
    if settings.effort is not None:
        check_effort("effort", settings.effort)
    for key, time in (("window", settings.window), ("compute", settings.compute)):
        if isinstance(time, float):
            check_time(key, time)
    if settings.time_limit is not None and settings.mode == "run":
        raise InputError('time_limit needs mode = "solve" or "hindsight". A run takes effort.')
