"""A replay's routes for drivers, GIS and spreadsheets. Each format is one function, listed in `files`."""
