"""From a radar's reflectivity to a rate of rain."""

from stormroute.forecasts.model import Floats

MARSHALL_PALMER = "Reflectivity in dBZ became mm/h by Marshall-Palmer, Z = 200 R^1.6."


def rain_rate(dbz: Floats) -> Floats:
    """In mm/h. Cells are converted before they are blended, since decibels do not average."""
    return (10 ** (dbz / 10) / 200) ** (1 / 1.6)
