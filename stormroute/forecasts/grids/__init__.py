"""Readers of gridded weather: CF NetCDF, GRIB and ODIM radar. They need the `weather` extra."""
