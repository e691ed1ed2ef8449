"""Open-Meteo's CSV download: a table of locations, and below it one for each block of values."""

import re
from itertools import pairwise

from stormroute.errors import InputError
from stormroute.forecasts.model import Request
from stormroute.forecasts.readers import cells
from stormroute.forecasts.readers.names import meaning
from stormroute.forecasts.readers.open_meteo import finest, fixed_offset, local_zone
from stormroute.forecasts.readers.tracks import Reading, Track, lacking, series_of, suffice
from stormroute.forecasts.times import moment, placed
from stormroute.formats.error_text import shown
from stormroute.maps.columns.headers import squashed
from stormroute.maps.lines import spelling
from stormroute.maps.readers.tables.table import Table

_HEADER = re.compile(r'(?im)(?:^|[,;\t|])[ "]*(\w*time)[ "]*(?=[,;\t|]|$)')
_SITES = ("latitude", "longitude", "utc_offset_seconds")
_TOP = 10_000  # Characters, within which the first header is.


def is_download(text: str) -> bool:
    """Whether a table of locations comes before the first that has times."""
    found = _HEADER.search(text)
    return found is not None and "utcoffsetseconds" in squashed(text[: found.start()][:_TOP])


def read(text: str, source: str, request: Request) -> Reading:
    headers = list(_HEADER.finditer(text))
    starts = [text.rfind("\n", 0, header.start(1)) + 1 for header in headers]
    sites = Table(text[: starts[0]], source, [_SITES], shapes=False)
    lat, lon, offsets = (cells.numbers(sites, key, needed=True) for key in sites.keys)
    site_id = sites.column("location_id") or ""
    lines = {row.get(site_id): line for line, row in sites.rows.items()}
    tracks: list[Track] = []
    names: list[str] = []
    for header, (start, end) in zip(headers, pairwise([*starts, len(text)]), strict=True):
        # Empty lines stand for those above, so that messages give the file's line numbers.
        block = "\n" * text.count("\n", 0, start) + text[start:end]
        table = Table(block, source, [(header[1].lower(),)], shapes=False)
        stamps = table.cells(table.keys[0])
        if len(stamps) <= len(lines) or all(
            moment(f"{s} 00:00", day_first=True) for s in stamps.values()
        ):
            continue  # The current weather, or whole days.
        when = cells.moments(stamps, table.keys[0], source)
        rows: dict[int, list[int]] = {}
        for line in when:
            if (name := table.rows[line].get(site_id)) not in lines:
                raise InputError(
                    f"{source}: line {line} is for location {shown(name)}, which is not listed."
                )
            rows.setdefault(lines[name], []).append(line)
        for column in filter(None, table.columns):
            names.append(spelling(column))
            if (meant := meaning(spelling(column), request, models=True)) is None:
                continue
            values = cells.numbers(table, column)
            for site, own in rows.items():
                zone = fixed_offset(offsets[site], source)
                clock = [placed(when[line], zone).timestamp() for line in own]
                tracks.append(Track(meant, (lon[site], lat[site]), clock, [values[n] for n in own]))
    if not suffice((track.meaning for track in tracks), request):
        raise lacking(source, request, names)
    tracks.sort(key=lambda each: each.times[1] - each.times[0] if len(each.times) > 1 else 0)
    first = next(iter(sites.rows))
    offset = fixed_offset(offsets[first], source)
    series = series_of(list(finest(tracks)), source, request, [f"Times are in {offset}."])
    return Reading(series, local_zone(sites.rows[first].get("timezone"), offset))
