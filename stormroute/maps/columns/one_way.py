"""The column that marks one-way streets, which becomes the tag `oneway`."""

import re
from collections.abc import Mapping
from itertools import filterfalse

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, warn
from stormroute.maps.columns import direction_codes, networks
from stormroute.maps.columns.direction_codes import Meanings
from stormroute.maps.columns.headers import STREET, Vocabulary, squashed
from stormroute.maps.columns.sheet import Sheet, is_blank
from stormroute.maps.directions import Direction, plain_code, word_for
from stormroute.maps.lines import Line
from stormroute.maps.rules.access import is_for_a_kind_of_vehicle

_EXTRAS = f"{STREET} is flag ind indicator code cd desc yn dir direction traffic"
_ONE_WAY = Vocabulary(
    "oneway 1way sensunique einbahn sentidounico unico eenrichting eenrichtings enkelriktad "
    "enkelriktat ensrettet enveis enveiskjort yksisuuntainen sensounico unidirectional",
    f"{_EXTRAS} verkeer",
)
_TWO_WAY = Vocabulary(
    "twoway 2way bidirectional bidir bothways doublesens doblesentido tweerichting", _EXTRAS
)
_OF_TRAVEL = Vocabulary(
    "dir direction directionality flow sens sentido richtung fahrtrichtung rijrichting "
    "rijrichtng ajosuunta",
    "traffic traf traff trf travel trav driving circulation circulacion cir verkehrs code cd",
)
_LIKE_A_DIRECTION = re.compile(
    r"one.?way|two.?way|direction|directed|(^|_)(traf.*)?dir($|_)|^sens($|_)"
)
_OF_AN_ADDRESS = re.compile(r"pre(?!v)|post|suf|name")


def read_directions(sheet: Sheet, flag: str | None) -> None:
    columns = _named(sheet, flag) if flag else _guessed(sheet)
    # OpenStreetMap's other tags, such as oneway:bicycle, are known not to be the direction.
    if not flag and not sheet.from_osm:
        _warn_of_others(sheet, columns)
    by_cost = {} if flag else networks.directions_by_cost(sheet)
    if by_cost:
        columns = {}
    for key, meanings in columns.items():
        _warn_of_values(sheet, key, meanings)
    sheet.record("directions", columns, "--direction")
    closed: dict[int, str] = {}
    for tags in sheet.rows:
        key = next((key for key in columns if key in tags and not is_blank(tags[key])), "")
        if key:
            direction = columns[key].get(tags[key], Direction.BOTH)
        elif id(tags) in by_cost:
            direction = by_cost[id(tags)]
        else:
            tags.pop("oneway", None)
            continue
        if direction is None:
            why = f"{sheet.spelt(key)} is {tags[key]}" if key else "both costs forbid it"
            closed[id(tags)] = f"closed both ways ({why})"
        elif word_for(tags.get("oneway", "")) is not direction:
            tags["oneway"] = direction.tag

    def reason(line: Line) -> str | None:
        return closed.get(id(line.tags))

    sheet.leave_out(reason)


def _named(sheet: Sheet, flag: str) -> dict[str, Meanings]:
    name, equals, listed = flag.partition("=")
    key = sheet.named("--direction", name)
    if not equals:
        return {key: _meanings(sheet, key)}
    codes = [plain_code(code) for code in listed.split(",")]
    if len(codes) > 2 or len(set(codes) - {""}) != len(codes):
        raise InputError(
            f"--direction is {shown(flag)}, but must be PROPERTY or PROPERTY=ALONG,AGAINST."
        )
    values = sheet.values(key)
    if missing := sorted(set(codes) - set(map(plain_code, values))):
        warn(
            sheet.source,
            f"--direction names {shown(missing)}, which no street has for "
            f"{shown(sheet.spelt(key))}. The values are {shown(sorted(values))}.",
        )
    words = dict(zip(codes, (Direction.ALONG, Direction.AGAINST), strict=False))
    return {key: {value: words.get(plain_code(value), Direction.BOTH) for value in values}}


def _guessed(sheet: Sheet) -> dict[str, Meanings]:
    """Each line follows the first of these that it has a value in."""
    usual = sheet.present("oneway", "one_way", "one-way", "one way")
    columns = {key: _meanings(sheet, key) for key in usual}
    others = [*sheet.like(_ONE_WAY), *sheet.like(_TWO_WAY), *sheet.like(_OF_TRAVEL)]
    for key in [] if usual else others + networks.direction_columns(sheet):
        meanings = _meanings(sheet, key)
        doubtful = _OF_TRAVEL.words(key) and not direction_codes.speak_for_themselves(meanings)
        if not doubtful and sheet.share(key, meanings.__contains__) > 0.5:
            return {key: meanings}
    return columns


def _meanings(sheet: Sheet, key: str) -> Meanings:
    values = list(sheet.values(key))
    if _TWO_WAY.words(key):
        return direction_codes.of_two_way(values)
    if key == "dir_flag":
        return networks.of_dir_flag(sheet)
    yes_or_no = bool(_ONE_WAY.words(key)) or key == "directed"
    return direction_codes.of_one_way(values, yes_or_no, networks.is_pgrouting(sheet))


def _warn_of_values(sheet: Sheet, key: str, meanings: Meanings) -> None:
    strange = {v: n for v, n in sheet.values(key).items() if v not in meanings and not is_blank(v)}
    if strange:
        warn(
            sheet.source,
            f"{shown(key)} is one of {shown(sorted(strange))} on {sum(strange.values()):,} "
            "streets, which were taken as two-way. Name the values that mean one-way with "
            f"--direction {key}=ALONG,AGAINST.",
        )


def _warn_of_others(sheet: Sheet, used: Mapping[str, Meanings]) -> None:
    known = {*used, *(["dir_flag"] if "directed" in used else [])}
    for key in sorted(filterfalse(is_for_a_kind_of_vehicle, set(sheet.keys) - known)):
        worded = any(each.words(key) for each in (_ONE_WAY, _TWO_WAY, _OF_TRAVEL))
        if worded or _LIKE_A_DIRECTION.search(key):
            if used and _OF_AN_ADDRESS.search(squashed(key)):
                continue
            warn(
                sheet.source,
                f"the property {shown(key)} looks like a direction, but was not used. "
                f"If it marks one-way streets, add --direction {key}.",
            )
