"""CF NetCDF, versions 3 and 4: grids and station series, read with xarray."""
