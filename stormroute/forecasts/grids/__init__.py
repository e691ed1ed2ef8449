"""Readers of gridded weather: CF NetCDF, GRIB and ODIM radar. They need the `weather` extra.

Each reader lists a file's variables for `variables` to choose from, finds the cells round the town
as a `Stencil`, and hands the sampled `Field`s to `series`. Importing this package loads none of the
extra's libraries.
"""

from stormroute.forecasts.grids.reading import read
from stormroute.forecasts.grids.signatures import is_grid

__all__ = ["is_grid", "read"]
