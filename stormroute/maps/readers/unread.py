"""What is not read, each refused by its name: other formats, and flags that a format lacks."""

import re

from stormroute.errors import InputError
from stormroute.maps.choices import Choices

_CONVERT = "Save the streets as a GeoPackage, with QGIS or `ogr2ogr streets.gpkg FILE`."
_UNPACK = "Unpack it first."
_START = rb"(?:\xef\xbb\xbf)?\s*"
_BINARY = (
    (rb"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"(?s:.{257})ustar[\0 ][0 ]", "a tar archive", _UNPACK),
    (rb"PAR1\x15", "a Parquet file", _CONVERT),
    (rb"(?s:.{4})Standard (?:Jet|ACE) DB", "an Access database", _CONVERT),
    (rb"AC10\d\d\0|\s*0\r?\nSECTION\r?\n", "a CAD drawing", _CONVERT),
    (rb"(?i)!table\s|version +\d+\s+charset", "a MapInfo file", _CONVERT),
    (
        _START + rb"(?:[^{<`]*\n)?```\w*\s+[{\[<]",
        "a map inside a Markdown code fence",
        "Remove the lines with ``` and any text outside them.",
    ),
    (
        _START + rb"(?:(?:var|let|const) +[\w$]+ *=|[\w$.]+\()\s*\{",
        "a map inside JavaScript",
        "Remove what is before the first { and after the last }.",
    ),
    (rb"%PDF-", "a PDF document", "Ask for the layer of road centrelines that it was drawn from."),
)


def refuse_binary(data: bytes, source: object) -> None:
    for mark, name, cure in _BINARY:
        if re.match(mark, data[:512]):
            raise InputError(f"{source}: this is {name}, which is not read. {cure}")


def refuse_table_flags(choices: Choices, source: object) -> None:
    """For a map that is no CSV file."""
    if choices.nodes or (choices.length_unit and not choices.length_column):
        raise InputError(
            f"{source}: --nodes and --length-unit are only for a CSV edge list, "
            "or the second for --length-column."
        )


def other_xml(text: str, source: object) -> InputError:
    if "opengis.net/gml" in text[:10_000]:
        return InputError(f"{source}: this is GML, which is not read. {_CONVERT}")
    return InputError(f"{source}: this XML is neither OpenStreetMap nor GraphML nor KML.")
